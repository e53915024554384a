using NandGen.Ecc;

namespace NandGen.Driving.Access;

/// <summary>
/// Turns data into the driver's raw page and back. Every page that an operation encodes or decodes passes through here, whether the
/// codec, the chip or the bus's engine does the correcting.
/// </summary>
internal sealed class PageCoder
{
    private readonly PageCodec _codec;
    private readonly EngineTransfers? _engine;
    private readonly int _pagesPerBlock;

    public PageCoder(DriverPlan plan, EngineTransfers? engine)
    {
        Layout = plan.Part.Layout;
        RawPage = new byte[plan.Part.RawPageBytes];
        AllSectors = new SectorRange(0, Layout.Steps.Count);
        CorrectsOnDie = !Layout.HasHostCode;
        _engine = engine;
        _pagesPerBlock = plan.Part.PagesPerBlock;

        // With an engine the codec only moves bytes, as it does for a chip that corrects itself.
        _codec = engine is null
            ? plan.Codec
            : new PageCodec(PageLayout.ForOnDie(Layout.PageBytes, Layout.SpareBytes, Layout.Strength, Layout.Steps, Layout.Free));
    }

    public PageLayout Layout { get; }

    /// <summary>The driver's own buffer, which any access may overwrite.</summary>
    public byte[] RawPage { get; }

    public SectorRange AllSectors { get; }

    public bool CorrectsOnDie { get; }

    public bool UsesEngine => _engine is not null;

    public bool CorrectsInSoftware => !CorrectsOnDie && !UsesEngine;

    public void Encode(Place page, ReadOnlySpan<byte> data, ReadOnlySpan<byte> freeSpare = default) =>
        _codec.Encode(NumberOf(page), data, RawPage, freeSpare);

    public void EncodeSectors(SectorRange sectors, ReadOnlySpan<byte> data, ReadOnlySpan<byte> protectedSpare) =>
        _codec.EncodeSteps(sectors.First, data, RawPage, protectedSpare);

    /// <summary>Takes the data out of the page that was just fetched.</summary>
    /// <param name="page">Where it came from.</param>
    /// <param name="onDie">What the fetch returned.</param>
    /// <param name="data">Filled with the data.</param>
    /// <param name="freeSpare">Filled with the first free bytes.</param>
    public EccResult Decode(Place page, EccResult onDie, Span<byte> data, Span<byte> freeSpare = default) =>
        WithHardwareResult(_codec.Decode(NumberOf(page), RawPage, data, freeSpare), onDie, AllSectors);

    public EccResult DecodeSectors(SectorRange sectors, EccResult onDie, Span<byte> data, Span<byte> protectedSpare) =>
        WithHardwareResult(_codec.DecodeSteps(sectors.First, RawPage, data, protectedSpare), onDie, sectors);

    /// <summary>A page's number in the chip, which chooses a scrambler's seed.</summary>
    private int NumberOf(Place page) => (page.Block * _pagesPerBlock) + page.Page;

    // Where hardware corrects, the codec only says whether the bytes are erased.
    private EccResult WithHardwareResult(EccResult decoded, EccResult onDie, SectorRange sectors)
    {
        if (CorrectsOnDie)
        {
            return onDie with { IsErased = decoded.IsErased && !onDie.IsUncorrectable };
        }

        return _engine is null ? decoded : decoded.Combine(_engine.ResultOf(sectors));
    }
}
