using System.Text;
using System.Text.RegularExpressions;

namespace NandGen.Package.Tests;

/// <summary>Guides as one shell script, which saves each block that they say to save and runs their shell blocks in order.</summary>
internal sealed partial class Guide
{
    private readonly StringBuilder _script = new();
    private readonly List<string> _printed = [];

    public Guide(params string[] names)
    {
        foreach (Match block in names.SelectMany(name => Block().Matches(File.ReadAllText(Repository.PathOf($"docs/guides/{name}.md")))))
        {
            string text = block.Groups["text"].Value;
            if (block.Groups["file"] is { Success: true } file)
            {
                _script.Append("cat > ").Append(file.Value).Append(" <<'END'\n").Append(text).Append("END\n");
            }
            else if (block.Groups["language"].Value == "sh")
            {
                _script.Append(text);
            }
            else if (block.Groups["prints"].Success)
            {
                _printed.AddRange(text.Split('\n', StringSplitOptions.RemoveEmptyEntries));
            }
        }
    }

    public string Script => _script.ToString();

    /// <summary>Looks for each line that the guides say is printed.</summary>
    public void AssertPrinted(string output)
    {
        Assert.NotEmpty(_printed);
        Assert.All(_printed, line => Assert.Contains(line, output));
    }

    [GeneratedRegex(@"(?:(?:Save this as `(?<file>[^`]+)`|(?<prints>It prints)):\n\n)?```(?<language>\w+)\n(?<text>.*?)```",
        RegexOptions.Singleline)]
    private static partial Regex Block();
}
