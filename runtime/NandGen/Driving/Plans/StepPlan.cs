using System.ComponentModel;
using NandGen.Description;
using NandGen.Driving.Contracts;
using NandGen.Driving.Plans;

namespace NandGen.Driving;

/// <summary>One command of a part, with what follows from its cycles worked out once.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class StepPlan : CallPlan
{
    internal StepPlan(DriverPlan driver, CommandInfo[] forms)
        : base(forms[0].Name, driver.Rules(forms[0].Name), needsKnownModes: !forms[0].IsAllowedWhileBusy)
    {
        ChipInfo part = driver.Part;
        Command = forms[0];
        Forms = [.. forms.Select(form => new FormPlan(driver, form))];
        if (Command.Resets)
        {
            RiskyStates = 0; // A reset is the way out of every state.
        }

        HasOpcode = LastPhase(PhaseKind.Opcode) is not null;
        HasAddress = Takes(OperandSource.Page) || Takes(OperandSource.Block) || Takes(OperandSource.BlockNumber);
        HasColumn = Takes(OperandSource.Column);
        Read = LastPhase(PhaseKind.Read);
        ReturnsStatus = Command.Reply == "Status";
        MovesData = Command.Phases.Any(IsCallersData);
        IsBareTransfer = Command.Phases.Count > 0 && IsCallersData(Command.Phases[0]);

        CommandPhase? busy = LastPhase(PhaseKind.Busy);
        BusyNanoseconds = driver.BusyNanoseconds(busy?.Timing);
        LeavesBusy = busy is { IsWaitedOut: false };
        WaitsItself = busy is { IsWaitedOut: true };
        SetsColumn = HasColumn || busy is not null;

        MovesOutput = Name == CommandNames.ChangeReadColumn;
        ContinuesOutput = MovesOutput || Command.Phases is [{ Kind: PhaseKind.Read }, ..];
        SelectsDie = Name == CommandNames.ReadStatusEnhanced && part.Dies > 1;
        Erases = Name is CommandNames.BeginErase or CommandNames.BeginSecondPlaneErase or CommandNames.StartErase;
        BeginsWithPointer = HasColumn && part.Address.Pointers.Count > 0 && BeginsWithOpcode(part.Address.Pointers[0]);
        MayChangeSelection = SelectsDie || BeginsWithPointer || Command.Resets || (HasAddress && part.Targets > 1);

        AddressEffect = FindAddressEffect();
        Proofs = FindProofs(driver);
    }

    internal CommandInfo Command { get; }

    /// <summary>The ways to send it, plainest first.</summary>
    internal FormPlan[] Forms { get; }

    internal bool HasOpcode { get; }

    /// <summary>Whether it takes a page or a block.</summary>
    internal bool HasAddress { get; }

    internal bool HasColumn { get; }

    internal CommandPhase? Read { get; }

    internal bool ReturnsStatus { get; }

    /// <summary>Whether it moves a span of the caller's, of any length.</summary>
    internal bool MovesData { get; }

    /// <summary>Whether it moves data from wherever the chip's column stands.</summary>
    internal bool IsBareTransfer { get; }

    internal long BusyNanoseconds { get; }

    internal bool LeavesBusy { get; }

    internal bool WaitsItself { get; }

    internal bool SetsColumn { get; }

    internal bool MovesOutput { get; }

    /// <summary>Whether it needs the loaded data, not the status, to be selected for output.</summary>
    internal bool ContinuesOutput { get; }

    internal bool SelectsDie { get; }

    internal bool Erases { get; }

    /// <summary>Whether its first opcode is the pointer of a small page, which follows from the column.</summary>
    internal bool BeginsWithPointer { get; }

    /// <summary>Whether it may change a parallel chip's target, die, pointer or timing mode. Most steps cannot, and are quicker.</summary>
    internal bool MayChangeSelection { get; }

    internal AddressEffect AddressEffect { get; }

    internal Proof[] Proofs { get; }

    private static bool IsCallersData(CommandPhase phase) => phase is { Kind: PhaseKind.Read or PhaseKind.Write, Length: 0 };

    private bool Takes(OperandSource source) => Command.Operands.Any(operand => operand.Source == source);

    private bool BeginsWithOpcode(byte opcode) => Command.Phases[0].Kind == PhaseKind.Opcode && Command.Phases[0].Value == opcode;

    private CommandPhase? LastPhase(PhaseKind kind) =>
        Command.Phases.Where(phase => phase.Kind == kind).Cast<CommandPhase?>().LastOrDefault();

    private AddressEffect FindAddressEffect()
    {
        // A command that only asks about an address must not come between the two addresses that a rule relates.
        if (HasAddress && Read is null)
        {
            return Takes(OperandSource.Page) ? AddressEffect.SetsPage : AddressEffect.SetsBlock;
        }

        if (Command.MovesToNextPage)
        {
            return AddressEffect.MovesOn;
        }

        bool worksOutsideArray = !HasAddress && LastPhase(PhaseKind.Address) is not null && LastPhase(PhaseKind.Busy) is not null;
        if (Command.Resets || worksOutsideArray || Takes(OperandSource.OtpPage))
        {
            return AddressEffect.Forgets;
        }

        return AddressEffect.Keeps;
    }

    private Proof[] FindProofs(DriverPlan driver)
    {
        IReadOnlyList<BitField> fields = ReturnsStatus ? driver.Part.StatusFields : Command.ReplyFields;
        List<Proof> proofs = [];
        foreach (BitField field in fields)
        {
            Transitions shows = driver.Rules($"{Command.Reply}.{field.Name}").Proves;
            if (!shows.IsEmpty)
            {
                proofs.Add(new Proof(new ReplyBit(field), shows));
            }
        }

        return [.. proofs];
    }
}
