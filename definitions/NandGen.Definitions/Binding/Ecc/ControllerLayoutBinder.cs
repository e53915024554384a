using NandGen.Definitions.Inheritance;
using NandGen.Definitions.Language;
using NandGen.Definitions.Layouts;
using NandGen.Definitions.Maps;
using NandGen.Definitions.Model;

namespace NandGen.Definitions.Binding;

/// <summary>Binds a <c>hostEcc</c> that names a controller's layout or holds one, and checks that a driver can write in it.</summary>
internal sealed class ControllerLayoutBinder(Value section, Geometry geometry, EccNeed need, Marker marker, Report report)
{
    public static readonly string[] Placements = ["spare", "interleaved", "interleaved-around-marker"];

    private static readonly string[] SettingKeys = ["strength", "step", "polynomial"];
    private static readonly string[] PlacementKeys =
        ["algorithm", "swapBits", "smartMediaOrder", "parityOffset", "protectedSpare", "masked", "mask"];

    private readonly Value _layout = section["layout"];

    public static bool IsAskedFor(Value section) =>
        section["layout"].IsMap || (section["layout"].Text is { } name && !Placements.Any(name.Is));

    /// <summary>Gives the code, or null once the reason has been reported.</summary>
    public HostCode? Bind()
    {
        int faultsBefore = report.Faults;
        foreach (Value needless in UsersValues(PlacementKeys))
        {
            needless.Conflict("means nothing with a controller's layout, which fixes it.");
        }

        List<LayoutSetting> settings =
        [
            .. UsersValues(SettingKeys).Concat(section["parameters"].Entries)
                .Select(value => new LayoutSetting(value.Key, value.Read(LayoutName.ParseValue, "a number, true or false") ?? 0)),
        ];
        LayoutFamily? family = _layout.IsMap ? new LayoutFamily(_layout, _layout["name"].Text ?? report.Part) : FindFamily(settings);
        if (family is null || report.Faults != faultsBefore)
        {
            return null;
        }

        var request = new LayoutRequest(geometry.PageBytes, geometry.SpareBytes, geometry.PagesPerBlock, settings)
        {
            Need = need,
            IsPreferred = section["preferred"].IsTrue(),
        };
        (PageMap? map, LayoutFault? fault) = family.Choose(request);
        if (map is null)
        {
            Refuse($"does not fit pages of {geometry.PageBytes}+{geometry.SpareBytes} bytes: {fault!.Message}.", fault.Place);
            return null;
        }

        if (WhyNoDriver(map) is { } reason)
        {
            Refuse(reason, place: null);
            return null;
        }

        WarnOfOutdated(family, request, map);
        return new HostCode(new HostEcc { Strength = map.Code.Strength, StepBytes = map.StepBytes }) { Map = map };
    }

    private void Refuse(string reason, SourcePlace? place) =>
        report.Add(ProblemKind.Conflict, $"'{_layout.Path}' {reason}", [place ?? _layout.Place]);

    // Chips may hold what a definition has meant so far, so it goes on meaning that until its author decides.
    private void WarnOfOutdated(LayoutFamily family, LayoutRequest request, PageMap map)
    {
        if (section["preferred"].Flag() != false && OutdatedLayouts.Describe(family, request, map) is { } difference)
        {
            string remedy = family.IsBuiltIn
                ? "Add 'preferred: true' for the driver's, or 'preferred: false' for chips that are written already."
                : "Name the built-in layout for the driver's, or add 'preferred: false' for chips that are written already.";
            _layout.Fail(ProblemKind.OutdatedLayout, $"{difference} {remedy}");
        }
    }

    // What a built-in part says of Linux's code has no bearing on a controller's.
    private IEnumerable<Value> UsersValues(string[] keys) =>
        keys.Select(key => section[key]).Where(value => value.Exists && (!BuiltIns.Holds(value.Place) || BuiltIns.Holds(_layout.Place)));

    private LayoutFamily? FindFamily(List<LayoutSetting> settings)
    {
        try
        {
            var name = LayoutName.Parse(_layout.Text!);
            settings.AddRange(name.Settings);
            LayoutFamily? family = LayoutFile.BuiltIn(name.Family);
            if (family is null)
            {
                string hint = LayoutFile.Suggest(name.Family, [.. Placements, .. LayoutFile.BuiltInNames]);
                _layout.Fail(ProblemKind.BadValue, $"names '{name.Family}', which is no layout. {hint}");
            }

            return family;
        }
        catch (FormatException failure)
        {
            _layout.Fail(ProblemKind.BadValue, $"is malformed: {failure.Message}");
            return null;
        }
    }

    private string? WhyNoDriver(PageMap map)
    {
        const string Remedy = "Make such pages with 'nandgen encode', and write them raw.";
        if (map.DataBytes != geometry.PageBytes)
        {
            return $"holds {map.DataBytes} data bytes in a page of {geometry.PageBytes}. {Remedy}";
        }

        if (!map.KeepsErased(new ByteRange(geometry.PageBytes + marker.Offset, marker.Bytes)))
        {
            return $"puts data on the bad-block marker as {map.Name}, so that every written block would look bad. {Remedy}";
        }

        if (map.Fields.Any(field => field.IsFree && !field.IsWholeBytes))
        {
            return $"has free bits that share a byte with the parity, and a driver offers only whole bytes. {Remedy}";
        }

        return map.Sectors > Limits.EccSteps ? $"has more than {Limits.EccSteps} ECC sectors in a page." : null;
    }
}
