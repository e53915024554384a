using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using NandGen.Definitions.Language;

namespace NandGen.Definitions.Tests;

/// <summary>Writes the reader's grammar as a JSON Schema, in the draft that YAML editors know best.</summary>
internal static class SchemaWriter
{
    private static readonly JsonSerializerOptions Options =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Write()
    {
        JsonObject definition = Describe(Grammar.Definition, isRemovable: false);
        definition["properties"]!["variants"]!["items"] = Reference();
        definition["required"] = new JsonArray("name");
        return Format(new JsonObject
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = $"NandGen chip definition, format {Grammar.Format}",
            ["allOf"] = new JsonArray(Reference()),
            ["required"] = new JsonArray("format"),
            ["definitions"] = new JsonObject { ["definition"] = definition },
        });

        static JsonObject Reference() => new() { ["$ref"] = "#/definitions/definition" };
    }

    public static string WriteLayout()
    {
        JsonObject layout = Describe(LayoutGrammar.Layout, isRemovable: false);
        layout.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        layout.Insert(1, "title", $"NandGen page layout, format {LayoutGrammar.Format}");
        layout["required"] = new JsonArray("format", "name", "code");
        return Format(layout);
    }

    public static string WriteBoard()
    {
        JsonObject board = Describe(BoardGrammar.Board, isRemovable: false);
        board.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        board.Insert(1, "title", $"NandGen board, format {BoardGrammar.Format}");
        board["required"] = new JsonArray("format", "board", "partitions");
        return Format(board);
    }

    // Lists of words read best on one line.
    private static string Format(JsonObject schema) => Regex.Replace(
        schema.ToJsonString(Options),
        @"\[\n[^\[\]{}]*\]",
        list => Regex.Replace(list.Value, @"(,?)\n *", gap => gap.Groups[1].Length > 0 ? ", " : "")) + "\n";

    private static JsonObject Describe(Shape shape, bool isRemovable, string? summary = null)
    {
        // An editor takes the 10 of "id: 10" for a number, so text may be of any scalar type.
        bool isFlag = shape == Shape.Flag;
        string?[] types =
        [
            .. !shape.IsScalar ? [] : isFlag ? ["boolean"] : shape.Choices.Count > 0 ? ["string"] : new[] { "string", "number" },
            shape.IsFormula ? "boolean" : null,
            shape.Items is null ? null : "array",
            shape.IsMap ? "object" : null,
            isRemovable ? "null" : null,
        ];
        (string Key, JsonNode? Value)[] members =
        [
            ("description", summary),
            ("type", List(types.OfType<string>())),
            ("enum", isFlag || shape.Choices.Count == 0 ? null : List([.. shape.Choices, null])),
            ("items", shape.Items is null ? null : Describe(shape.Items, isRemovable: false)),
            (
                "properties",
                shape.Keys is null ? null : Map(shape.Keys.Select(key => (key.Name, (JsonNode?)Describe(key.Shape, true, key.Summary))))),
            ("additionalProperties", shape.Each is not null ? Describe(shape.Each, isRemovable: true) : shape.Keys is null ? null : false),
        ];
        return Map(members.Where(member => member.Value is not null));
    }

    private static JsonArray List(IEnumerable<string?> words) => [.. words.Select(word => (JsonNode?)word)];

    private static JsonObject Map(IEnumerable<(string Key, JsonNode? Value)> members) =>
        new(members.Select(member => KeyValuePair.Create(member.Key, member.Value)));
}
