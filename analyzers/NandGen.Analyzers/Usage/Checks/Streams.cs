using NandGen.Analyzers.Code;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Usage;

/// <summary>A call is given a stream that cannot do what it needs, or a source that has just been filled or read through.</summary>
internal sealed class Streams(Context context)
{
    public void Check(Site site)
    {
        foreach (Setting setting in context.Settings.Of(site).Where(each => each.Value is not null))
        {
            if (setting.Facts.Has(Word.Source) || setting.Facts.Has(Word.Destination))
            {
                CheckKind(site, setting);
            }

            if (setting.Facts.Has(Word.Source) && !setting.Facts.Has(Word.Seeks))
            {
                CheckPosition(site, setting.Value!.Code.WithoutConversions());
            }
        }
    }

    /// <summary>What a stream cannot do, by the call that makes it, and the word of a parameter that needs that.</summary>
    private static Lack? LackOf(ISymbol? maker) => (maker?.ContainingType?.Name, maker?.Name) switch
    {
        ("File" or "FileInfo", "OpenRead") => new Lack(Word.Destination, "write"),
        ("File" or "FileInfo", "OpenWrite") => new Lack(Word.Source, "read"),
        ("GZipStream" or "DeflateStream" or "BrotliStream" or "ZLibStream" or "CryptoStream", ".ctor") => new Lack(Word.Seeks, "seek"),
        _ => null,
    };

    private void CheckKind(Site site, Setting stream)
    {
        Expr maker = context.Tracer.Origin(stream.Value!);
        if (LackOf(maker.Code.Symbol()) is var (word, verb) && stream.Facts.Has(word))
        {
            string message = $"{site.Name} is wrong: its {stream.Symbol.Name} must {verb}, and the stream that it is given "
                + $"({Findings.Line(maker, site.Use)}) cannot [stream-kind]";
            context.Findings.Add(new Misuse(UsageDescriptors.Refused, site.Use, message) { Cause = maker });
        }
        else if (maker.Code.Symbol() is { Name: "Body", ContainingType.Name: "HttpRequest" or "HttpResponse" } && !site.Code.Type.IsTask()
            && !context.Source.Mentions("AllowSynchronousIO") && !context.Source.Mentions("EnableBuffering"))
        {
            string other = $"{site.Member.Name}Async";
            string remedy = site.Member.ContainingType.GetMembers(other).IsEmpty ? "copy it to a file first" : $"call {other}";
            string message = $"{site.Name} is wrong: the body of a request or response takes only asynchronous calls; "
                + $"{remedy} [stream-kind]";
            context.Findings.Add(new Misuse(UsageDescriptors.Refused, site.Use, message));
        }
    }

    private void CheckPosition(Site site, IOperation stream)
    {
        if (stream.VariableSymbol() is not { } variable)
        {
            return;
        }

        IOperation? previous = context.Source.UsesOf(variable)
            .LastOrDefault(use => use.Precedes(stream) && use.Parent?.Symbol()?.Name is not (nameof(Stream.Length) or "Flush"));
        if (previous is not null && SpenderOf(previous, stream) is { } spender && spender.LeadsTo(site.Code))
        {
            Expr cause = site.Use.At(spender);
            string message = $"{site.Name} is wrong: {spender.Symbol()!.Name} ({Findings.Line(cause, site.Use)}) has left "
                + $"{variable.Name} at its end, so nothing is stored; set its Position to 0 [stream-at-end]";
            SourceEdit? fix = Edits.Before("Go back to the start", site.Code.Syntax, $"{variable.Name}.Position = 0;");
            context.Findings.Add(new Misuse(UsageDescriptors.SpentStream, site.Use, message) { Cause = cause, Fix = fix });
        }
    }

    /// <summary>The call that leaves a stream at its end: it reads all of it, or writes to one that began empty.</summary>
    private IOperation? SpenderOf(IOperation use, IOperation stream)
    {
        bool isReceiver = use.Outer().Parent is IInvocationOperation;
        if ((isReceiver ? use.Outer().Parent : use.Taker()) is not { } call)
        {
            return null;
        }

        string name = call.Symbol()?.Name.Replace("Async", "") ?? "";
        if (isReceiver ? name == nameof(Stream.CopyTo) : name is "ComputeHash" or "HashData")
        {
            return call;
        }

        Setting[] settings = context.Tracer.SiteAt(new Expr(call, null)) is { } library ? context.Settings.Of(library) : [];
        Facts given = Array.Find(settings, each => each.Value?.Code.Holds(use) == true)?.Facts ?? Facts.None;
        if (given.Has(Word.Source))
        {
            bool takesPart = Array.Exists(settings, each => each.Facts.Has(Word.Fits) && !each.IsDefault);
            return takesPart || given[Word.Source] != "all" ? null : call;
        }

        bool fills = isReceiver ? name.StartsWith(nameof(Stream.Write), StringComparison.Ordinal) : name is "CopyTo" or "Serialize";
        return (fills || given.Has(Word.Destination)) && BeganEmpty(stream) ? call : null;
    }

    private bool BeganEmpty(IOperation stream) => context.Tracer.Origin(new Expr(stream, null)).Code
        is IObjectCreationOperation { Type.Name: nameof(MemoryStream), Arguments.IsEmpty: true }
        or IInvocationOperation { TargetMethod: { Name: "Create", ContainingType.Name: "File" } };

    private sealed record Lack(string Word, string Verb);
}
