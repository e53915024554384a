using System.Runtime.CompilerServices;
using NandGen.Description;
using NandGen.Driving.Plans;

namespace NandGen.Driving.Steps;

/// <summary>Puts a command on a parallel bus from its description.</summary>
internal sealed class ParallelCycles(IParallelNandBus bus, ParallelGuard guard, ReadyWait wait)
{
    private const int HalfOfSmallPage = 256;

    private readonly byte[] _cycles = new byte[LongestPhase(guard.Plan.Part)];

    /// <summary>The whole step: its checks, its cycles, and the record of them.</summary>
    public void Run(StepPlan step, in StepOperands operands, ReadOnlySpan<int> arguments, ReadOnlySpan<byte> write, Span<byte> read)
    {
        if (step.IsBareTransfer)
        {
            if (guard.BeginTransfer(step, write.Length + read.Length))
            {
                Send(step, operands, 0, arguments, write, read);
                guard.EndTransfer(step, write.Length + read.Length);
            }

            return;
        }

        // The column as the chip counts it, which is in words on an x16 part.
        int column;
        if (step.MovesOutput)
        {
            column = guard.BeginColumnChange(step, operands.Column);
        }
        else
        {
            column = guard.PageWidth == DataWidth.Word ? operands.Column / 2 : operands.Column;
            guard.Begin(step, operands.Place);
        }

        Send(step, operands, column, arguments, write, read);
        guard.End(step, operands.Place, operands.Column);
    }

    /// <summary>As <see cref="Run"/>, for the step that ends every page read. Its usual form, one phase, has a short way.</summary>
    public void ReadOut(StepPlan step, Span<byte> buffer)
    {
        if (step.Forms[0] is not { DelayBefore: 0, Phases: [{ DelayAfter: 0 } onlyPhase] })
        {
            Run(step, default, default, default, buffer);
        }
        else if (guard.BeginTransfer(step, buffer.Length))
        {
            Read(step, onlyPhase, buffer);
            guard.EndTransfer(step, buffer.Length);
        }
    }

    /// <summary>The cycles alone.</summary>
    public void Send(
        StepPlan step, in StepOperands operands, int column, ReadOnlySpan<int> arguments, ReadOnlySpan<byte> write, Span<byte> read)
    {
        FormPlan form = step.Forms[0];
        bus.DelayIfAny(form.DelayBefore);
        ReadOnlySpan<PhasePlan> phases = form.Phases;
        if (step.BeginsWithPointer)
        {
            bus.Command(PointerTo(operands.Column, column));
            bus.DelayIfAny(phases[0].DelayAfter);
            phases = phases[1..];
        }

        foreach (PhasePlan phase in phases)
        {
            bus.DelayIfAny(phase.Setup);
            if (phase.Kind == PhaseKind.Opcode)
            {
                bus.Command(phase.Opcode);
            }
            else if (phase.Kind == PhaseKind.Address)
            {
                bus.Address(Fill(phase, operands, column, arguments));
            }
            else if (phase.Kind == PhaseKind.Read)
            {
                Read(step, phase, read);
            }
            else if (phase.Kind == PhaseKind.Write)
            {
                // The caller's bytes may also stand in for a phase's own, as all four of a feature do.
                ReadOnlySpan<byte> bytes = write.IsEmpty ? Fill(phase, operands, column, arguments) : write;
                bus.Write(bytes, WidthOf(step, phase));
            }
            else if (phase.WaitNanoseconds is long busyNanoseconds)
            {
                wait.WithinStep(step, busyNanoseconds);
            }

            bus.DelayIfAny(phase.DelayAfter);
        }
    }

    private static int LongestPhase(ChipInfo part) => part.Commands.SelectMany(command => command.Phases).Max(phase => phase.Length);

    /// <summary>The opcode that points a small page at the first half of its data, the second half, or the spare.</summary>
    private byte PointerTo(int byteColumn, int chipColumn)
    {
        ChipInfo part = guard.Plan.Part;
        if (byteColumn >= part.PageBytes)
        {
            return part.Address.SparePointer;
        }

        return part.Address.Pointers[chipColumn / HalfOfSmallPage];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private DataWidth WidthOf(StepPlan step, PhasePlan phase)
    {
        // Replies and features travel a byte at a time on every part.
        if (phase.Length > 0)
        {
            return DataWidth.Byte;
        }

        return phase.Kind == PhaseKind.Read && step.IsBareTransfer ? guard.OutputWidth : guard.PageWidth;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Read(StepPlan step, PhasePlan phase, Span<byte> buffer)
    {
        if (phase.FollowsWait)
        {
            guard.LeaveStatusOutput();
        }

        bus.Read(buffer, WidthOf(step, phase));
        bus.DelayIfAny(phase.Hold);
    }

    /// <summary>The bytes of a phase's operands, each lowest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> Fill(PhasePlan phase, in StepOperands operands, int column, ReadOnlySpan<int> arguments)
    {
        byte[] cycles = _cycles;
        int count = 0;
        foreach (ref readonly Operand operand in phase.Operands.AsSpan())
        {
            uint value = operand.ValueIn(guard.Plan, operands, column, arguments);
            for (int index = 0; index < operand.Bytes; index++)
            {
                cycles[count++] = (byte)value;
                value >>= 8;
            }
        }

        return cycles.AsSpan(0, count);
    }
}
