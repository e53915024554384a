using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>One call of a command that only the part's own definition knows.</summary>
/// <param name="Command">The command's name.</param>
/// <param name="Address">The address bytes that the host sent, in bus order.</param>
/// <param name="Data">The data bytes that it wrote.</param>
public sealed record VendorCall(string Command, IReadOnlyList<byte> Address, IReadOnlyList<byte> Data);

/// <summary>The commands whose meaning the simulator cannot know. It keeps their calls, and answers as a test tells it to.</summary>
internal sealed class VendorCommands(ChipInfo info)
{
    private readonly Dictionary<string, byte[]> _replies = [];

    public IReadOnlyList<CommandInfo> Commands { get; } =
    [
        .. info.Commands.Where(command => command.Phases is [{ Kind: PhaseKind.Opcode }, ..]
            && (info.Bus == NandBusKind.Spi ? SpiForm.RoleOf(info, command) == SpiRole.Vendor : !OpcodeTable.IsStandard(command.Name))),
    ];

    public List<VendorCall> Calls { get; } = [];

    public byte[] ReplyOf(string command) => _replies.GetValueOrDefault(command, []);

    public void SetReply(string command, ReadOnlySpan<byte> reply)
    {
        if (!Commands.Any(known => known.Name == command))
        {
            string names = Commands.Count == 0 ? "none" : string.Join(", ", Commands.Select(known => known.Name).Distinct());
            throw new ArgumentException($"{info.Name} has no vendor command '{command}'. It has {names}.", nameof(command));
        }

        _replies[command] = reply.ToArray();
    }
}
