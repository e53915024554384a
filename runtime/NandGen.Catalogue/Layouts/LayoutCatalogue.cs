using NandGen.CompilerServices;
using NandGen.Definitions.Layouts;
using NandGen.Detection;
using NandGen.Ecc;

namespace NandGen;

/// <summary>How far a family of layouts is confirmed.</summary>
public enum LayoutConfirmation
{
    /// <summary>It was read from a driver or a manual, and compared with nothing.</summary>
    Unconfirmed,

    /// <summary>It agrees with a tool that was made elsewhere.</summary>
    OutsideTool,

    /// <summary>It agrees with bytes that a real controller wrote.</summary>
    Hardware,
}

/// <summary>A controller's way of laying pages out, for any page size, spare size and choice of its parameters.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Summary">The controllers that use it.</param>
/// <param name="Parameters">The names of its parameters.</param>
/// <param name="Confirmation">How far it is confirmed.</param>
/// <param name="Source">Where its facts come from, and which of them are not confirmed.</param>
public sealed record LayoutFamilyInfo(
    string Name, string Summary, IReadOnlyList<string> Parameters, LayoutConfirmation Confirmation, string Source)
{
    /// <summary>The page size, if the family is for one only.</summary>
    public int? PageBytes { get; init; }

    /// <summary>The spare size, if the family is for one only.</summary>
    public int? SpareBytes { get; init; }
}

/// <summary>Controllers' page layouts, by name or from a dump. It is immutable and thread-safe.</summary>
public sealed class LayoutCatalogue
{
    private static readonly StringComparer IgnoringCase = StringComparer.OrdinalIgnoreCase;

    private readonly LayoutFamily[] _own;

    private LayoutCatalogue(LayoutFamily[] own) => _own = own;

    /// <summary>The layouts that come with NandGen.</summary>
    public static LayoutCatalogue BuiltIn { get; } = new([]);

    /// <summary>The families: those that were added, the latest file's first, and then the built-in ones.</summary>
    public IReadOnlyList<LayoutFamilyInfo> Families => [.. All.Select(Describe)];

    /// <summary>The families that <see cref="With"/> added, the latest file's first.</summary>
    public IReadOnlyList<LayoutFamilyInfo> AddedFamilies => [.. _own.Select(Describe)];

    private IEnumerable<string> Names => _own.Select(family => family.Name).Union(LayoutFile.BuiltInNames, IgnoringCase);

    private IEnumerable<LayoutFamily> All => Names.Select(FamilyOf);

    /// <summary>Writes a page map as the text of a layout file, which <see cref="With"/> reads back to the same map.</summary>
    /// <param name="map">The map.</param>
    /// <param name="name">The name that the file gives it.</param>
    /// <returns>The YAML.</returns>
    public static string ToYaml(PageMap map, string name = "detected")
    {
        ArgumentNullException.ThrowIfNull(map);
        ArgumentNullException.ThrowIfNull(name);
        return LayoutYaml.Write(map, name);
    }

    /// <summary>Makes a catalogue that also holds the layouts of a file. They hide others of the same name.</summary>
    /// <param name="yaml">The file's text.</param>
    /// <param name="fileName">The name that errors give for the file. No file is opened.</param>
    /// <returns>The larger catalogue. This one stays as it is.</returns>
    /// <exception cref="NandDefinitionException">The text has faults.</exception>
    [Usage("pure")]
    public LayoutCatalogue With(string yaml, string fileName)
    {
        ArgumentNullException.ThrowIfNull(yaml);
        ArgumentNullException.ThrowIfNull(fileName);
        LayoutFile file = LayoutFile.Read(fileName, yaml.TrimStart('\uFEFF'));
        NandCatalogue.RefuseErrors(file.Problems);
        return new LayoutCatalogue([.. file.Families, .. _own]);
    }

    /// <summary>Makes a family's layout for a chip.</summary>
    /// <param name="name">The family, and any parameters, as in <c>name:strength=8,step=512</c>. The others take their defaults.</param>
    /// <param name="pageBytes">The bytes in the chip's page, without the spare.</param>
    /// <param name="spareBytes">The spare bytes in the chip's page.</param>
    /// <param name="pagesPerBlock">The pages in a block, on which some scramblers depend.</param>
    /// <returns>The layout. Its <see cref="PageLayout.Name"/> gives every parameter.</returns>
    /// <exception cref="ArgumentException">There is no such family or parameter, or the layout does not fit the page.</exception>
    /// <exception cref="NandDefinitionException">A layout that was added does not fit the page, for a reason that has a line.</exception>
    public PageLayout Find(string name, int pageBytes, int spareBytes, int pagesPerBlock = 64) =>
        Choose(name).For(pageBytes, spareBytes, pagesPerBlock);

    /// <summary>Looks a family up, for a chip that is not yet known.</summary>
    /// <param name="name">The family, and any parameters, as in <c>name:strength=8,step=512</c>.</param>
    /// <returns>The family with those parameters.</returns>
    /// <exception cref="ArgumentException">There is no such family or parameter.</exception>
    public NamedLayout Choose(string name)
    {
        (LayoutFamily family, IReadOnlyList<LayoutSetting> settings) = Resolve(name);
        return new NamedLayout(this, family, settings);
    }

    /// <summary>Finds a raw dump's page size and layout: among the families, or else by recovering an unknown BCH code.</summary>
    /// <param name="dump">The dump, from its current position. It must be seekable, and is left where it was.</param>
    /// <param name="options">What is already known.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <returns>What the data proves, and what it leaves open.</returns>
    /// <exception cref="ArgumentException">The stream cannot seek, or the options name no family or impossible sizes.</exception>
    public LayoutDetection Detect(
        [Usage("source seeks")] Stream dump, DetectionOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(dump);
        options ??= new DetectionOptions();
        if (!dump.CanSeek)
        {
            throw new ArgumentException("Detection reads samples from all over a dump, so its stream must be seekable.", nameof(dump));
        }

        if (options.PageBytes is < 256 or > MapCheck.MaxAreaBytes || options.SpareBytes is < 0 or > MapCheck.MaxAreaBytes
            || options.FirstPage < 0)
        {
            throw new ArgumentException(
                "A page has 256 to 65536 data bytes, at most as many spare bytes, and a number from 0.", nameof(options));
        }

        NamedLayout[] families = options.Layout is null ? [.. Names.Select(Choose)] : [Choose(options.Layout)];
        return Detector.Detect(dump, families, options, cancellation);
    }

    internal (LayoutFamily Family, IReadOnlyList<LayoutSetting> Settings) Resolve(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        try
        {
            var parsed = LayoutName.Parse(name);
            LayoutFamily family = FamilyOf(parsed.Family);
            return family.Refuse(parsed.Settings) is { } fault
                ? throw new ArgumentException($"The layout '{name}' cannot be used: {fault.Message}.", nameof(name))
                : (family, parsed.Settings);
        }
        catch (FormatException failure)
        {
            throw new ArgumentException(failure.Message, nameof(name), failure);
        }
    }

    internal static LayoutFamilyInfo Describe(LayoutFamily family) =>
        new(family.Name, family.Summary, family.Parameters, (LayoutConfirmation)family.Confirmation, family.Source)
        {
            PageBytes = family.PageBytes,
            SpareBytes = family.SpareBytes,
        };

    private LayoutFamily FamilyOf(string name) => _own.FirstOrDefault(family => IgnoringCase.Equals(family.Name, name))
        ?? LayoutFile.BuiltIn(name)
        ?? throw new ArgumentException($"There is no layout '{name}'. {LayoutFile.Suggest(name, [.. Names])}", nameof(name));
}
