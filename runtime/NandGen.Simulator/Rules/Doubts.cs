using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>The facts of a part that are only assumed or are disputed. Each is <see langword="null"/> where the fact is firm.</summary>
internal sealed class Doubts
{
    private readonly Dictionary<string, FactInfo> _facts = [];

    public Doubts(ChipInfo info, bool isStrict)
    {
        if (isStrict)
        {
            return;
        }

        foreach (Timing timing in info.Timings.Where(timing => timing.IsAssumed))
        {
            _facts[timing.Name] = new FactInfo(timing.Name, FactCertainty.Assumed);
        }

        foreach (FactInfo fact in info.Facts)
        {
            _facts[fact.Name] = fact;
        }
    }

    public FactInfo? Commands => About("commands");

    public FactInfo? Registers => About("registers");

    public FactInfo? Planes => About("planes");

    public FactInfo? QuadEnable => About("quadEnable");

    public FactInfo? LockBits => About("lockBits");

    public FactInfo? Address => About("address");

    public FactInfo? Parity => About("parity");

    public static string PowerUpName(RegisterInfo register) => $"{register.Name}.powerUp";

    public FactInfo? About(string name) =>
        _facts.GetValueOrDefault(name) is { Certainty: FactCertainty.Assumed or FactCertainty.Disputed } fact ? fact : null;

    /// <summary>The doubt about a least time, unless the gap, in picoseconds, is too short even by what the sources agree on.</summary>
    public FactInfo? AboutGap(string timing, long gap) =>
        About(timing) is { } doubt && gap >= Picoseconds.From(doubt.Majority) ? doubt : null;

    public FactInfo? AboutOpcode(byte opcode) => About($"{opcode:X2}h");

    public FactInfo? AboutPowerUp(RegisterInfo register) => About(PowerUpName(register));

    public FactInfo? AboutField(RegisterInfo register, BitField field) => About($"{register.Name}.{field.Name}") ?? About(register.Name);

    /// <summary>The doubt that every breach of a rule is subject to, since the rule tests nothing but that fact.</summary>
    public FactInfo? Behind(Rule rule) => rule switch
    {
        Rule.UndefinedCommand or Rule.IdAddress => Commands,
        Rule.FeatureAddress => Registers,
        Rule.FeatureReservedBits or Rule.FeatureValue => About("reservedBits"),
        Rule.EccSegmentWhole => Parity,
        Rule.PlaneMismatch or Rule.CopybackSamePlane or Rule.TwoPlaneDifferentPlanes => Planes,
        Rule.QuadNeedsQe => QuadEnable,
        Rule.PartialProgramCount => About("programsPerPage"),
        Rule.ColumnRange or Rule.TransferPastPageEnd => About("spare"),
        Rule.MarkerReadEccOff => About("badBlockMarker"),
        Rule.UnusedAddressBits => Address,
        _ => null,
    };

    /// <summary>What the definition says of a rule itself goes before a doubt about a fact that it tests.</summary>
    public FactInfo? Deciding(RuleInfo rule, FactInfo? doubt) => IsStated(rule.Name) ? null : About(rule.Name) ?? doubt;

    /// <summary>Whether the definition lays a rule down whatever the facts that it tests.</summary>
    public bool IsStated(string rule) => _facts.GetValueOrDefault(rule)?.Certainty == FactCertainty.Stated;
}
