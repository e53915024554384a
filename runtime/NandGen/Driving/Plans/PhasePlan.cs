using NandGen.Description;

namespace NandGen.Driving.Plans;

/// <summary>One phase of a command with its operands, and the delays that a parallel bus needs around it.</summary>
internal sealed class PhasePlan
{
    public PhasePlan(DriverPlan driver, CommandInfo form, int index)
    {
        CommandPhase phase = form.Phases[index];
        CommandPhase? before = index > 0 ? form.Phases[index - 1] : null;
        Kind = phase.Kind;
        Opcode = (byte)phase.Value.GetValueOrDefault();
        Length = phase.Length;
        Operands = OperandsOf(form, index);
        DelayAfter = phase.DelayAfter;
        FollowsWait = before?.Kind == PhaseKind.Busy;

        // A delay that the definition states takes the place of the usual one.
        bool followsLatch = before is { Kind: PhaseKind.Address or PhaseKind.Opcode, DelayAfter: 0 };
        Setup = Kind switch
        {
            PhaseKind.Write when followsLatch => driver.Delay("tADL"),
            PhaseKind.Read when followsLatch => driver.Delay("tWHR"),
            PhaseKind.Busy => driver.Delay("tWB"),
            _ => 0,
        };
        if (Kind == PhaseKind.Read)
        {
            Hold = driver.Delay("tRHW");
        }

        if (phase.IsWaitedOut)
        {
            WaitNanoseconds = driver.BusyNanoseconds(phase.Timing);
        }
    }

    public PhaseKind Kind { get; }

    public byte Opcode { get; }

    /// <summary>Its bytes, or 0 for the caller's data of any length.</summary>
    public int Length { get; }

    public Operand[] Operands { get; }

    /// <summary>The delay that its kind needs first: tADL, tWHR or tWB.</summary>
    public int Setup { get; }

    /// <summary>The delay that its kind needs afterwards: tRHW.</summary>
    public int Hold { get; }

    /// <summary>The delay that the definition puts after it.</summary>
    public int DelayAfter { get; }

    /// <summary>For a wait within the step: the datasheet's longest time.</summary>
    public long? WaitNanoseconds { get; }

    public bool FollowsWait { get; }

    private static Operand[] OperandsOf(CommandInfo form, int phase)
    {
        List<string?> arguments = [.. form.Arguments.Select(argument => argument.Name)];
        List<Operand> operands = [];
        foreach (OperandInfo operand in form.Operands.Where(operand => operand.Phase == phase))
        {
            operands.Add(new Operand(operand.Source, operand.Bytes, operand.Value, arguments.IndexOf(operand.Argument)));
        }

        return [.. operands];
    }
}
