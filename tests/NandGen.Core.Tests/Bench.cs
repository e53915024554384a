namespace NandGen.Core.Tests;

[NandChip(Bench.Parallel)]
internal sealed partial class ShortParallelFlash;

[NandChip(Bench.Spi)]
internal sealed partial class ShortSpiFlash;

[NandChip("HUGE64G")]
internal sealed partial class HugeFlash;

[NandChip("ACME1G08")]
internal sealed partial class LastPageMarkedFlash;

/// <summary>A simulated chip and its driver, initialized and unlocked.</summary>
internal sealed class Bench
{
    /// <summary>Host ECC, cache program, and two marker pages.</summary>
    public const string Parallel = "SHORT-PARALLEL";

    /// <summary>On-die ECC, whose first segment holds the marker.</summary>
    public const string Spi = "SHORT-SPI";

    public const int PageBytes = 2048;
    public const int PagesPerBlock = 8;
    public const int BlockBytes = PagesPerBlock * PageBytes;

    private readonly Func<INandChip> _createDriver;

    public Bench(NandPart<IParallelNandBus> part)
    {
        var chip = new ParallelNandSimulator(part.Info);
        (Chip, _createDriver) = (chip, () => part.CreateDriver(chip));
        Flash = Reopen();
    }

    public Bench(NandPart<ISpiNandBus> part)
    {
        var chip = new SpiNandSimulator(part.Info);
        (Chip, _createDriver) = (chip, () => part.CreateDriver(chip));
        Flash = Reopen();
    }

    public static TheoryData<string> BothBuses => [Parallel, Spi];

    public NandSimulator Chip { get; }

    public INandChip Flash { get; }

    public static Bench Of(string part = Parallel) => part == Spi ? new(ShortSpiFlash.Part) : new(ShortParallelFlash.Part);

    public static byte[] RandomBytes(int count, int seed = 1)
    {
        byte[] bytes = new byte[count];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }

    public static byte[] Blank(int count) => [.. Enumerable.Repeat((byte)0xFF, count)];

    /// <summary>A new driver on the same chip, which knows nothing that is not stored in it.</summary>
    public INandChip Reopen()
    {
        INandChip flash = _createDriver();
        flash.Initialize();
        flash.UnlockAll();
        return flash;
    }

    public BlockRange Range(int firstBlock = 0, int? blockCount = null, BadBlockTable? table = null) =>
        new(Flash, firstBlock, blockCount, table);

    /// <summary>The data bytes of a page as they lie in the array.</summary>
    public byte[] Peek(int block, int page) => Chip.PeekPage(block, page)[..Flash.Info.PageBytes];

    public void FlipMarker(int block, int bit = 0) => Chip.FlipBit(block, 0, Flash.Info.BadBlockMarker.Column, bit);

    public void Spoil(int block, int page)
    {
        for (int column = 0; column < 40; column++)
        {
            Chip.FlipBit(block, page, column, bit: 0);
        }
    }
}

internal static class RangeShortcuts
{
    public static RangeReport Write(this BlockRange range, byte[] bytes, RangeWriteOptions? options = null) =>
        range.Write(new MemoryStream(bytes), options);

    public static byte[] Read(this BlockRange range, long? length, RangeReadOptions? options = null)
    {
        using var stream = new MemoryStream();
        range.Read(stream, (options ?? new()) with { Length = length });
        return stream.ToArray();
    }
}

/// <summary>Unlike <see cref="Progress{T}"/>, it is called at once.</summary>
internal sealed class Watcher(Action<BlockProgress> see) : IProgress<BlockProgress>
{
    public void Report(BlockProgress value) => see(value);
}
