using NandGen.CompilerServices;

namespace NandGen;

/// <summary>
/// Finds out which chip is on a bus, with only the commands that every part takes. It resets the chip and writes no cell.
/// </summary>
[Usage("one-thread")]
public static class NandProbe
{
    private const int IdBytes = 8;
    private const byte Reset = 0xFF;
    private const byte SpiReadId = 0x9F;
    private const byte ParallelReadId = 0x90;
    private const byte ParallelReadParameterPage = 0xEC;

    // With the part unknown, so are its status bits and timings: these outlast any part's power-up, reset or page read, and any gap.
    private const int BusyNanoseconds = 12_000_000;
    private const int GapNanoseconds = 1_000;

    /// <summary>Finds which of some parts is on a parallel bus.</summary>
    /// <param name="bus">The bus.</param>
    /// <param name="parts">The <c>Part</c> of each driver that the program has.</param>
    /// <returns>The part's driver, initialized.</returns>
    /// <exception cref="NandIdMismatchException">No chip answers, or none of the parts does.</exception>
    /// <exception cref="NandAmbiguousIdException">Neither the ID nor the parameter page settles it.</exception>
    [NewDriver(IsInitialized = true)]
    public static INandChip Identify(IParallelNandBus bus, [Usage("min=1")] IReadOnlyList<NandPart<IParallelNandBus>> parts) =>
        Open(bus, ReadId(bus), parts);

    /// <summary>Finds which of some parts is on an SPI bus.</summary>
    /// <param name="bus">The bus.</param>
    /// <param name="parts">The <c>Part</c> of each driver that the program has.</param>
    /// <returns>The part's driver, initialized.</returns>
    /// <exception cref="NandIdMismatchException">No chip answers, or none of the parts does.</exception>
    /// <exception cref="NandAmbiguousIdException">Neither the ID nor the parameter page settles it.</exception>
    [NewDriver(IsInitialized = true, StartsLocked = true)]
    public static INandChip Identify(ISpiNandBus bus, [Usage("min=1")] IReadOnlyList<NandPart<ISpiNandBus>> parts) =>
        Open(bus, ReadId(bus), parts);

    /// <inheritdoc cref="Identify(IParallelNandBus, IReadOnlyList{NandPart{IParallelNandBus}})"/>
    [NewDriver(IsInitialized = true)]
    public static INandChip Identify(IParallelNandBus bus, [Usage("min=1")] params NandPart<IParallelNandBus>[] parts) =>
        Open(bus, ReadId(bus), parts);

    /// <inheritdoc cref="Identify(ISpiNandBus, IReadOnlyList{NandPart{ISpiNandBus}})"/>
    [NewDriver(IsInitialized = true, StartsLocked = true)]
    public static INandChip Identify(ISpiNandBus bus, [Usage("min=1")] params NandPart<ISpiNandBus>[] parts) =>
        Open(bus, ReadId(bus), parts);

    /// <summary>Finds which of some parts has given an ID. Where several have it, the chip's parameter page is read and decides.</summary>
    /// <typeparam name="TBus">The kind of bus.</typeparam>
    /// <param name="bus">The bus.</param>
    /// <param name="id">The ID that was read from it.</param>
    /// <param name="parts">The parts that might be there.</param>
    /// <returns>The part.</returns>
    /// <exception cref="NandIdMismatchException">No chip answers, or none of the parts does.</exception>
    /// <exception cref="NandAmbiguousIdException">Neither the ID nor the page settles it.</exception>
    public static NandPart<TBus> Choose<TBus>(TBus bus, ChipId id, [Usage("min=1")] IReadOnlyList<NandPart<TBus>> parts)
        where TBus : class
    {
        ArgumentNullException.ThrowIfNull(id);
        ArgumentNullException.ThrowIfNull(parts);
        ArgumentOutOfRangeException.ThrowIfZero(parts.Count, nameof(parts));
        Dictionary<string, NandPart<TBus>> known = parts.DistinctBy(part => part.Info.Name).ToDictionary(part => part.Info.Name);
        IdMatch match = id.Match(known.Values.Select(part => IdCandidate.From(part.Info)));
        var context = new NandContext(nameof(NandProbe), nameof(Identify));
        if (match.Choices.Count == 0)
        {
            string expected = known.Count > 3 ? $"any of the {known.Count} parts" : string.Join(" or ", known.Keys);
            throw new NandIdMismatchException(context, id.Bytes, $"that of {expected}");
        }

        NandPart<TBus>[] twins = [.. match.Choices.Concat(match.Lookalikes).Select(choice => known[choice.Name])];
        return (twins.Length > 1 ? Twins.Settle(bus, twins) : null)
            ?? known[(match.Candidate ?? throw new NandAmbiguousIdException(context, match)).Name];
    }

