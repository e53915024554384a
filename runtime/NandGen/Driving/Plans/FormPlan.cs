using NandGen.Description;

namespace NandGen.Driving.Plans;

/// <summary>One way to send a command.</summary>
internal sealed class FormPlan
{
    public FormPlan(DriverPlan driver, CommandInfo form)
    {
        DelayBefore = form.DelayBefore;
        Phases = [.. form.Phases.Select((_, index) => new PhasePlan(driver, form, index))];
        Address = OperandsOf(PhaseKind.Address);
        Written = OperandsOf(PhaseKind.Write);
        Frame = new SpiOperation(
            Phases.Length == 0 ? default : Phases[0].Opcode,
            AddressBytes: Address.Sum(operand => operand.Bytes),
            AddressLanes: LanesOf(form, PhaseKind.Address),
            DummyCycles: form.Phases.Where(phase => phase.Kind == PhaseKind.Dummy).Sum(phase => phase.Length),
            DataLanes: Math.Max(LanesOf(form, PhaseKind.Read), LanesOf(form, PhaseKind.Write)));
        Lanes = Math.Max(Frame.AddressLanes, Frame.DataLanes);
    }

    public int DelayBefore { get; }

    public PhasePlan[] Phases { get; }

    /// <summary>On SPI: the frame without its address's value.</summary>
    public SpiOperation Frame { get; }

    public Operand[] Address { get; }

    /// <summary>The data bytes that are the command's own, not the caller's.</summary>
    public Operand[] Written { get; }

    public int Lanes { get; }

    /// <summary>Of forms with the same data lanes, the one that also sends its address on more takes fewer clocks.</summary>
    public bool IsWiderThan(FormPlan other)
    {
        if (Frame.DataLanes != other.Frame.DataLanes)
        {
            return Frame.DataLanes > other.Frame.DataLanes;
        }

        return Frame.AddressLanes > other.Frame.AddressLanes;
    }

    private static int LanesOf(CommandInfo form, PhaseKind kind) =>
        form.Phases.Where(phase => phase.Kind == kind).Select(phase => phase.Lanes).DefaultIfEmpty(1).Max();

    private Operand[] OperandsOf(PhaseKind kind) => Array.Find(Phases, phase => phase.Kind == kind)?.Operands ?? [];
}
