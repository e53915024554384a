using System.Text.RegularExpressions;

namespace NandGen.Docs.Tests;

/// <summary>A Markdown page of the manual.</summary>
internal sealed partial class Page(string path)
{
    private readonly string _text = File.ReadAllText(Repository.PathOf(path)).ReplaceLineEndings("\n");

    public static IEnumerable<string> All => Directory.GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)
        .Select(file => Path.GetRelativePath(Repository.Root, file).Replace('\\', '/')).Append("README.md").Order();

    /// <summary>The text without its blocks of code.</summary>
    public string Prose => Fence().Replace(_text, "");

    public IEnumerable<string> Links => Link().Matches(Prose).Select(link => link.Groups[1].Value);

    public string[] Blocks(string language) =>
        [.. Fence().Matches(_text).Where(block => block.Groups[1].Value == language).Select(block => block.Groups[2].Value)];

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)")]
    private static partial Regex Link();
}
