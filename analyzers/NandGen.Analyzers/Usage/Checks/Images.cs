using System.Text.RegularExpressions;

namespace NandGen.Analyzers.Usage;

/// <summary>A stream is written with options that do not suit what it holds, by its name or by the read that made it.</summary>
internal sealed class Images(Context context)
{
    public void Check(Entry[] entries)
    {
        Site[] sites = [.. entries.SelectMany(entry => entry.Sites).Where(site => context.Settings.With(site, Word.Form) is not null)];
        Site[] reads = Array.FindAll(sites, site => StreamOf(site, Word.Destination) is not null);
        foreach (Site write in sites.Where(site => StreamOf(site, Word.Source) is not null))
        {
            Site? read = reads.Where(each => Feeds(each, write)).ToArray() is [var only] ? only : null;
            if ((OtherKind(write) ?? OtherForm(read, write)) is { } fault)
            {
                string message = $"{write.Name} is wrong: {fault} [image-form]";
                context.Findings.Add(new Misuse(UsageDescriptors.Mismatch, write.Use, message) { Cause = read?.Use });
            }
        }
    }

    private static bool HasWord(string text, string word) =>
        Regex.Matches(text, "[A-Z]?[a-z]+|[A-Z]+").Cast<Match>().Any(each => word.Equals(each.Value, StringComparison.OrdinalIgnoreCase));

    private Expr? StreamOf(Site site, string word) => context.Settings.With(site, word)?.Value;

    private string MethodOf(Site site) => context.Source.MemberOf(site.Code)?.Name ?? "";

    /// <summary>The path of the file that a stream is opened on.</summary>
    private Expr? PathOf(Expr stream) => context.Tracer.Origin(stream) is var opening
        && opening.Code.Symbol()?.ContainingType?.Name is "File" or nameof(FileStream) && opening.Code.Argument(0) is { } path
            ? opening.At(path)
            : null;

    private object Identity(Expr stream) =>
        PathOf(stream) is { } path ? context.Tracer.Constant(path) ?? context.Things.Of(path) : context.Things.Of(stream);

    private bool Feeds(Site read, Site write) =>
        Identity(StreamOf(read, Word.Destination)!).Equals(Identity(StreamOf(write, Word.Source)!))
        || (MethodOf(read).StartsWith("Backup", StringComparison.OrdinalIgnoreCase) && HasWord(MethodOf(write), "Restore"));

    private string? OtherKind(Site write)
    {
        if (context.Settings.With(write, Word.NeededFor) is not { IsDefault: true } option)
        {
            return null;
        }

        Expr stream = StreamOf(write, Word.Source)!;
        string kind = option.Facts[Word.NeededFor]!;
        string names = $"{stream.Code.Syntax} {context.Tracer.Constant(PathOf(stream)) ?? PathOf(stream)?.Code.Syntax} {MethodOf(write)}";
        return HasWord(names, kind) ? $"an image of {kind} needs {option.Symbol.Name}; set that" : null;
    }

    private string? OtherForm(Site? read, Site write)
    {
        foreach (Setting made in read is null ? [] : context.Settings.Of(read).Where(each => each.Facts.Has(Word.Form)))
        {
            Setting? taken = context.Settings.Named(write, made.Facts.List(Word.Form).FirstOrDefault() ?? made.Symbol.Name);
            if (IsOn(made) is { } isMadeSo && IsOn(taken) == !isMadeSo)
            {
                return $"its {taken!.Symbol.Name} does not go with the {made.Symbol.Name} of {read!.Name} "
                    + $"({Findings.Line(read.Use, write.Use)}); write an image in the form in which it was read";
            }
        }

        return null;
    }

    /// <summary>Whether an option is seen to differ from its default, which is false or 0.</summary>
    private bool? IsOn(Setting? option)
    {
        object? value = option?.IsDefault == true ? false : context.Tracer.Constant(option?.Value);
        return value is null ? null : value is not (false or 0);
    }
}
