using System.Globalization;
using System.Text.Json;

namespace NandGen.Tool.Tests;

/// <summary>Scripts read the reports of a released command, so a key is never dropped, renamed or given another kind of value.</summary>
public sealed class JsonKeyTests : CommandTest
{
    [Fact]
    public void EveryReleasedKey_IsStillPrinted()
    {
        Save("data", RandomBytes(8 * Page));
        Save("disk", RandomBytes(4 * Page));
        Folder.Write("bad.yaml", "format: 1\nname: X\ncolour: red\n");
        Folder.Write("bus.trace", "nandgen-trace 1 spi untimed\n1F a:C0 w:1=00\n");
        string released = File.ReadAllText(Repository.PathOf("tests/NandGen.Tool.Tests/ReleasedJsonKeys.txt")).ReplaceLineEndings("\n");
        string[] runs = released.Split("\n\n")[1..];
        List<string> missing = [];
        foreach (string[] run in runs.Select(run => run.Split('\n', 2)))
        {
            string[] call = run[0].Split(' ', 2);
            JsonElement report = Run(int.Parse(call[0], CultureInfo.InvariantCulture), $"{call[1]} --json").Json;
            string[] keys = run[1].Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
            missing.AddRange(keys.Except(KeysOf(report, "")).Select(key => $"{call[1]}: {key}"));
        }

        Assert.Equal(28, runs.Length);
        Assert.True(missing.Count == 0, string.Join('\n', missing));
    }

    private static IEnumerable<string> KeysOf(JsonElement value, string path) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().SelectMany(member => KeysOf(member.Value, $"{path}.{member.Name}".TrimStart('.'))),
        JsonValueKind.Array => value.EnumerateArray().SelectMany(item => KeysOf(item, $"{path}[]")).Append($"{path}:array"),
        JsonValueKind.True or JsonValueKind.False => [$"{path}:bool"],
        JsonValueKind kind => [$"{path}:{kind.ToString().ToLowerInvariant()}", $"{path}={value}"],
    };
}
