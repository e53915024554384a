using NandGen.Description;
using NandGen.Driving;
using NandGen.Driving.Contracts;
using NandGen.Driving.Plans;

namespace NandGen.Simulation;

/// <summary>
/// Holds each command to what only the part's definition knows: the ranges of its arguments, and the rules for which the simulator has
/// no code of its own. To test those, it follows the definition's states.
/// </summary>
internal sealed class DefinedRules
{
    private readonly Chip _chip;
    private readonly Dictionary<string, CallRules> _calls = [];

    /// <summary>Null if the part has no such rule, so that no state need be followed.</summary>
    private readonly DriverPlan? _plan;
    private ulong _state;
    private Place _previous;

    public DefinedRules(Chip chip)
    {
        _chip = chip;
        IReadOnlyList<ContractInfo> contracts = chip.Info.Protocol?.Contracts ?? [];
        IEnumerable<string> named = contracts.Where(contract => !contract.Call.Contains('.', StringComparison.Ordinal)).SelectMany(
            contract => contract.Forbids.Select(it => it.Rule).Concat(contract.Relations.Select(it => it.Rule)));
        if (named.Distinct().Any(rule => Own(rule) is not null))
        {
            _plan = DriverPlan.Of(chip.Info);
            _calls = contracts.ToDictionary(contract => contract.Call, contract => new CallRules(contract, _plan.Flags, Own));
            PowerUp();
        }

        RuleInfo? Own(string name) => RuleBook.IsBuiltIn(name) ? null : chip.Info.Rules.FirstOrDefault(rule => rule.Name == name);
    }

    public bool FollowsStates => _plan is not null;

    public void PowerUp() => _state = _plan?.Flags.AtPowerUp ?? 0;

    /// <summary>Called as a command arrives, with the chip's busy period as it then stands.</summary>
    public void Arrive(BusyPeriod busy)
    {
        if (_plan is not null && busy.IsReady)
        {
            _state = _plan.Wait.ChangeFrom(_state).AppliedTo(_state);
        }
    }

    public void SeeStatus(byte status)
    {
        foreach (Proof proof in _plan?.Step(CommandNames.ReadStatus).Proofs ?? [])
        {
            _state = proof.AppliedTo(_state, status);
        }
    }

    /// <summary>Takes a standard command, if the part has it, with the address bytes that were sent last.</summary>
    public void Take(string? command, ReadOnlySpan<byte> address = default)
    {
        if (_plan is not null && command is not null && _plan.Has(command))
        {
            Take(_plan.Step(command).Command, address, default, checksRanges: false);
        }
    }

    public void TakeVendorCall(CommandInfo command, VendorCall call) =>
        Take(command, [.. call.Address], [.. call.Data], checksRanges: true);

    /// <summary>Takes a write of a feature as the command that consists of it, or else as the register's setter.</summary>
    public void TakeFeature(byte address, byte before, byte value)
    {
        if (_plan is null)
        {
            return;
        }

        ChipInfo part = _chip.Info;
        string setter = $"Set{part.Registers.FirstOrDefault(register => register.Address == address)?.Name}";
        string? command = part.Commands
            .Where(
                it => it.Writes is { } set && set.Address == address && (value & set.Mask) == set.Value && (before & set.Mask) != set.Value)
            .MaxBy(it => int.PopCount(it.Writes!.Mask))?.Name;
        Follow(command ?? (_calls.ContainsKey(setter) ? setter : CommandNames.SetFeature), address: null);
    }

    private void Take(CommandInfo command, ReadOnlySpan<byte> address, ReadOnlySpan<byte> data, bool checksRanges)
    {
        Place? place = null;
        foreach (OperandInfo operand in command.Operands)
        {
            bool isAddress = command.Phases[operand.Phase].Kind == PhaseKind.Address;
            ulong value = isAddress ? Next(ref address, operand.Bytes) : Next(ref data, operand.Bytes);
            if (operand.Source is OperandSource.Page or OperandSource.Block && _chip.Rows.HasBlock(value))
            {
                place = new Place(_chip.Rows.DecodeBlock(value), operand.Source == OperandSource.Page ? _chip.Rows.PageBitsOf(value) : 0);
            }
            else if (operand.Source == OperandSource.Argument && checksRanges)
            {
                CheckRange(command, command.Arguments.First(argument => argument.Name == operand.Argument), value);
            }
        }

        Follow(command.Name, place);
        _previous = _plan?.Step(command.Name).AddressEffect switch
        {
            AddressEffect.SetsPage or AddressEffect.SetsBlock => place ?? _previous,
            AddressEffect.MovesOn => _previous.Plus(1, _chip.Info),
            _ => _previous,
        };
    }

    private ulong Next(ref ReadOnlySpan<byte> bytes, int count)
    {
        ulong value = 0;
        count = Math.Min(count, bytes.Length);
        for (int index = 0; index < count; index++)
        {
            value |= (ulong)bytes[_chip.Info.Bus == NandBusKind.Spi ? count - 1 - index : index] << (8 * index);
        }

        bytes = bytes[count..];
        return value;
    }

    private void CheckRange(CommandInfo command, ArgumentInfo argument, ulong value)
    {
        if (value < (ulong)argument.Min || value > (ulong)argument.Max)
        {
            _chip.Rules.Breach(
                Rule.ArgumentRange, $"{command.Name} takes {argument.Name} from {argument.Min} to {argument.Max}, not {value}.");
        }
    }

    private void Follow(string call, Place? address)
    {
        if (!_calls.TryGetValue(call, out CallRules? rules))
        {
            return;
        }

        ulong before = _state;
        _state = rules.LeadsTo.From(before).AppliedTo(before);
        foreach (RuleInfo rule in rules.Broken(before, address ?? _previous, _previous, _chip.Info))
        {
            _chip.Rules.Breach(rule, $"{call} is sent, but {rule.Fault}.");
        }
    }
}
