using System.Buffers;
using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace NandGen.Tool.Shell;

/// <summary>The one object that <c>--json</c> prints. Within a format version, members are only ever added.</summary>
/// <remarks>
/// It walks the values itself, because the serializer needs a compiler for anonymous types, and a native program has none.
/// </remarks>
internal static class JsonReport
{
    private const int FormatVersion = 1;

    private static readonly JsonWriterOptions Options = new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Joins the properties of some objects into one.</summary>
    public static string Format(object[] sections, IReadOnlyList<string> warnings)
    {
        var report = new Dictionary<string, object?> { ["formatVersion"] = FormatVersion };
        foreach ((string name, object? value) in sections.SelectMany(PropertiesOf))
        {
            report[name] = value;
        }

        report["warnings"] = warnings;
        var bytes = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(bytes, Options))
        {
            Write(writer, report);
        }

        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "The native build keeps our assemblies whole.")]
    private static IEnumerable<(string Name, object? Value)> PropertiesOf(object value) =>
        value is JsonObject section ? section.Select(member => (member.Key, (object?)member.Value)) :
        value.GetType().GetProperties().Where(property => property.GetMethod is { IsStatic: false } && property.GetIndexParameters() is [])
            .Select(property => (JsonNamingPolicy.CamelCase.ConvertName(property.Name), property.GetValue(value)));

    private static void Write(Utf8JsonWriter writer, object? value)
    {
        switch (value)
        {
            case null:
                writer.WriteNullValue();
                break;
            case bool flag:
                writer.WriteBooleanValue(flag);
                break;
            case Enum:
                writer.WriteStringValue(string.Join(", ", $"{value}".Split(", ").Select(JsonNamingPolicy.CamelCase.ConvertName)));
                break;
            case string or char or Version or TimeSpan:
                writer.WriteStringValue(value.ToString());
                break;
            case double or float:
                writer.WriteNumberValue(double.Parse(Convert.ToString(value, CultureInfo.InvariantCulture)!, CultureInfo.InvariantCulture));
                break;
            case IConvertible number:
                writer.WriteNumberValue(number.ToDecimal(CultureInfo.InvariantCulture));
                break;
            case byte[] bytes:
                writer.WriteBase64StringValue(bytes);
                break;
            case JsonNode node:
                node.WriteTo(writer);
                break;
            case IDictionary map:
                WriteObject(writer, map.Keys.Cast<object>().Select(key => ($"{key}", map[key])));
                break;
            case IEnumerable items:
                writer.WriteStartArray();
                foreach (object? item in items)
                {
                    Write(writer, item);
                }

                writer.WriteEndArray();
                break;
            default:
                WriteObject(writer, PropertiesOf(value));
                break;
        }
    }

    private static void WriteObject(Utf8JsonWriter writer, IEnumerable<(string Name, object? Value)> members)
    {
        writer.WriteStartObject();
        foreach ((string name, object? value) in members)
        {
            writer.WritePropertyName(name);
            Write(writer, value);
        }

        writer.WriteEndObject();
    }
}
