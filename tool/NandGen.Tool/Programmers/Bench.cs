using NandGen.Hardware;
using NandGen.Simulation;

namespace NandGen.Tool.Programmers;

/// <summary>A programmer with a chip on it, and the questions that must be settled before the chip is used.</summary>
internal sealed class Bench(Call call, Programmer programmer, Part? named, Func<NandCatalogue> loadCatalogue)
{
    private ChipId? _id;

    public Part? Named => named;

    /// <summary>The board's ECC, which the driver is to use in place of the part's own.</summary>
    public BoardEcc Ecc { get; set; } = new();

    /// <summary>The partition, if Linux drives the chip. There is then no bus, no ID and no driver of ours.</summary>
    public MtdDevice? Kernel => programmer.Kernel;

    /// <summary>The driver behind the device that <see cref="OpenDevice"/> gave, unless Linux drives the chip.</summary>
    public INandChip? Chip { get; private set; }

    /// <summary>What the chip's ID says, among all known parts.</summary>
    public ChipIdentification Identification => field ??= Identify(loadCatalogue());

    /// <summary>The chip's ID. The first call resets the chip.</summary>
    public ChipId ReadId() =>
        _id ??= programmer.Bus is ISpiNandBus spi ? NandProbe.ReadId(spi) : NandProbe.ReadId((IParallelNandBus)programmer.Bus);

    /// <summary>The pages of the chip or the partition, on any programmer.</summary>
    public IPageDevice OpenDevice(bool checksParameterPage = true)
    {
        if (Kernel is not null)
        {
            return Ecc.IsEmpty ? Kernel : throw new UsageException("--layout and --ecc mean nothing with mtd:, where Linux does the ECC.");
        }

        Chip = checksParameterPage ? StartChecked() : Start();
        return Chip.AsPageDevice();
    }

    /// <summary>Refuses a partition that Linux would not let us change. A chip on a bus shows that only when it is tried.</summary>
    public void RequireWritable() => Kernel?.RequireWritable();

    /// <summary>The initialized driver of the part that was named, or else of the one that the ID settles on.</summary>
    public INandChip Start()
    {
        Part part = named ?? Identification.Part ?? throw new ProblemException(Identification + Identification.Verdict switch
        {
            IdVerdict.Unknown => " 'nandgen probe --yaml' may give a definition to pass as --chip.",
            IdVerdict.Candidates => " Name the one that is fitted with --chip.",
            _ => "",
        });
        if (named is null && Identification.Verdict == IdVerdict.ParameterPage)
        {
            call.Terminal.Warn($"{Identification} It is driven as that page describes it, which 'nandgen probe --yaml' shows.");
        }

        WarnOfLowVoltage(part.Info);
        if (!Ecc.IsEmpty)
        {
            part = part.With(Ecc);
            call.Terminal.Warn(part.Warnings.Select(warning => warning.ToString()));
            call.Terminal.Note($"The layout is {part.Info.Layout.Description}.");
        }

        return Start(part);
    }

    /// <summary>As <see cref="Start()"/>, but only if the chip's parameter page does not contradict the definition's geometry.</summary>
    public INandChip StartChecked()
    {
        INandChip chip = Start();
        IEnumerable<ParameterPageDifference> differences = ReadParameterPage(chip)?.CompareWith(chip.Info) ?? [];
        if (string.Join("; ", differences.Where(difference => difference.IsGeometry)) is { Length: > 0 } sizes)
        {
            throw new ProblemException(
                $"The chip's parameter page disagrees with the definition of {chip.Info.Name}. {sizes}. "
                + "Nothing was read or changed. Name the part that is fitted, or correct the definition.");
        }

        return chip;
    }

    /// <summary>The chip's parameter page, even if its definition knows of none, or it has no definition.</summary>
    public ParameterPage? ReadParameterPage(INandChip? chip)
    {
        ParameterPage? page = null;
        try
        {
            if (chip?.Info.ParameterPage is not null)
            {
                return chip.ReadParameterPage();
            }

            page = ReadUndefinedPage();
        }
        catch (Exception failure) when (failure is NandUncorrectableException or InvalidDataException)
        {
            if (chip?.Info.IsIdAssumed == true)
            {
                throw new ProblemException(
                    $"The ID of {chip.Info.Name} is only assumed, and the parameter page cannot vouch for the chip: {failure.Message}");
            }

            call.Terminal.Warn($"The parameter page cannot be read, so only the ID vouches for the part: {failure.Message}");
        }

        // The chip was used behind its driver's back.
        chip?.Initialize();
        return page;
    }

    private ParameterPage? ReadUndefinedPage()
    {
        if (programmer.Bus is not ISpiNandBus)
        {
            return NandProbe.ReadParameterPage((IParallelNandBus)programmer.Bus);
        }

        // SPI parts keep the page in different places, so it takes a built-in part of the same ID to find it.
        Part? twin = named?.Catalogue.Texts.Count > 0 ? Identify(NandCatalogue.BuiltIn).Part : null;
        return twin?.Info.ParameterPage is null ? null : Start(twin).ReadParameterPage();
    }

    // No programmer can tell its voltage, and hardly any works at 1.8 V without an adapter.
    private void WarnOfLowVoltage(ChipInfo part)
    {
        if (!programmer.IsSimulated && part.Supply is { MaxVolts: < 3 } supply)
        {
            call.Terminal.Warn($"{part.Name} works at {supply.MinVolts} to {supply.MaxVolts} V, and most programmers drive 3.3 V. "
                + "Without a 1.8 V adapter, stop now: the chip can be damaged, and writes may not hold.");
        }
    }

    private ChipIdentification Identify(NandCatalogue catalogue) =>
        programmer.Bus is ISpiNandBus spi ? catalogue.Probe(spi, ReadId()) : catalogue.Probe((IParallelNandBus)programmer.Bus, ReadId());

    private INandChip Start(Part part)
    {
        INandChip chip = Programmer.Drive(part, programmer.Bus);
        call.Cancellation.ThrowIfCancellationRequested();

        // A driver keeps its own part's times, and the chip may be a slower one. The probe waits long enough for any.
        ChipId id = ReadId();
        bool isAnotherPart = !chip.Info.IsIdAssumed && id.Match([IdCandidate.From(chip.Info)]).Choices.Count == 0;
        try
        {
            chip.Initialize();
            return chip;
        }
        catch (Exception failure) when (isAnotherPart && failure is NandTimeoutException or NandRuleViolationException)
        {
            // The driver stumbled over another part's timing before it came to the ID, which is the real cause.
            throw new NandIdMismatchException(new NandContext(part.Name, nameof(chip.Initialize)), id.Bytes, chip.Info.Ids[0].ToString());
        }
    }
}
