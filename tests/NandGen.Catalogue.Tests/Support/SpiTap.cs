using static System.FormattableString;

namespace NandGen.Catalogue.Tests.Support;

/// <summary>Writes down the frames that cross an SPI bus, and can answer for the chip.</summary>
internal sealed class SpiTap(ISpiNandBus bus) : ISpiNandBus
{
    private readonly List<string> _frames = [];

    /// <summary>Answers to frames such as <c>0F a:C0 r</c>, which then do not reach the chip.</summary>
    public Dictionary<string, byte> Answers { get; } = [];

    /// <summary>Bits that are set in every status that the chip returns.</summary>
    public byte ForcedStatus { get; set; }

    public int MaxLanes => bus.MaxLanes;

    public int MaxDataBytes => bus.MaxDataBytes;

    /// <summary>The frames since the last call, less the reads of features.</summary>
    public string[] TakeFrames()
    {
        string[] frames = [.. _frames];
        _frames.Clear();
        return frames;
    }

    public void Execute(in SpiOperation operation, ReadOnlySpan<byte> write, Span<byte> read)
    {
        string frame = Describe(operation, write, !read.IsEmpty);
        if (operation.Opcode != 0x0F)
        {
            _frames.Add(frame);
        }

        if (Answers.TryGetValue(frame, out byte answer))
        {
            read.Fill(answer);
            return;
        }

        bus.Execute(operation, write, read);
        if (frame == "0F a:C0 r")
        {
            read[0] |= ForcedStatus;
        }
    }

    public void Delay(int nanoseconds) => bus.Delay(nanoseconds);

    private static string Describe(SpiOperation operation, ReadOnlySpan<byte> write, bool reads)
    {
        string address = Invariant($"{operation.Address:X8}")[^(2 * operation.AddressBytes)..];
        string data = reads ? " r" : write.Length == 1 ? $" w:{Convert.ToHexString(write)}" : " w";
        return Convert.ToHexString([operation.Opcode])
            + (address.Length > 0 ? $" a:{address}{Lanes(operation.AddressLanes)}" : "")
            + (operation.DummyCycles > 0 ? $" d:{operation.DummyCycles}" : "")
            + (reads || !write.IsEmpty ? data + Lanes(operation.DataLanes) : "");

        static string Lanes(int lanes) => lanes == 1 ? "" : $"/{lanes}";
    }
}
