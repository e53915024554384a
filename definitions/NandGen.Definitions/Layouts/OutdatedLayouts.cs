using NandGen.Definitions.Maps;

namespace NandGen.Definitions.Layouts;

/// <summary>Notices a stored layout that is a built-in family's first listed choice, where the controller's driver makes another.</summary>
public static class OutdatedLayouts
{
    /// <summary>The difference, as a sentence that goes on from the layout's name, or null if there is none.</summary>
    public static string? Describe(LayoutFamily family, LayoutRequest request, PageMap map)
    {
        if (family.IsBuiltIn)
        {
            return Compare(family, request, map);
        }

        // A user's file may be a copy of a built-in one, or a detected layout, whose summary is the name that it was found under.
        LayoutName? origin = LayoutFile.BuiltIn(family.Name) is null ? TryParse(family.Summary) : new(family.Name, request.Settings);
        if (origin is null || LayoutFile.BuiltIn(origin.Family) is not { } builtIn)
        {
            return null;
        }

        LayoutRequest listed = request with { Settings = origin.Settings, IsPreferred = false, Need = null };
        return builtIn.Choose(listed).Map is { } former && HaveSameBytes(former, map) ? Compare(builtIn, listed, former) : null;
    }

    private static string? Compare(LayoutFamily family, LayoutRequest request, PageMap map)
    {
        (PageMap? preferred, LayoutFault? fault) = family.Choose(request with { IsPreferred = true });
        if (preferred is null)
        {
            return $"stands for {map.Name}, but the controller's driver uses another, which cannot be made: {fault!.Message}.";
        }

        return HaveSameBytes(map, preferred) ? null : $"stands for {map.Name}, but the controller's driver uses {preferred.Name}.";
    }

    private static bool HaveSameBytes(PageMap first, PageMap second) => first with { Name = "" } == second with { Name = "" };

    private static LayoutName? TryParse(string text)
    {
        try
        {
            return LayoutName.Parse(text);
        }
        catch (FormatException)
        {
            return null;
        }
    }
}