    /// <summary>Resets a parallel chip and reads eight bytes of its ID.</summary>
    /// <param name="bus">The bus.</param>
    /// <returns>The answer.</returns>
    public static ChipId ReadId(IParallelNandBus bus)
    {
        ResetChip(bus);
        return new ChipId([(IdFraming.Address, Ask(bus, ParallelReadId, 0x00, GapNanoseconds, IdBytes))]);
    }

    /// <summary>Resets an SPI chip and reads eight bytes of its ID in each framing.</summary>
    /// <param name="bus">The bus.</param>
    /// <returns>The answers.</returns>
    public static ChipId ReadId(ISpiNandBus bus)
    {
        ArgumentNullException.ThrowIfNull(bus);
        bus.Delay(BusyNanoseconds);
        bus.Execute(new SpiOperation(Reset), [], []);
        bus.Delay(BusyNanoseconds);
        return new ChipId(
        [
            (IdFraming.None, Read(new SpiOperation(SpiReadId))),
            (IdFraming.Address, Read(new SpiOperation(SpiReadId, AddressBytes: 1))),
            (IdFraming.Dummy, Read(new SpiOperation(SpiReadId, DummyCycles: 8))),
        ]);

        byte[] Read(SpiOperation operation)
        {
            byte[] answer = new byte[Math.Min(IdBytes, bus.MaxDataBytes)];
            bus.Execute(operation, [], answer);
            bus.Delay(GapNanoseconds);
            return answer;
        }
    }

    /// <summary>Resets a parallel chip that has no definition yet, and reads its ONFI or else its JEDEC parameter page.</summary>
    /// <param name="bus">The bus.</param>
    /// <returns>The page, or <see langword="null"/> if the chip claims neither standard.</returns>
    /// <exception cref="InvalidDataException">The chip claims a page, but every copy is damaged.</exception>
    public static ParameterPage? ReadParameterPage(IParallelNandBus bus)
    {
        ResetChip(bus);
        if (Claims(0x20, "ONFI"u8))
        {
            return Read(0x00, ParameterPageLayout.Onfi);
        }

        return Claims(0x40, "JEDEC"u8) ? Read(0x40, ParameterPageLayout.Jedec) : null;

        bool Claims(byte address, ReadOnlySpan<byte> name) =>
            name.SequenceEqual(Ask(bus, ParallelReadId, address, GapNanoseconds, name.Length));

        ParameterPage Read(byte address, ParameterPageLayout layout)
        {
            int usualBytes = RedundantCopies.UsualCount * layout.Length;
            ParameterPage page = ReadFirst(usualBytes);
            return page.BytesWithExtendedPage > usualBytes ? ReadFirst(page.BytesWithExtendedPage) : page;

            ParameterPage ReadFirst(int bytes) => ParameterPage.Parse(Ask(bus, ParallelReadParameterPage, address, BusyNanoseconds, bytes));
        }
    }

    private static void ResetChip(IParallelNandBus bus)
    {
        ArgumentNullException.ThrowIfNull(bus);
        bus.Delay(BusyNanoseconds);
        bus.Command(Reset);
        bus.Delay(BusyNanoseconds);
    }

    private static byte[] Ask(IParallelNandBus bus, byte opcode, byte address, int waitNanoseconds, int bytes)
    {
        byte[] answer = new byte[bytes];
        bus.Command(opcode);
        bus.Address([address]);
        bus.Delay(waitNanoseconds);
        bus.Read(answer, DataWidth.Byte);
        bus.Delay(GapNanoseconds);
        return answer;
    }

    private static INandChip Open<TBus>(TBus bus, ChipId id, IReadOnlyList<NandPart<TBus>> parts)
        where TBus : class
    {
        INandChip chip = Choose(bus, id, parts).CreateDriver(bus);
        chip.Initialize();
        return chip;
    }
}
