using System.Text.RegularExpressions;

namespace NandGen.Definitions.Tests;

/// <summary>Makes the slips of a tired typist in sound definitions. A seed always gives the same mutant.</summary>
internal static partial class Mutator
{
    private const string Punctuation = "{}[]:,-\"'#&*|>!%@~ \t\n<";

    private static readonly string[] Oddities =
    [
        "null", "0", "1", "2", "3", "7", "16", "255", "256", "-1", "65536", "2147483647", "4294967296", "0x", "xx", "[]", "{}", "\"\"",
        "true", "none", "&a", "*a", "lock", "class", "value", "Value", "raw", "Info", "Equals", "ToString", "Status", "status",
        "bus", "Commands", "é", "4bit", "\"a<b&\\\"c\"", "1e9", "0-2147483647",
    ];

    private static readonly string[] Samples =
        [
            .. Directory.GetFiles(Repository.PathOf("tests/NandGen.Definitions.Tests/Samples")).Order(StringComparer.Ordinal)
                .Select(File.ReadAllText),
        ];

    // A project's base wins over the built-in one, so the sample after it is built on the mutant.
    private static readonly string[] LongFiles =
    [
        Read("fudan/fm25g02bi3"), Read("macronix/mx30uf2g"), Read("foresee/fsns8a001g"),
        $"{Read("bases/onfi-1.0")}---\n{Samples[0]}", $"{Read("bases/spi-nand")}---\n{Samples[1]}",
    ];

    public static string Mutant(int seed)
    {
        var random = new Random(seed);
        string text = Pick(random, random.Next(5) == 0 ? LongFiles : Samples);
        for (int slips = random.Next(4) == 0 ? random.Next(2, 5) : 1; slips > 0; slips--)
        {
            text = Slip(random, text);
        }

        return text;
    }

    private static string Slip(Random random, string text)
    {
        MatchCollection words = Word().Matches(text);
        if (words.Count == 0)
        {
            return text;
        }

        Match word = Pick(random, words);
        int lineStart = text.LastIndexOf('\n', word.Index) + 1;
        int lineEnd = text.IndexOf('\n', word.Index) is var end and >= 0 ? end + 1 : text.Length;
        string other = random.Next(2) == 0 ? Pick(random, Oddities) : Pick(random, words).Value;
        return random.Next(12) switch
        {
            < 4 => text.Remove(word.Index, word.Length).Insert(word.Index, other),
            4 or 5 => Word().Replace(text, match => match.Value == word.Value ? other : match.Value),
            6 => text.Remove(lineStart, lineEnd - lineStart),
            7 => text.Insert(text.LastIndexOf('\n', Pick(random, words).Index) + 1, text[lineStart..lineEnd]),
            8 => text.Remove(random.Next(text.Length), 1),
            9 => text.Insert(random.Next(text.Length), Punctuation[random.Next(Punctuation.Length)].ToString()),
            10 => text[..word.Index] + word.Value + ": null\n" + text[lineEnd..],
            _ => text[..random.Next(text.Length)],
        };
    }

    private static string Read(string name) => File.ReadAllText(Repository.PathOf($"definitions/{name}.nand.yaml"));

    private static T Pick<T>(Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();
}
