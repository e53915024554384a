using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace NandGen.Tool.Shell;

/// <summary>The one object that <c>--json</c> prints. Within a format version, members are only ever added.</summary>
internal static class JsonReport
{
    private const int FormatVersion = 1;

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    /// <summary>Joins the properties of some objects into one.</summary>
    public static string Format(object[] sections, IReadOnlyList<string> warnings)
    {
        var report = new Dictionary<string, object?> { ["formatVersion"] = FormatVersion };
        foreach (object section in sections)
        {
            foreach (PropertyInfo property in section.GetType().GetProperties())
            {
                report[JsonNamingPolicy.CamelCase.ConvertName(property.Name)] = property.GetValue(section);
            }
        }

        report["warnings"] = warnings;
        return JsonSerializer.Serialize(report, Options);
    }
}
