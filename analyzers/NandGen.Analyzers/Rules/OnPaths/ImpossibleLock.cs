using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;
using static System.FormattableString;

namespace NandGen.Analyzers.Rules;

/// <summary>A lock is asked for that the chip cannot set.</summary>
internal sealed class ImpossibleLock : FlowRule
{
    private const int MostRangesNamed = 2;

    private static readonly Rule Reversed = Unguarded("lock-range", "the range ends before it begins", "pass its first and its last block");
    private static readonly Rule NoSuchRange = Reversed with { Fault = "the part cannot lock exactly these blocks" };

    private static readonly Rule SchemeOff = Unguarded(
        "lock-scheme-select", "per-block locks are off after power-up", "switch them on in the chip's register, or lock a range");

    private static readonly Rule NoConsent = Unguarded("consent", "this value is no consent", "pass the named one");

    protected override Breach? Check(in FlowCall call) => call.Deed switch
    {
        { Effect: Effect.LocksRange or Effect.UnlocksRange, Targets: [{ Block: { } first }, { Block: { } last }] } =>
            CheckRange(call, first, last),
        { Operation.Name: "LockBlock" or "UnlockBlock" } when AreBlockLocksOff(call.Chip) && !call.Site.Expects("NandSequenceException") =>
            After(null, call, SchemeOff, Descriptors.Mode),
        { Effect: Effect.LocksOtp } when call.Arguments is [Number { Exact: 0 or 1 }] => After(null, call, NoConsent, Descriptors.Range),
        _ => null,
    };

    private static Breach? CheckRange(in FlowCall call, Term first, Term last)
    {
        if (last.Minus(first) < 0)
        {
            return After(null, call, Reversed, Descriptors.Relation);
        }

        if (call.Deed!.Effect != Effect.LocksRange || first.Constant is not { } from || last.Constant is not { } to || !NeedsRow(call))
        {
            return null;
        }

        (int First, int Last)[] nearest =
            [.. call.Chip.Driver.Traits.LockRanges.OrderBy(row => Math.Abs(row.First - from) + Math.Abs(row.Last - to))];
        if (nearest.Length == 0 || (nearest[0].First == from && nearest[0].Last == to) || call.Site.Expects(nameof(ArgumentException)))
        {
            return null;
        }

        string choices = string.Join(" or ", nearest.Take(MostRangesNamed).Select(row => Invariant($"{row.First} to {row.Last}")));
        Rule rule = NoSuchRange with { Remedy = $"lock a range that it has, such as {choices}" };
        return After(null, call, rule, Descriptors.Range) with { Detail = Invariant($"{from} to {to}") };
    }

    /// <summary>Whether the range must be a row of the part's table. Locks of single blocks, or the user's own table, take any.</summary>
    private static bool NeedsRow(in FlowCall call) => (!call.Chip.Driver.Traits.HasBlockLocks || AreBlockLocksOff(call.Chip))
        && !call.Chip.Driver.IsReplaced("LockBitsFor") && !call.Chip.Driver.IsReplaced("LockBlocks");

    private static bool AreBlockLocksOff(Chip chip) => Array.Exists(chip.History.Facts, fact => fact.Kind == FactKind.BlockLocksOff);
}
