using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>Finds the accesses in some code. It leaves out those that are guarded in a way which it cannot follow.</summary>
internal sealed class Accesses(Context context)
{
    /// <summary>How many accesses of one piece of code are compared with others.</summary>
    private const int MostAccesses = 100;

    private readonly Dictionary<Expr, Access[]> _found = [];
    private readonly Locks _locks = new(context);

    public Access[] In(Expr? code)
    {
        if (code is null)
        {
            return [];
        }

        return _found.TryGetValue(code, out Access[]? known) ? known : _found[code] = Among(context.Reach(code));
    }

    public Access[] Among(IEnumerable<Expr> code) =>
        [.. code.Where(each => each.Code is IInvocationOperation).SelectMany(At).Take(MostAccesses)];

    private static string NameOf(Expr value) => value.Code.WithoutConversions().Symbol()?.Name ?? "the chip";

    private IEnumerable<Access> At(Expr call)
    {
        Access[] accesses = [.. context.Tracer.SiteAt(call) is { } site ? OfLibrary(site) : OfStream(call)];
        return accesses.Length > 0 && _locks.Around(call) is { } locks ? accesses.Select(each => each with { Locks = locks }) : [];
    }

    private IEnumerable<Access> OfStream(Expr call)
    {
        Expr? stream = call.Code.Receiver() is { Type.Name: nameof(Stream) } instance ? call.At(instance) : null;
        return context.Tracer.ViewOf(stream)?.Has(Word.OneThread) == true ? [Needing(call, stream!, takesTurns: false)] : [];
    }

    private IEnumerable<Access> OfLibrary(Site site)
    {
        Facts type = context.Facts.Of(site.Member.ContainingType);
        bool isIdle = site.Has(Word.Idle) || (site.Member.IsStatic && type.Has(Word.Device));
        if (isIdle || site.Subject is not { } subject)
        {
            yield break;
        }

        if (site.Has(Word.Begins) || site.Has(Word.Until))
        {
            var writes = new Thing(Word.Writes, context.Things.Of(subject));
            string fault = $"{NameOf(subject)} has one such transaction at a time, which takes in the writes of all callers";
            yield return new Access(site.Use, writes, fault, TakesTurns: site.Facts[Word.Begins] != "shared", []);
        }

        bool reachesChip = type.Has(Word.OneThread) || site.Has(Word.OneThread) || type.Has(Word.TakesTurns);
        if (reachesChip && (!site.Has(Word.View) || site.Has(Word.Owns)))
        {
            Expr chip = context.Things.Under(subject);
            Access access = Needing(site.Use, chip, type.Has(Word.TakesTurns));
            yield return context.Things.BusOf(chip) is { } bus ? access with { Shared = context.Things.Of(bus) } : access;
        }
    }

    private Access Needing(Expr call, Expr shared, bool takesTurns) =>
        new(call, context.Things.Of(shared), $"{NameOf(shared)} serves one caller at a time", takesTurns, []);
}
