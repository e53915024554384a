using System.ComponentModel;
using System.Runtime.CompilerServices;
using NandGen.Description;
using NandGen.Driving.Contracts;
using NandGen.Driving.Plans;
using NandGen.Ecc;

namespace NandGen.Driving;

/// <summary>What all drivers of one part share: its description, worked into the masks and tables that a call needs.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DriverPlan
{
    /// <summary>The three copies of the parameter page that every part promises.</summary>
    internal const int ParameterCopiesBytes = 768;

    private static readonly ConditionalWeakTable<ChipInfo, DriverPlan> Made = [];

    private readonly Dictionary<string, ContractInfo> _contracts;
    private readonly Dictionary<string, StepPlan> _steps = [];
    private readonly CallPlan[] _operations;

    private DriverPlan(ChipInfo part)
    {
        ProtocolInfo protocol = part.Protocol ?? throw new ArgumentException(
            $"The description of {part.Name} has no protocol. Build its driver again with this release.", nameof(part));
        Part = part;
        _contracts = protocol.Contracts.ToDictionary(contract => contract.Call);

        Flags = new StateFlags(FollowedStates(protocol));
        Ready = Flags.Of("chip", "ready");
        OtpMode = Flags.Of("mode", "otp");
        ToBusy = Flags.ParseChange("chip=busy");
        ToArrayMode = Flags.ParseChange("mode=array");

        OtpSwitch = ModeBits.OtpSwitch(part);
        ReadRetry = RetryLevels.Of(part);
        Status = new StatusBits(part.StatusFields);
        Codec = new PageCodec(part.Layout);
        Abilities = PartAbilities.Of(part);

        foreach (IGrouping<string, CommandInfo> forms in part.Commands.GroupBy(command => command.Name))
        {
            _steps.Add(forms.Key, new StepPlan(this, [.. forms]));
        }

        _operations = [.. Enum.GetValues<Operation>().Select(PlanOperation)];
        Wait = Call("WaitReady", "wait", needsKnownModes: false);
    }

    internal ChipInfo Part { get; }

    internal StateFlags Flags { get; }

    internal ulong Ready { get; }

    /// <summary>The flag of OTP mode, or 0 if the part has none.</summary>
    internal ulong OtpMode { get; }

    internal Change ToBusy { get; }

    internal Change ToArrayMode { get; }

    internal RegisterSetting? OtpSwitch { get; }

    internal RetryLevels? ReadRetry { get; }

    internal StatusBits Status { get; }

    internal PageCodec Codec { get; }

    internal CallPlan Wait { get; }

    internal NandAbilities Abilities { get; }

    /// <summary>The plan of a part, which is made once for each description.</summary>
    /// <param name="part">The description.</param>
    /// <returns>The plan.</returns>
    public static DriverPlan Of(ChipInfo part) => Made.GetValue(part, static info => new DriverPlan(info));

    /// <summary>The plan of one of the part's commands.</summary>
    /// <param name="name">The command's name.</param>
    /// <returns>The plan.</returns>
    /// <exception cref="NotSupportedException">The part has no such command.</exception>
    public StepPlan Step(string name) =>
        _steps.TryGetValue(name, out StepPlan? step) ? step : throw new NotSupportedException($"{Part.Name} has no {name} command.");

    internal bool Has(string command) => _steps.ContainsKey(command);

    internal bool Can(NandAbilities ability) => (Abilities & ability) != 0;

    internal CallPlan For(Operation operation) => _operations[(int)operation];

    /// <summary>The plan of a call that has a contract under its own name, or else that of its kind.</summary>
    internal CallPlan Call(string name, string kind, bool needsKnownModes)
    {
        // A contract of that name may also belong to a user's command.
        bool hasOwnContract = _contracts.ContainsKey(name) && !Has(name);
        return new CallPlan(name, Rules(hasOwnContract ? name : kind), needsKnownModes);
    }

    /// <summary>A contract with only the rules whose breach is an error, since the driver refuses nothing else.</summary>
    internal CallRules Rules(string call) => new(_contracts.GetValueOrDefault(call), Flags, BindingRule);

    internal RuleInfo? BindingRule(string name) =>
        Part.Rules.FirstOrDefault(rule => rule.Name == name && rule.Basis is RuleBasis.Stated or RuleBasis.Implied);

    internal IReadOnlyList<RelationInfo> RelationsOf(string call) => _contracts.GetValueOrDefault(call)?.Relations ?? [];

    /// <summary>The longest of these delays, each at its least time or else its greatest; 0 for those that the part lacks.</summary>
    internal int Delay(params string[] timings)
    {
        double longest = 0;
        foreach (string name in timings)
        {
            Timing? row = Part.FindTiming(name);
            longest = Math.Max(longest, row?.MinNanoseconds ?? row?.MaxNanoseconds ?? 0);
        }

        return (int)Math.Ceiling(longest);
    }

    internal long BusyNanoseconds(string? timing) => (long)Math.Ceiling(Part.FindTiming(timing ?? "")?.MaxNanoseconds ?? 0);

    /// <summary>The row that names a page within its target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal uint Row(Place place)
    {
        int block = Part.Dies * Part.Targets == 1 ? place.Block : DieAndBlockBits(place.Block);
        return (uint)((block << Part.Address.PageBits) | place.Page);
    }

    internal int TargetOf(int block) => block / Part.BlocksPerDie / Part.Dies;

    // A driver cannot see which status bits its caller looks at, so it does not follow the variables that such a look changes.
    private static IEnumerable<StateInfo> FollowedStates(ProtocolInfo protocol)
    {
        HashSet<string> unseen = [];
        foreach (ContractInfo contract in protocol.Contracts)
        {
            bool isLookAtField = contract.Call.Contains('.', StringComparison.Ordinal);
            if (isLookAtField)
            {
                IEnumerable<string> assignments = contract.LeadsTo.SelectMany(change => change.Change.Split(' '));
                unseen.UnionWith(assignments.Select(assignment => assignment.Split('=')[0]));
            }
        }

        return protocol.States.Where(state => !unseen.Contains(state.Name));
    }

    private int DieAndBlockBits(int block)
    {
        int dieInTarget = block / Part.BlocksPerDie % Part.Dies;
        int blockInDie = block % Part.BlocksPerDie;
        return (dieInTarget << Part.Address.BlockBits) | blockInDie;
    }

    private CallPlan PlanOperation(Operation operation)
    {
        string kind = operation switch
        {
            Operation.Initialize => "initialize",
            >= Operation.ReadPageRaw and <= Operation.ReadFreeSpare => "pageRead",
            >= Operation.ReadPages and <= Operation.ReadOtpPageRaw => "read",
            >= Operation.ProgramPageRaw and <= Operation.LockOtp => "write",
            Operation.ReadParameterPage when Part.Bus == NandBusKind.Spi => "read",
            _ => "control",
        };
        CallPlan plan = Call(operation.ToString(), kind, needsKnownModes: true);
        if (kind != "pageRead")
        {
            return plan;
        }

        // A page read leaves what its steps leave, and nothing if it fails before them.
        return new CallPlan(plan.Name, plan.Rules, needsKnownModes: true, leadsTo: new Transitions([], Flags));
    }
}
