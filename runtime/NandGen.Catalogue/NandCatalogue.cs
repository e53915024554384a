using System.Collections.Concurrent;
using NandGen.CompilerServices;
using NandGen.Definitions;
using NandGen.Definitions.Syntax;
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
    private readonly Lazy<Problem[]> _problems;
    private readonly ConcurrentDictionary<string, CataloguePart> _found = new(IgnoringCase);

    private NandCatalogue(DefinitionText[] texts, DefinitionFile[] files)
    {
        Texts = texts;
        _files = files;
        _definitions = new(files);
        _names = new(() => [.. OwnNames.Union(Definitions.Catalogue.BuiltInParts, IgnoringCase).Order(IgnoringCase)]);
        _problems = new(() => [.. _definitions.ValidateProjectFiles()]);
    }

    /// <summary>The parts that come with NandGen. A part's definition is read when the part is first asked for.</summary>
    public static NandCatalogue BuiltIn { get; } = new([], []);

    /// <summary>The names of the parts in alphabetical order, without the bases and families that they extend.</summary>
    public IReadOnlyList<string> Names => _names.Value;

    /// <summary>The definition files that were added to the built-in ones.</summary>
    public IReadOnlyList<DefinitionText> Texts { get; }

    /// <summary>The names of those files' parts, in the files' order.</summary>
    public IReadOnlyList<string> OwnNames => [.. _files.SelectMany(file => file.Parts)];

    /// <summary>Makes a catalogue of the built-in parts and those of some files, which may extend each other in any order.</summary>
    /// <remarks>A fault shows when a part that it spoils is asked for. <see cref="Validate"/> lists all of them.</remarks>
    /// <param name="texts">The files. Their parts hide built-in ones of the same name.</param>
    /// <returns>The catalogue.</returns>
    [Usage("pure")]
    public static NandCatalogue Of(IEnumerable<DefinitionText> texts)
    {
        DefinitionText[] all = [.. texts];
        return all.Length == 0 ? BuiltIn : new NandCatalogue(all, Array.ConvertAll(all, Read));
    }

    /// <summary>Makes a catalogue that also holds the parts of a definition file. They hide built-in parts of the same name.</summary>
    /// <param name="yaml">The file's text. It may extend built-in definitions and those of files added before it.</param>
    /// <param name="fileName">The name that errors give for the file. No file is opened.</param>
    /// <returns>The larger catalogue. This one stays as it is.</returns>
    /// <exception cref="NandDefinitionException">The text has faults.</exception>
    [Usage("pure")]
    public NandCatalogue With(string yaml, string fileName)
    {
        ArgumentNullException.ThrowIfNull(yaml);
        ArgumentNullException.ThrowIfNull(fileName);
        var text = new DefinitionText(fileName, yaml);
        var larger = new NandCatalogue([.. Texts, text], [.. _files, Read(text)]);
        larger.RequireValid();
        return larger;
    }

    /// <summary>Finds every error and warning of the added files, whether or not anything names their parts.</summary>
    /// <returns>The findings, in the files' order.</returns>
    [Usage("tells")]
    public IReadOnlyList<DefinitionFinding> Validate() => [.. _problems.Value.Select(problem => new DefinitionFinding(problem))];

    /// <summary>Looks a part up.</summary>
    /// <param name="name">Its name in any letter case, or an order code that names one part, such as W25N01GVZEIG.</param>
    /// <returns>Its description.</returns>
    /// <exception cref="ArgumentException">There is no such part. The message suggests names that are close.</exception>
    public ChipInfo Find(string name) => FindPart(name).Info;

    /// <summary>Looks a part up, with the warnings about its definition.</summary>
    /// <inheritdoc cref="Find"/>
    public CataloguePart FindPart(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return _found.GetOrAdd(name, _ => Accept(Resolve(name, Caller), nameof(name)));
    }

    /// <summary>Every part, in the order of <see cref="Names"/>. This reads all the definitions.</summary>
    /// <returns>The parts.</returns>
    /// <exception cref="NandDefinitionException">An added file has faults.</exception>
    public IReadOnlyList<CataloguePart> FindAll()
    {
        RequireValid();
        return [.. Names.AsParallel().AsOrdered().Select(FindPart)];
    }

    /// <summary>The name of the part that a word stands for.</summary>
    /// <param name="word">A name in any letter case, or an order code.</param>
    /// <returns>The name, or <see langword="null"/> if the word stands for no one part.</returns>
    public string? NameOf(string word)
    {
        ArgumentNullException.ThrowIfNull(word);
        return _definitions.FindPartName(word);
    }

    /// <summary>The names of the parts of one added file.</summary>
    /// <param name="fileName">The name under which it was added.</param>
    /// <returns>The names, in the file's order.</returns>
    /// <exception cref="NandDefinitionException">The file cannot be read as definitions.</exception>
    public IReadOnlyList<string> NamesIn(string fileName)
    {
        DefinitionFile[] named = [.. _files.Where(file => file.Path == fileName)];
        RefuseErrors(named.SelectMany(file => file.Problems));
        return [.. named.SelectMany(file => file.Parts)];
    }

    /// <summary>Makes the driver of a parallel part. It sends nothing until <see cref="INandChip.Initialize"/>.</summary>
    /// <param name="name">The part's name, in any letter case.</param>
    /// <param name="bus">The bus that the chip is on.</param>
    /// <returns>The driver.</returns>
    /// <exception cref="ArgumentException">There is no such part, or it needs the other kind of bus.</exception>
    [NewDriver]
    public INandChip Open(string name, IParallelNandBus bus) => FindPart(name).Open(bus);

    /// <summary>Makes the driver of an SPI part. It sends nothing until <see cref="INandChip.Initialize"/>.</summary>
    /// <inheritdoc cref="Open(string, IParallelNandBus)"/>
    [NewDriver(StartsLocked = true)]
    public INandChip Open(string name, ISpiNandBus bus) => FindPart(name).Open(bus);

    /// <summary>Finds which part is on a parallel bus. An unknown ONFI or JEDEC chip is driven by its parameter page.</summary>
    /// <param name="bus">The bus.</param>
    /// <returns>The part's driver, initialized.</returns>
    /// <exception cref="NandIdMismatchException">No chip answers, or no part agrees with its ID and its parameter page.</exception>
    /// <exception cref="NandAmbiguousIdException">The chip may be any of several parts. Open the right one by its name.</exception>
    [NewDriver(IsInitialized = true)]
    public INandChip Identify(IParallelNandBus bus)
    {
        INandChip chip = Probe(bus, NandProbe.ReadId(bus)).RequirePart().Open(bus);
        chip.Initialize();
        return chip;
    }

    /// <summary>Finds which part is on an SPI bus.</summary>
    /// <inheritdoc cref="Identify(IParallelNandBus)"/>
    [NewDriver(IsInitialized = true, StartsLocked = true)]
    public INandChip Identify(ISpiNandBus bus)
    {
        ChipIdentification found = Probe(bus, NandProbe.ReadId(bus));
        INandChip chip = found.RequirePart().Open(bus);
        chip.Initialize();
        ChipFinder.RequireAgreement(chip, found.Bytes);
        return chip;
    }

    /// <summary>Says what is on a bus, also if that is no known part, or no chip. It changes nothing on the chip.</summary>
    /// <param name="bus">The bus.</param>
    /// <param name="id">What <see cref="NandProbe"/> has read from it.</param>
    /// <returns>What the ID comes to. The parameter page tells twins apart.</returns>
    /// <exception cref="NandDefinitionException">An added file has faults.</exception>
    public ChipIdentification Probe(IParallelNandBus bus, ChipId id)
    {
        ArgumentNullException.ThrowIfNull(id);
        RequireValid();
        return new ChipFinder(this).Find(bus, id);
    }

    /// <inheritdoc cref="Probe(IParallelNandBus, ChipId)"/>
    public ChipIdentification Probe(ISpiNandBus bus, ChipId id)
    {
        ArgumentNullException.ThrowIfNull(id);
        RequireValid();
        return new ChipFinder(this).Find(bus, id);
    }

    /// <summary>Says which part some text speaks of. An unknown parallel ID gets a guess.</summary>
    /// <param name="text">
    /// An ID in hex, which may be cut short, padded or in another byte order; an order code; or a log, of which the ID, the model and the
    /// sizes count.
    /// </param>
    /// <param name="bus">The chip's bus, if it is known.</param>
    /// <returns>What it comes to.</returns>
    /// <exception cref="FormatException">The text says nothing of a chip, or is longer than 1 MiB.</exception>
    /// <exception cref="NandDefinitionException">An added file has faults.</exception>
    public ChipIdentification LookUp(string text, NandBusKind? bus = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        RequireValid();
        return new TextLookup(this, bus).Find(text);
    }

    internal static void RefuseErrors(IEnumerable<Problem> problems)
    {
        DefinitionProblem[] errors = [.. problems.Where(problem => problem.IsError).Select(error => new DefinitionFinding(error).Problem)];
        if (errors.Length > 0)
        {
            throw new NandDefinitionException(errors);
        }
    }

    internal Resolution Resolve(string name, SourcePlace askedAt) => _definitions.Resolve(name, askedAt);

    internal Resolution Resolve(NodeMap definition) => _definitions.Resolve(definition);

    internal CataloguePart Accept(Resolution resolution, string? argumentName = null)
    {
        // A file that cannot be read may have been meant to hide the built-in part.
        RefuseErrors(_files.SelectMany(file => file.Problems));
        Problem[] errors = [.. resolution.Problems.Where(problem => problem.IsError)];
        if (errors.Any(error => error.Place == Caller))
        {
            throw new ArgumentException(string.Join('\n', errors.Select(error => new DefinitionFinding(error))), argumentName);
        }

        RefuseErrors(errors);
        return new CataloguePart(this, resolution);
    }

    /// <summary>The parts whose ID can begin with two bytes. Of the built-in ones, no others are resolved.</summary>
    internal IEnumerable<CataloguePart> PartsBeginning(byte maker, byte device) => OwnNames
        .Union(Definitions.Catalogue.BuiltInPartsWithId(maker, device), IgnoringCase)
        .Order(IgnoringCase)
        .Select(FindPart)
        .Where(part => part.Info.Ids.Any(id => id.Allows([maker, device])));

    /// <summary>Of parts that match one answer, the user's hide built-in ones, unless those have a longer ID and other sizes.</summary>
    internal CataloguePart[] PreferOwn(CataloguePart[] matching)
    {
        CataloguePart[] own = [.. matching.Where(part => OwnNames.Contains(part.Name, IgnoringCase))];
        return [.. matching.Where(part => own.Contains(part) || !own.Any(mine => Hides(mine.Info, part.Info)))];
    }

    private static bool Hides(ChipInfo mine, ChipInfo builtIn)
    {
        bool hasSameSizes = mine.RawPageBytes == builtIn.RawPageBytes && mine.Blocks == builtIn.Blocks;
        return mine.Bus == builtIn.Bus && !mine.IsIdAssumed && (mine.Id.Length >= builtIn.Id.Length || hasSameSizes);
    }

    private static DefinitionFile Read(DefinitionText text) => DefinitionFile.Read(text.FileName, text.Yaml.TrimStart('\uFEFF'));

    private void RequireValid() => RefuseErrors(_problems.Value);
}
