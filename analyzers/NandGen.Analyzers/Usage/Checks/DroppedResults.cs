using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>Nothing uses a result, or that part of it which tells of lost data or finishes the work.</summary>
internal sealed class DroppedResults(Context context)
{
    private static readonly string[] Checks = ["Equal", "Crc", "Hash", "Checksum", "Assert"];

    public void Check(Site site)
    {
        Facts stated = context.Settings.SwitchedOn(site, Word.Tells)?.Facts ?? site.Facts;
        if (stated.Has(Word.Tells) && IsDropped(site.Code, stated.List(Word.Tells)) && !IsDataHarmless(site))
        {
            string part = stated.List(Word.Tells) is [var first, ..] ? $"{first} of its result" : "its result";
            string message = $"{site.Name} is wrong: only {part} tells of a failure, and nothing looks at that, "
                + "so wrong data passes for right; test it [report-dropped]";
            context.Findings.Add(new Misuse(UsageDescriptors.DroppedReport, site.Use, message));
        }
        else if (site.Has(Word.Pure) && IsStatement(site.Code))
        {
            string message = $"{site.Name} is wrong: it changes nothing, and its result is dropped; use the result [no-effect]";
            context.Findings.Add(new Misuse(UsageDescriptors.NoEffect, site.Use, message));
        }
        else if (site.Facts[Word.FinishedBy] is { } finish && site.Code.Local() is { } local && IsNeverFinished(local, finish))
        {
            string message = $"{site.Name} is wrong: no path calls {finish} on {local.Name}, so what it is given is dropped; "
                + $"call {finish} [never-committed]";
            context.Findings.Add(new Misuse(UsageDescriptors.NeverCommitted, site.Use, message));
        }
    }

    // An assignment to a discard says that the caller means it, and so does the body of a lambda that has no result.
    private static bool IsStatement(IOperation call) => call.Outer().Parent is IExpressionStatementOperation { IsImplicit: false };

    private static bool IsOtherMember(IOperation use, string[] wanted) =>
        wanted.Length > 0 && use.Outer().Parent is IPropertyReferenceOperation { Property.Name: var name } && !wanted.Contains(name);

    /// <summary>Whether a call's data goes nowhere, or the function goes on to compare or hash something.</summary>
    private static bool IsDataHarmless(Site site) => site.Code.Function().Inside().Any(each => site.Code.Holds(each)
        ? each.Symbol() is { Name: nameof(Stream.Null), ContainingType.Name: nameof(Stream) }
        : site.Code.Precedes(each) && each is IInvocationOperation { TargetMethod: var method }
            && Array.Exists(Checks, (method.ContainingType.Name + method.Name).Contains));

    private bool IsDropped(IOperation call, string[] telling) => call.Local() is { } local
        ? context.Source.UsesOf(local).All(use => use.IsWritten() || IsOtherMember(use, telling))
        : IsStatement(call) || IsOtherMember(call, telling);

    private bool IsNeverFinished(ILocalSymbol local, string finish) =>
        context.Source.UsesOf(local) is [_, ..] uses && Array.TrueForAll(uses, use => IsOtherMember(use, [finish]));
}
