using NandGen.Description;

namespace NandGen.Simulation;

// Vendor commands. One may begin as a standard command does, and part from it at a fixed address or a second opcode of its own.
public sealed partial class ParallelNandSimulator
{
    /// <summary>The vendor commands that the cycles so far could be the start of.</summary>
    private readonly List<VendorSequence> _vendorSequences = [];
    private bool _vendorRepliesWhileBusy;

    /// <summary>The output that a vendor's reply stands in front of, as the status does, until the host resumes its read.</summary>
    private (Output Output, byte[] Bytes, long Column)? _suspendedOutput;

    private CommandInfo? FindVendorCommand(byte opcode) => Chip.Vendor.Commands.FirstOrDefault(
        command => command.Phases.Any(phase => phase.Kind == PhaseKind.Opcode && phase.Value == opcode));

    private bool TryVendorCommand(byte opcode, Opcode meaning)
    {
        if (meaning is Opcode.Reset or Opcode.Status)
        {
            return false;
        }

        if (TryVendorCycles(PhaseKind.Opcode, [opcode]))
        {
            return true;
        }

        if (meaning != Opcode.Unknown)
        {
            return false;
        }

        bool followsSetup = _open != Sequence.None || _awaiting != Opcode.Unknown;
        if (followsSetup && Adopt(Replay(_setupOpcode, _address.AsSpan(0, _addressCount)).Where(Takes)))
        {
            return true;
        }

        List<VendorSequence> begun = Replay(opcode, default);
        if (begun.Count == 0)
        {
            Rules.Breach(Rule.ConfirmWithoutSetup, $"Opcode {opcode:X2}h is sent without the cycles that come before it.");
            return true;
        }

        // A command that is only an opcode may be the vendor's own confirm. Any other begins something new.
        EndAddress(mayBeBareRead: true);
        if (!begun[0].Command.IsAllowedWhileBusy && begun[0].Next is { Kind: not PhaseKind.Busy })
        {
            CheckNothingIsUnfinished(opcode, meaning);
        }

        return Adopt(begun);

        bool Takes(VendorSequence sequence) => sequence.Accept(PhaseKind.Opcode, opcode);
    }

    private bool TryVendorAddress() =>
        Chip.Vendor.Commands.Count > 0
        && Adopt(Replay(_setupOpcode, _address.AsSpan(0, _addressCount)).Where(sequence => sequence.HasMatchedFixedAddress));

    private bool TryVendorCycles(PhaseKind kind, ReadOnlySpan<byte> values)
    {
        if (_vendorSequences.Count == 0)
        {
            return false;
        }

        VendorSequence expected = _vendorSequences[0];
        bool awaitsAddress = expected.Next?.Kind == PhaseKind.Address;
        for (int index = _vendorSequences.Count - 1; index >= 0; index--)
        {
            if (!_vendorSequences[index].Accept(kind, values))
            {
                _vendorSequences.RemoveAt(index);
            }
        }

        if (_vendorSequences.Count == 0)
        {
            Rules.Breach(
                awaitsAddress || kind == PhaseKind.Address ? Rule.AddressCycleCount : Rule.SetupNotConfirmed,
                $"The cycles do not follow those that the definition gives for {expected.Command.Name}.");
            return kind != PhaseKind.Opcode;
        }

        RunVendorPhases();
        return true;
    }

    private void ResumeSuspendedOutput()
    {
        if (_output == Output.Vendor && _suspendedOutput is { } suspended)
        {
            (_output, _outputBytes, _column) = suspended;
        }
    }

    private List<VendorSequence> Replay(byte opcode, ReadOnlySpan<byte> address)
    {
        List<VendorSequence> sequences = [];
        foreach (CommandInfo command in Chip.Vendor.Commands)
        {
            var sequence = new VendorSequence(command);
            if (sequence.Accept(PhaseKind.Opcode, opcode) && sequence.Accept(PhaseKind.Address, address))
            {
                sequences.Add(sequence);
            }
        }

        return sequences;
    }

    private bool Adopt(IEnumerable<VendorSequence> sequences)
    {
        _vendorSequences.AddRange(sequences);
        if (_vendorSequences.Count == 0)
        {
            return false;
        }

        (_awaiting, _addressCount) = (Opcode.Unknown, 0);
        _open = _vendorSequences[0].Command.IsAllowedWhileBusy ? _open : Sequence.None;
        RunVendorPhases();
        return true;
    }

    /// <summary>Runs the phases that are the chip's to act on, once the cycles have singled a command out.</summary>
    private void RunVendorPhases()
    {
        if (_vendorSequences.Find(candidate => candidate.Next is null or { Kind: PhaseKind.Busy or PhaseKind.Read }) is not { } sequence)
        {
            return;
        }

        _vendorSequences.RemoveAll(other => other != sequence);
        for (; sequence.Next is { Kind: PhaseKind.Busy or PhaseKind.Read } phase; sequence.SkipPhase())
        {
            _suspendedOutput = _output == Output.Vendor ? _suspendedOutput : (_output, _outputBytes, _column);
            if (phase.Kind == PhaseKind.Busy)
            {
                _suspendedOutput = null;
                GoBusy(Activity.Other, Chip.Times.Busy(phase.Timing) ?? default);
            }

            // What a command loads while busy, a later read may fetch.
            Select(Output.Vendor, Chip.Vendor.ReplyOf(sequence.Command.Name));
            _vendorRepliesWhileBusy = sequence.Command.IsAllowedWhileBusy;
        }

        if (sequence.Next is null)
        {
            _vendorSequences.Clear();
            Chip.Vendor.Calls.Add(sequence.Call);
        }
    }
}
