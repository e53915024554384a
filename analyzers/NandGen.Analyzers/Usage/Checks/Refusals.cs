using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>An object is asked for what the way in which it was made rules out, as a read-only one is for a write.</summary>
internal sealed class Refusals(Context context)
{
    public void Check(Site site)
    {
        if (site.Has(Word.Writes) && context.ReadOnlyViewOf(site.Has(Word.Owns) ? site.Use : site.Subject) is { } view)
        {
            ReportReadOnly(site.Use, site.Name, view);
        }

        if (site.Has(Word.WholeChip) && context.Tracer.ViewsOf(site.Subject).FirstOrDefault(each => each.Has(Word.Renumbers)) is { } slice)
        {
            Report(site.Use, $"{site.Name} is wrong: it needs a whole driver, and {slice.Name} ({Findings.Line(slice.Use, site.Use)}) "
                + "gives only some blocks; use the device [needs-whole-chip]", slice);
        }

        if (site.Has(Word.Lacks) && site.Code.Holder() is { } stream)
        {
            IOperation[] uses = context.Source.UsesOf(stream);
            foreach (IOperation call in uses.Select(use => use.Outer().Parent).OfType<IInvocationOperation>())
            {
                CheckStream(site, site.Use.At(call));
            }

            CheckAppend(site, uses);
        }
    }

    private static bool GoesToEnd(IOperation? code) => code?.Symbol()?.Name switch
    {
        nameof(Stream.Seek) => code.Argument(0)?.ConstantValue.Value is 0L && code.Argument(1)?.ConstantValue.Value is (int)SeekOrigin.End,
        nameof(Stream.Length) => (code.Parent as ISimpleAssignmentOperation)?.Target.Symbol()?.Name == nameof(Stream.Position),
        _ => false,
    };

    private static bool Writes(IOperation stream) => stream.Parent?.Symbol()?.Name.StartsWith("Write", StringComparison.Ordinal) == true
        || stream.Taker()?.Symbol() is { Name: "CopyTo" or "CopyToAsync" } or { ContainingType.Name: nameof(StreamWriter) };

    private void CheckAppend(Site opening, IOperation[] uses)
    {
        for (int next = 1; next < uses.Length; next++)
        {
            if (GoesToEnd(uses[next - 1].Parent) && Writes(uses[next]) && uses[next - 1].LeadsTo(uses[next]))
            {
                string message = $"This write is wrong: what {opening.Name} gives has a fixed length, and is at its end; "
                    + "keep your own count of the bytes in use [not-supported]";
                Report(opening.Use.At(uses[next]), message, opening);
            }
        }
    }

    private void CheckStream(Site opening, Expr call)
    {
        string name = call.Code.Symbol()!.Name;
        if (call.Code.Receiver() is not { } stream || context.Tracer.ViewOf(call.At(stream))?.Code.Syntax != opening.Code.Syntax)
        {
            return;
        }

        if (name == opening.Facts[Word.Lacks])
        {
            Report(call, $"{name} is wrong: what {opening.Name} gives cannot do that [not-supported]", opening);
        }
        else if (name.StartsWith(nameof(Stream.Write), StringComparison.Ordinal) && context.ReadOnlyViewOf(opening.Use) is { } view)
        {
            ReportReadOnly(call, name, view);
        }
    }

    private void ReportReadOnly(Expr call, string name, Site view)
    {
        if (!call.Code.Function().Inside().Any(AsksIfWritable))
        {
            string cause = context.Settings.SwitchedOn(view, Word.ReadOnly)?.Symbol.Name ?? view.Name;
            string line = Findings.Line(view.Use, call);
            Report(call, $"{name} is wrong: it writes, and {cause} ({line}) makes this read-only [read-only]", view);
        }
    }

    private bool AsksIfWritable(IOperation code) => code is IPropertyReferenceOperation { Property: var property } && !code.IsWritten()
        && (context.Facts.Of(property).Has(Word.ReadOnly) || property.Name == nameof(Stream.CanWrite));

    private void Report(Expr call, string message, Site cause) =>
        context.Findings.Add(new Misuse(UsageDescriptors.Refused, call, message) { Cause = cause.Use });
}
