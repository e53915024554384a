using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace NandGen.Docs.Tests.Misuses;

/// <summary>Finds what documentation demands or warns of. A clause is a few words long, so that most rewording leaves it alone.</summary>
internal static partial class Clauses
{
    public static IEnumerable<string> Of(XElement documentation)
    {
        IEnumerable<string> exceptions = documentation.Elements("exception").Select(NameIn);
        IEnumerable<string> demands = documentation.Elements().Select(TextOf).SelectMany(Of);
        return exceptions.Concat(demands);
    }

    /// <summary>Every "must" of a page, and every "never" and "only" of a sentence or cell that has a public name as code.</summary>
    public static IEnumerable<string> Of(Page page, IReadOnlySet<string> publicNames)
    {
        foreach (string sentence in SentenceEnd().Split(page.Prose))
        {
            bool namesApi = CodeName().Matches(sentence).Any(name => publicNames.Contains(name.Groups[1].Value));
            foreach (string clause in Of(sentence.Replace("`", "", StringComparison.Ordinal)))
            {
                if (namesApi || clause.Contains("must", StringComparison.OrdinalIgnoreCase))
                {
                    yield return clause;
                }
            }
        }
    }

    private static IEnumerable<string> Of(string text) => Demand().Matches(Spaces().Replace(text, " ")).Select(demand => demand.Value);

    private static string TextOf(XNode node) => node switch
    {
        XText text => text.Value,
        XElement { IsEmpty: true, HasAttributes: true } reference => NameIn(reference),
        XElement element => string.Concat(element.Nodes().Select(TextOf)),
        _ => "",
    };

    /// <summary>The last name in a reference such as <c>M:NandGen.Storage.NandVolume.Read(System.Int64)</c>.</summary>
    private static string NameIn(XElement reference) => reference.FirstAttribute!.Value.Split('(')[0].Split('.', ':')[^1];

    [GeneratedRegex(@"(\w[\w']* )?(?<![\w-])(must|never|only)(?![\w-])( \w+){0,2}", RegexOptions.IgnoreCase)]
    private static partial Regex Demand();

    [GeneratedRegex(@"\.\s|\||\n\n")]
    private static partial Regex SentenceEnd();

    [GeneratedRegex(@"`(?:new |\[|\w+\.)*(\w+)[^`]*`")]
    private static partial Regex CodeName();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
