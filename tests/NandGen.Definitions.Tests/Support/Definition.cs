namespace NandGen.Definitions.Tests;

/// <summary>Small definitions to test with.</summary>
internal static class Definition
{
    public const string FileName = "acme.nand.yaml";

    /// <summary>Bases for a part that states only what a test is about.</summary>
    public static readonly DefinitionFile Bases = DefinitionFile.Read("bases.nand.yaml", """
        format: 1
        name: parallel
        abstract: true
        extends: onfi-1.0
        id: EF F1 00 95 00
        geometry: { page: 2048, spare: 64, pagesPerBlock: 64, blocks: 1024 }
        ---
        format: 1
        name: serial
        abstract: true
        extends: spi-nand
        id: EF AA 21
        geometry: { page: 2048, spare: 64, pagesPerBlock: 64, blocks: 1024 }
        ecc: { strength: 4, step: 512, onDie: true }
        """);

    public static readonly SourcePlace Asker = new("Flash.cs", 3, 11, 3, 17);

    public static string Part(string extends, string keys) => $"format: 1\nname: ACME\nextends: {extends}\n{keys}\n";

    public static Catalogue CatalogueOf(string text) => new([Bases, DefinitionFile.Read(FileName, text)]);

    public static Resolution Resolve(string text, string name = "ACME") => CatalogueOf(text).Resolve(name, Asker);

    public static Chip ChipOf(string text, string name = "ACME")
    {
        Resolution resolution = Resolve(text, name);
        Assert.Empty(resolution.Problems);
        return resolution.Chip!;
    }

    public static Chip ChipWith(string extends, string keys) => ChipOf(Part(extends, keys));

    public static Chip BuiltIn(string name) => ChipOf(Part("parallel", ""), name);

    public static Command CommandOf(this Chip chip, string name) => chip.Commands.Single(command => command.Name == name);

    public static TimingRow TimingOf(this Chip chip, string name) => chip.Timings.Single(row => row.Name == name);

    public static string Show(this IEnumerable<Term> terms) =>
        string.Join(" ", terms.Select(term => $"{term.Variable}={string.Join("|", term.Values)}"));
}
