namespace NandGen.Definitions.Tests;

public class OrdinaryFileTests
{
    private const string Clean = """
        format: 1
        name: ACME
        vendor: Acme
        extends: onfi-1.0
        id: EF F1 00 95 10
        geometry: { page: 2048, spare: 64, pagesPerBlock: 64, blocks: 1024 }
        ecc: { strength: 4, step: 512 }
        timings: { tR: max 25us }

        """;

    [Theory]
    [InlineData("format", "\uFEFFformat")]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("\n", "   # remark\n\n")]
    [InlineData("format: 1", "%YAML 1.2\n---\nformat: \"1\"")]
    [InlineData("format: 1", "format: 1.0")]
    [InlineData("25us }\n", "25us }\n---\n# nothing yet\n")]
    [InlineData("25us }\n", "25us }\n...\n")]
    [InlineData("onfi-1.0", "ONFI-1.0")]
    [InlineData("onfi-1.0", "[ 'onfi-1.0 ' ]")]
    [InlineData("EF F1 00 95 10", "ef:f1:00:95:10")]
    [InlineData("EF F1 00 95 10", "EFh F1h 00h 95h 10h")]
    [InlineData("EF F1 00 95 10", "[0xEF, 0XF1, 0, 95, 10]")]
    [InlineData("EF F1 00 95 10", "0xeff1009510")]
    [InlineData("EF F1 00 95 10", "EF-F1-00-95-10")]
    [InlineData("EF F1 00 95 10", "\n  - EF\n  - F1\n  - 00\n  - 95\n  - 10")]
    [InlineData("EF F1 00 95 10", "EF,\u00A0F1,\t00, 95, 10")]
    [InlineData("2048", "0x800")]
    [InlineData("2048", "2_048")]
    [InlineData("1024", "01024")]
    [InlineData("spare: 64, pagesPerBlock: 64", "spare: &same 64, pagesPerBlock: *same")]
    [InlineData("{ page: 2048, spare: 64,", "{ <<: { page: 2048, spare: 128 }, spare: 64,")]
    [InlineData("max 25us", "25 µs")]
    [InlineData("max 25us", "MAX 0.025MS")]
    public void AnotherSpelling_GivesTheSamePart(string usual, string other)
    {
        Assert.Contains(usual, Clean);
        Assert.Equal(ChipOf(Clean), ChipOf(Clean.Replace(usual, other), "acme"));
    }

    [Fact]
    public void TheCleanFile_MeansWhatItSays()
    {
        Chip chip = ChipOf(Clean);
        Assert.Equal([0xEF, 0xF1, 0x00, 0x95, 0x10], chip.Ids.Single().Bytes.ToArray());
        Assert.Equal((new Geometry(2048, 64, 64, 1024, 1, 1, 1, 8), new Addressing(2, 2, 6, 10)), (chip.Geometry, chip.Address));
        Assert.Equal(new TimingRow("tR", null, null, 25_000, IsAssumed: false), chip.TimingOf("tR"));
    }

    [Theory]
    [InlineData("", "\n")]
    [InlineData("\uFEFF", "\r\n")]
    public void APlace_IsTheSame_WhateverTheLineEnds(string mark, string lineEnd) => Assert.Equal(
        new SourcePlace(FileName, 6, 19, 6, 23),
        Assert.Single(Resolve(mark + Clean.Replace("2048", "2O48").ReplaceLineEndings(lineEnd)).Problems).Place);

    [Theory]
    [InlineData("size", "1 MiB")]
    [InlineData("brackets", "nested")]
    [InlineData("indents", "nested")]
    [InlineData("nested aliases", "nested")]
    [InlineData("repeated aliases", "aliases written out")]
    [InlineData("keys", "more than 1024")]
    [InlineData("definitions", "more than 256")]
    [InlineData("ancestors", "ancestors")]
    public void TooMuch_IsRefused(string what, string words)
    {
        string text = what switch
        {
            "size" => Clean + new string('#', 1 << 20),
            "brackets" => "id: " + new string('[', 500_000),
            "indents" => Lines(33, level => new string(' ', level) + "a:"),
            "nested aliases" => "a0: &a0 x\n" + Lines(40, level => $"a{level + 1}: &a{level + 1} [*a{level}]"),
            "repeated aliases" => "a0: &a0 x\n" + Lines(
                20, level => $"a{level + 1}: &a{level + 1} [{string.Join(", ", Enumerable.Repeat($"*a{level}", 9))}]"),
            "definitions" => Clean + "variants:\n" + Lines(256, variant => $"- name: P{variant}"),
            "keys" => Lines(20_000, key => $"k{key}: 1"),
            _ => Part("P0", Lines(100, level => $"---\nformat: 1\nname: P{level}\nextends: P{level + 1}")),
        };
        Problem problem = what == "ancestors"
            ? Assert.Single(Resolve(text).Problems)
            : Assert.Single(DefinitionFile.Read(FileName, text).Problems);
        Assert.Equal(ProblemKind.Limit, problem.Kind);
        Assert.Contains(words, problem.Message);

        static string Lines(int count, Func<int, string> line) => string.Join("\n", Enumerable.Range(0, count).Select(line));
    }

    [Fact]
    public void FilesAndCatalogues_AreEqualByValue()
    {
        DefinitionFile file = DefinitionFile.Read("a", Clean), edited = DefinitionFile.Read("a", Clean + "endurance: 1");
        Assert.Equal(new Catalogue([file, Bases]), new Catalogue([Bases, DefinitionFile.Read("a", Clean), file]));
        Assert.NotEqual(new Catalogue([file]), new Catalogue([edited]));
    }
}
