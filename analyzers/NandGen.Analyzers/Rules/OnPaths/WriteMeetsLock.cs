using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Rules;

/// <summary>A write, or a change of the locks, is refused because of a protection that the program itself has set.</summary>
internal sealed class WriteMeetsLock : FlowRule
{
    public const string Refusal = "NandProtectedException";

    private static readonly Rule Locked = Unguarded("block-locked", "the block is locked", "unlock it first, or write before locking");

    private static readonly Rule PinLow = Unguarded("write-protect-pin", "WP# is low", "call SetWriteProtect(false) first");

    private static readonly Rule Frozen = Unguarded(
        "locks-frozen", "the locks are frozen until power is cycled", "set them before FreezeLocks");

    private static readonly Rule OtpLocked = Unguarded(
        "otp-locked", "the OTP area is locked for good", "program its pages before LockOtp");

    protected override Breach? Check(in FlowCall call)
    {
        if (call.Deed is null or { Operation.OnlyReads: true, Targets: not [{ IsOtp: true }] } or { Effect: Effect.Rewrites, Flag: null })
        {
            return null;
        }

        foreach (Fact fact in call.Chip.History.Facts)
        {
            if (RuleBroken(fact, call) is { } rule && !call.Site.Expects(Refusal))
            {
                return After(fact, call, rule, Descriptors.Protected);
            }
        }

        return null;
    }

    private static Rule? RuleBroken(Fact fact, in FlowCall call)
    {
        Operation operation = call.Deed!.Operation;
        return fact.Kind switch
        {
            FactKind.Locked when operation.WritesArray && Meets(fact, call) => Locked,
            FactKind.Frozen when operation.ChangesLocks => Frozen,
            FactKind.OtpLocked when operation.Name is "ProgramOtpPage" or "ProgramOtpPageRaw" => OtpLocked,

            // On SPI parts the pin may guard only the lock register.
            FactKind.PinLow when operation.WritesArray && call.Chip.Driver.Contracts.ContainsKey(CommandNames.BeginProgram) => PinLow,
            _ => null,
        };
    }

    private static bool Meets(Fact locked, in FlowCall call)
    {
        Deed deed = call.Deed!;
        long blocks = deed.Effect == Effect.Rewrites ? deed.Extent : 1;

        // A write that takes options may keep to a part of its view, so all of that must be locked.
        bool mayKeepToPart = call.Member is { Link.IsView: false, Symbol: IMethodSymbol method }
            && method.Parameters.Any(parameter => parameter.Name == "options");
        return locked is { Page.Block.Constant: 0, Extent: Window.Rest } || Array.Exists(deed.Targets, IsLocked);

        bool IsLocked(PageTerm target) => target.Block?.Minus(locked.Page.Block) is { } above && (mayKeepToPart
            ? above >= 0 && above + blocks <= locked.Extent
            : above + blocks > 0 && above < locked.Extent && locked.Extent > 0 && (above >= 0 || locked.Extent != Window.Rest));
    }
}
