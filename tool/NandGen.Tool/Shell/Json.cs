using System.Text.Encodings.Web;
using System.Text.Json;

namespace NandGen.Tool.Shell;

/// <summary>
/// The one object that <c>--json</c> prints. It is joined from sections, each a record that is declared beside the code that fills it.
/// Within a format version, members are only ever added.
/// </summary>
internal static class Json
{
    private const int FormatVersion = 1;

    /// <summary>A record as an object whose keys and enums are in camel case.</summary>
    /// <param name="record">The record.</param>
    /// <param name="context">A generated context that lists the record's type.</param>
    public static JsonObject Section<T>(T record, JsonSerializerContext context)
    {
        var options = new JsonSerializerOptions
        {
            TypeInfoResolver = context,
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            Converters = { new CamelCaseEnums() },
        };
        return JsonSerializer.SerializeToNode(record, options.GetTypeInfo(typeof(T)))!.AsObject();
    }

    public static string CamelCase(string word) => JsonNamingPolicy.CamelCase.ConvertName(word);

    public static string Join(IEnumerable<JsonObject> sections, IEnumerable<string> warnings)
    {
        var report = new JsonObject { ["formatVersion"] = FormatVersion };
        foreach ((string key, JsonNode? value) in sections.SelectMany(section => section))
        {
            report[key] = value?.DeepClone();
        }

        report["warnings"] = new JsonArray([.. warnings.Select(warning => JsonValue.Create(warning))]);
        return report.ToJsonString(new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
    }

    // The library's own converter for all enums needs a compiler at run time, which a native program lacks.
    private sealed class CamelCaseEnums : JsonConverter<IConvertible>
    {
        public override bool CanConvert(Type typeToConvert) => (Nullable.GetUnderlyingType(typeToConvert) ?? typeToConvert).IsEnum;

        public override IConvertible Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException("Reports are only written.");

        public override void Write(Utf8JsonWriter writer, IConvertible value, JsonSerializerOptions options) =>
            writer.WriteStringValue(CamelCase($"{value}"));
    }
}
