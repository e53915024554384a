using System.Collections.Concurrent;
using NandGen.Definitions;
using NandGen.Describing;
using NandGen.Driving;
using NandGen.Identifying;

namespace NandGen;

/// <summary>The parts that a program can open at run time, with no generated driver. It is immutable and thread-safe.</summary>
public sealed class NandCatalogue
{
    private static readonly StringComparer IgnoringCase = StringComparer.OrdinalIgnoreCase;
    private static readonly SourcePlace Caller = new("", 1, 1, 1, 1);

    private readonly DefinitionFile[] _files;
    private readonly Definitions.Catalogue _definitions;
    private readonly Lazy<IReadOnlyList<string>> _names;
    private readonly ConcurrentDictionary<string, ChipInfo> _found = new(IgnoringCase);

    internal NandCatalogue(DefinitionFile[] files)
    {
        _files = files;
        _definitions = new(files);
        _names = new(() =>
            [.. files.SelectMany(file => file.Parts).Union(Definitions.Catalogue.BuiltInParts, IgnoringCase).Order(IgnoringCase)]);
    }

    /// <summary>The parts that come with NandGen. A part's definition is read when the part is first asked for.</summary>
    public static NandCatalogue BuiltIn { get; } = new([]);

    /// <summary>The names of the parts in alphabetical order, without the bases and families that they extend.</summary>
    public IReadOnlyList<string> Names => _names.Value;

    /// <summary>Makes a catalogue that also holds the parts of a definition file. They hide built-in parts of the same name.</summary>
    /// <param name="yaml">The file's text. It may extend built-in definitions and those of files added before it.</param>
    /// <param name="fileName">The name that errors give for the file. No file is opened.</param>
    /// <returns>The larger catalogue. This one stays as it is.</returns>
    /// <exception cref="NandDefinitionException">The text has faults.</exception>
    public NandCatalogue With(string yaml, string fileName)
    {
        ArgumentNullException.ThrowIfNull(yaml);
        ArgumentNullException.ThrowIfNull(fileName);
        var larger = new NandCatalogue([.. _files, DefinitionFile.Read(fileName, yaml.TrimStart('\uFEFF'))]);
        RefuseErrors(larger._definitions.ValidateProjectFiles());
        return larger;
    }

    /// <summary>Looks a part up.</summary>
    /// <param name="name">Its name, in any letter case.</param>
    /// <returns>Its description.</returns>
    /// <exception cref="ArgumentException">There is no such part. The message suggests names that are close.</exception>
    public ChipInfo Find(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return _found.GetOrAdd(name, Resolve);
    }

    /// <summary>Makes the driver of a parallel part. It sends nothing until <see cref="INandChip.Initialize"/>.</summary>
    /// <param name="name">The part's name, in any letter case.</param>
    /// <param name="bus">The bus that the chip is on.</param>
    /// <returns>The driver.</returns>
    /// <exception cref="ArgumentException">There is no such part, or it needs the other kind of bus.</exception>
    public INandChip Open(string name, IParallelNandBus bus) => Drive(Find(name), bus);

    /// <summary>Makes the driver of an SPI part. It sends nothing until <see cref="INandChip.Initialize"/>.</summary>
    /// <inheritdoc cref="Open(string, IParallelNandBus)"/>
    public INandChip Open(string name, ISpiNandBus bus) => Drive(Find(name), bus);

    /// <summary>Finds which part is on a parallel bus. An unknown ONFI or JEDEC chip is driven by its parameter page.</summary>
    /// <param name="bus">The bus.</param>
    /// <returns>The part's driver, initialized.</returns>
    /// <exception cref="NandIdMismatchException">No chip answers, or no part agrees with its ID and its parameter page.</exception>
    /// <exception cref="NandAmbiguousIdException">The chip may be any of several parts. Open the right one by its name.</exception>
    public INandChip Identify(IParallelNandBus bus)
    {
        INandChip chip = Drive(new ChipFinder(this).Find(bus, NandProbe.ReadId(bus)).RequirePart(), bus);
        chip.Initialize();
        return chip;
    }

    /// <summary>Finds which part is on an SPI bus.</summary>
    /// <inheritdoc cref="Identify(IParallelNandBus)"/>
    public INandChip Identify(ISpiNandBus bus)
    {
        Finding finding = new ChipFinder(this).Find(bus, NandProbe.ReadId(bus));
        INandChip chip = Drive(finding.RequirePart(), bus);
        chip.Initialize();
        ChipFinder.RequireAgreement(chip, finding.Id);
        return chip;
    }

    /// <summary>The parts whose ID can begin with two bytes. Of the built-in ones, no others are resolved.</summary>
    internal IEnumerable<ChipInfo> PartsBeginning(byte maker, byte device) => _files
        .SelectMany(file => file.Parts)
        .Union(Definitions.Catalogue.BuiltInPartsWithId(maker, device), IgnoringCase)
        .Order(IgnoringCase)
        .Select(Find)
        .Where(part => part.Ids.Any(id => id.Allows([maker, device])));

    /// <summary>Of parts that match one answer, the user's hide built-in ones, unless those have a longer ID and other sizes.</summary>
    internal ChipInfo[] PreferOwn(ChipInfo[] matching)
    {
        ChipInfo[] own = [.. matching.Where(part => _files.Any(file => file.Parts.Contains(part.Name, IgnoringCase)))];
        return [.. matching.Where(part => own.Contains(part) || !own.Any(mine => Hides(mine, part)))];

        static bool Hides(ChipInfo mine, ChipInfo builtIn) => mine.Bus == builtIn.Bus && !mine.IsIdAssumed
            && (mine.Id.Length >= builtIn.Id.Length || (mine.RawPageBytes, mine.Blocks) == (builtIn.RawPageBytes, builtIn.Blocks));
    }

    internal static INandChip Drive(ChipInfo part, IParallelNandBus bus) => part.Bus == NandBusKind.Parallel
        ? new ChipDriver(new ParallelSteps(part, bus))
        : throw new ArgumentException($"{part.Name} is an SPI part, but this programmer has a parallel bus.", nameof(bus));

    internal static INandChip Drive(ChipInfo part, ISpiNandBus bus) => part.Bus == NandBusKind.Spi
        ? new ChipDriver(new SpiSteps(part, bus))
        : throw new ArgumentException($"{part.Name} is a parallel part, but this programmer has an SPI bus.", nameof(bus));

    internal Resolution Resolve(string name, SourcePlace place) => _definitions.Resolve(name, place);

    internal static void RefuseErrors(IEnumerable<Problem> problems)
    {
        DefinitionProblem[] errors =
        [
            .. problems.Where(problem => problem.IsError)
                .Select(error => new DefinitionProblem(error.Place.File, error.Place.Line, error.Place.Column, error.Message)),
        ];
        if (errors.Length > 0)
        {
            throw new NandDefinitionException(errors);
        }
    }

    private ChipInfo Resolve(string name)
    {
        Resolution resolution = _definitions.Resolve(name, Caller);
        if (resolution.Problems.FirstOrDefault(problem => problem.Place == Caller) is { } unknown)
        {
            throw new ArgumentException(unknown.Message, nameof(name));
        }

        RefuseErrors(resolution.Problems);
        return ChipDescriber.Describe(resolution.Chip!);
    }
}
