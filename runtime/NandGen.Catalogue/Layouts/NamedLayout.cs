using NandGen.Definitions.Layouts;
using NandGen.Describing;
using NandGen.Ecc;

namespace NandGen;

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
    public PageLayout For(int pageBytes, int spareBytes, int pagesPerBlock)
    {
        (Definitions.Maps.PageMap? map, LayoutFault? fault) = Definition.Choose(pageBytes, spareBytes, pagesPerBlock, Settings);
        if (map is not null)
        {
            return PageLayout.ForMap(MapDescriber.Describe(map));
        }

        string message = $"The layout '{Name}' cannot be used on pages of {pageBytes}+{spareBytes} bytes: {fault!.Message}.";
        if (fault.Place is { } place)
        {
            throw new NandDefinitionException([new(place.File, place.Line, place.Column, message)]);
        }

        throw new ArgumentException(message);
    }

    /// <inheritdoc/>
    public override string ToString() => Name;
}
