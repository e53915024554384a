using NandGen.CompilerServices;
using NandGen.Definitions.Layouts;
using NandGen.Definitions.Model;
using NandGen.Describing;
using NandGen.Detection;
using NandGen.Ecc;

namespace NandGen;

/// <summary>What a check of a layout found, short of a fault.</summary>
/// <param name="Warnings">Whole sentences on what its user should know.</param>
/// <param name="LeavesDataOut">Whether it holds less than a page's data on every size, as only a layout for boot code should.</param>
public sealed record LayoutCheck(IReadOnlyList<string> Warnings, bool LeavesDataOut);

/// <summary>A family of layouts with some of its parameters. The others are left to their defaults, or to detection.</summary>
public sealed class NamedLayout
{
    internal NamedLayout(LayoutCatalogue catalogue, LayoutFamily definition, IReadOnlyList<LayoutSetting> settings)
    {
        Catalogue = catalogue;
        Definition = definition;
        Settings = settings;
    }

    /// <summary>The catalogue that knows <see cref="Name"/>.</summary>
    public LayoutCatalogue Catalogue { get; }

    /// <summary>The family.</summary>
    public LayoutFamilyInfo Family => LayoutCatalogue.Describe(Definition);

    /// <summary>The family's name and the given parameters, as in <c>name:strength=8</c>.</summary>
    public string Name => new LayoutName(Definition.Name, Settings).ToString();

    /// <summary>Whether every parameter is given.</summary>
    public bool IsComplete => Settings.Count == Definition.Parameters.Count;

    internal LayoutFamily Definition { get; }

    internal IReadOnlyList<LayoutSetting> Settings { get; }

    /// <summary>Gives one more parameter.</summary>
    /// <param name="parameter">Its name.</param>
    /// <param name="value">Its value. True is 1 and false is 0.</param>
    /// <returns>The family with all the parameters. This one stays as it is.</returns>
    /// <exception cref="ArgumentException">The family has no such parameter, or it is given already.</exception>
    [Usage("pure")]
    public NamedLayout With(string parameter, int value)
    {
        ArgumentNullException.ThrowIfNull(parameter);
        return Catalogue.Choose(new LayoutName(Definition.Name, [.. Settings, new LayoutSetting(parameter, value)]).ToString());
    }

    /// <summary>Makes the layout for a chip's sizes.</summary>
    /// <param name="pageBytes">The bytes in the chip's page, without the spare.</param>
    /// <param name="spareBytes">The spare bytes in the chip's page.</param>
    /// <param name="pagesPerBlock">The pages in a block, on which some scramblers depend.</param>
    /// <returns>The layout. Its <see cref="PageLayout.Name"/> gives every parameter.</returns>
    /// <exception cref="ArgumentException">The layout does not fit the page.</exception>
    /// <exception cref="NandDefinitionException">A layout that was added does not fit the page, for a reason that has a line.</exception>
    public PageLayout For(int pageBytes, int spareBytes, int pagesPerBlock) =>
        Resolve(part: null, pageBytes, spareBytes, pagesPerBlock).Layout;

    /// <summary>Tries the layout on its own sizes, or else on every common page size, as a check of the file that it came from.</summary>
    /// <returns>What was found. It works on at least one size, unless a warning says that it was not tried.</returns>
    /// <exception cref="ArgumentException">It works on none.</exception>
    /// <exception cref="NandDefinitionException">It works on none, for a reason that has a line.</exception>
    public LayoutCheck Check()
    {
        string? missing = Definition.RequiredParameters.Except(Settings.Select(it => it.Name), StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault();
        if (missing is not null)
        {
            return new([$"The layout '{Name}' was not tried on any page, since '{missing}' has no default."], LeavesDataOut: false);
        }

        LayoutRequest[] requests = [.. PageSize.Common.Select(RequestFor).Distinct()];
        LayoutRequest[] fitting = [.. requests.Where(request => Definition.Choose(request).Map is not null)];
        LayoutRequest? whole = fitting.FirstOrDefault(request => Definition.Choose(request).Map!.DataBytes == request.PageBytes);
        ChosenLayout chosen = Resolve(whole ?? fitting.FirstOrDefault() ?? requests[0]);
        if (whole is not null)
        {
            return new(chosen.Warnings, LeavesDataOut: false);
        }

        string share = $"{chosen.Layout.PageBytes} of {chosen.Layout.ChipPageBytes} bytes";
        return new([.. chosen.Warnings, $"The layout '{Name}' leaves part of every page out: it holds only {share}."], LeavesDataOut: true);
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal ChosenLayout Resolve(ChipInfo? part, int pageBytes, int spareBytes, int pagesPerBlock) =>
        Resolve(new LayoutRequest(pageBytes, spareBytes, pagesPerBlock, Settings)
        {
            IsPreferred = true,
            Need = part is null ? null : new EccNeed(part.Ecc.Strength, part.Ecc.StepBytes),
        });

    // The layout came from the parameter 'name' of LayoutCatalogue.Find, whose callers may go by that.
    private static ArgumentException WrongName(string message, string name) => new(message, nameof(name));

    private LayoutRequest RequestFor(PageSize size) =>
        new(Definition.PageBytes ?? size.Page, Definition.SpareBytes ?? size.Spare, PagesPerBlock: 64, Settings) { IsPreferred = true };

    private ChosenLayout Resolve(LayoutRequest request)
    {
        (Definitions.Maps.PageMap? map, LayoutFault? fault) = Definition.Choose(request);
        if (map is null)
        {
            throw Refusal(request, fault!);
        }

        List<string> warnings = [];
        if (Definition.Caution is { } caution)
        {
            warnings.Add(caution);
        }

        if (!Definition.IsBuiltIn && OutdatedLayouts.Describe(Definition, request, map) is { } difference)
        {
            warnings.Add($"The layout '{Name}' {difference}");
        }

        return new ChosenLayout(PageLayout.ForMap(MapDescriber.Describe(map)), warnings);
    }

    private Exception Refusal(LayoutRequest request, LayoutFault fault)
    {
        string message = $"The layout '{Name}' cannot be used on pages of {request.PageBytes}+{request.SpareBytes} bytes: {fault.Message}.";
        return fault.Place is { } place
            ? new NandDefinitionException([new(place.File, place.Line, place.Column, message)])
            : WrongName(message, Name);
    }
}
