using System.Globalization;
using System.Text.Json.Nodes;
using Json.Schema;
using NandGen.Definitions.Language;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace NandGen.Definitions.Tests;

public class SchemaTests
{
    private static readonly string SchemaPath = Repository.PathOf("definitions/nand.schema.json");
    private static readonly string LayoutSchemaPath = Repository.PathOf("definitions/layout.schema.json");
    private static readonly Lazy<JsonSchema> Schema = new(() => JsonSchema.FromFile(SchemaPath));

    /// <summary>After a change to the grammar, run this with NANDGEN_WRITE_SCHEMA=1.</summary>
    [Fact]
    public void TheSchema_IsTheReadersGrammar()
    {
        if (Environment.GetEnvironmentVariable("NANDGEN_WRITE_SCHEMA") is not null)
        {
            File.WriteAllText(SchemaPath, SchemaWriter.Write());
            File.WriteAllText(LayoutSchemaPath, SchemaWriter.WriteLayout());
        }

        Assert.Equal(SchemaWriter.WriteLayout(), File.ReadAllText(LayoutSchemaPath).ReplaceLineEndings("\n"));
        Assert.Equal(SchemaWriter.Write(), File.ReadAllText(SchemaPath).ReplaceLineEndings("\n"));
    }

    [Theory]
    [InlineData("definitions")]
    [InlineData("tests/NandGen.Definitions.Tests/Samples")]
    public void WhatTheReaderAccepts_TheSchemaAccepts(string folder)
    {
        string[] paths = Directory.GetFiles(Repository.PathOf(folder), "*.nand.yaml", SearchOption.AllDirectories);
        DefinitionFile[] files = [.. paths.Select(path => DefinitionFile.Read(path, File.ReadAllText(path)))];
        Assert.NotEmpty(files);
        Assert.Empty(files.SelectMany(file => file.Problems));
        Assert.All(paths, path => Assert.True(IsValid(File.ReadAllText(path))));
    }

    [Theory]
    [InlineData("geometry: { pages: 64 }")]
    [InlineData("geometry: 2048")]
    [InlineData("hostEcc: { algorithm: ldpc }")]
    [InlineData("scrambling: maybe")]
    [InlineData("commands: { Trim: { cycels: C B6 } }")]
    [InlineData("variants: [{ name: B, vendr: Acme }]")]
    [InlineData("variants: [{ vendor: Acme }]")]
    public void WhatTheReaderRefusesForItsShape_TheSchemaRefuses(string keys)
    {
        Assert.NotEmpty(CatalogueOf(Part("parallel", keys)).ValidateProjectFiles());
        Assert.False(IsValid(Part("parallel", keys)));
    }

    [Fact]
    public void TheLayoutSchema_AcceptsTheBuiltInLayouts_AndNoMisspeltKey()
    {
        JsonSchema schema = JsonSchema.FromFile(LayoutSchemaPath);
        string[] texts = [.. Directory.GetFiles(Repository.PathOf("definitions/layouts")).Select(File.ReadAllText)];
        Assert.NotEmpty(texts);
        Assert.All(texts, text => Assert.True(IsValid(text, schema)));
        Assert.All(texts, text => Assert.False(IsValid(text.Replace("kind:", "knid:"), schema)));
    }

    [Fact]
    public void TheBoardSchema_IsTheReadersGrammar_AndAcceptsTheManualsBoard()
    {
        string path = Repository.PathOf("definitions/board.schema.json");
        if (Environment.GetEnvironmentVariable("NANDGEN_WRITE_SCHEMA") is not null)
        {
            File.WriteAllText(path, SchemaWriter.WriteBoard());
        }

        string board = File.ReadAllText(Repository.PathOf("docs/boards.md")).Split("```")[1]["yaml".Length..];
        Assert.Equal(SchemaWriter.WriteBoard(), File.ReadAllText(path).ReplaceLineEndings("\n"));
        Assert.True(IsValid(board, JsonSchema.FromFile(path)));
        Assert.False(IsValid(board.Replace("size:", "szie:"), JsonSchema.FromFile(path)));
    }

    [Fact]
    public void TheManual_NamesEveryKey()
    {
        string[] pages = ["definitions", "layouts", "ecc"];
        string manual = string.Concat(pages.Select(page => File.ReadAllText(Repository.PathOf($"docs/{page}.md"))));
        Assert.All(KeysOf(Grammar.Definition).Distinct(), key => Assert.Matches($@"[`.]{key}[`:.]", manual));

        static IEnumerable<string> KeysOf(Shape? shape) => shape is null
            ? []
            : [.. shape.Keys?.SelectMany(key => KeysOf(key.Shape).Prepend(key.Name)) ?? [], .. KeysOf(shape.Each)];
    }

    private static bool IsValid(string text, JsonSchema? schema = null)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(text));
        return stream.Documents.All(document => (schema ?? Schema.Value).Evaluate(ToJson(document.RootNode)).IsValid);
    }

    // Scalars get the types that an editor gives them.
    private static JsonNode? ToJson(YamlNode node) => node switch
    {
        YamlMappingNode map => new JsonObject(map.Select(pair => KeyValuePair.Create(pair.Key.ToString(), ToJson(pair.Value)))),
        YamlSequenceNode list => new JsonArray([.. list.Select(ToJson)]),
        YamlScalarNode { Style: ScalarStyle.Plain, Value: "null" or "~" } => null,
        YamlScalarNode { Style: ScalarStyle.Plain } scalar when bool.TryParse(scalar.Value, out bool flag) => flag,
        YamlScalarNode { Style: ScalarStyle.Plain } scalar when decimal.TryParse(
            scalar.Value, CultureInfo.InvariantCulture, out decimal number) => number,
        _ => node.ToString(),
    };
}
