using NandGen.Detection;
using NandGen.Dumps.Opening;
using NandGen.Ecc;

namespace NandGen.Dumps.Decoding;

/// <summary>Notices, as early as it can, that most written pages fail in a layout that was given. Wear does not do that.</summary>
internal sealed class WrongLayoutWatch(OpenedDump dump, Action<DumpWarning> warn, CancellationToken cancellation)
{
    private const int EnoughPages = 16;
    private const int EnoughAtTheEnd = 2;

    private long _written;
    private long _failed;
    private bool _hasWarned;
    private FailedPages? _sample;

    public void Add(DecodedBlock block, ReadOnlySpan<byte> raw)
    {
        if (_hasWarned || dump.Detection?.Layout is not null || block.IsZeroed)
        {
            return;
        }

        IReadOnlyList<int> lost = block.Result.UncorrectablePages;
        int failed = lost.Count - block.DisputedPages - block.ConstantPages;
        _written += block.Pages - block.ErasedPages;
        _failed += failed;
        if (failed > (_sample?.Pages.Count ?? 0))
        {
            _sample = new FailedPages(block.Result.Block, raw.ToArray(), lost);
        }

        WarnIfDue(EnoughPages);
    }

    public void Finish() => WarnIfDue(EnoughAtTheEnd);

    private static bool HoldSameSectors(PageLayout one, PageLayout other) => one.Steps.Count == other.Steps.Count
        && one.Steps.Zip(other.Steps).All(pair => pair.First.Data.Columns().SequenceEqual(pair.Second.Data.Columns())
            && pair.First.Parity.Columns().SequenceEqual(pair.Second.Parity.Columns()) && pair.Second.ProtectedSpare.Count == 0);

    private void WarnIfDue(int enough)
    {
        if (_hasWarned || _failed < enough || 2 * _failed <= _written)
        {
            return;
        }

        _hasWarned = true;
        string finding = $"{_failed} of the first {_written} written pages cannot be corrected, so the ECC layout is probably wrong.";
        warn(DumpWarning.Doubt(DumpWarningKind.WrongLayout, finding) with { Suggestion = Suggest(_sample!) });
    }

    private PageLayout? Suggest(FailedPages sample)
    {
        PageLayout? found = LayoutLearner.Detect(dump, sample.Block, sample.Raw, sample.Pages, Effort.Brief, cancellation).Layout;
        if (found is null || found.Name == dump.Format.Layout.Name)
        {
            return null;
        }

        // The user is answered in the terms that they used: a code and its placement, if those can say it.
        return dump.Format.Layout is { Name: null, HostEcc: { } given } ? AsHostEcc(found, given) ?? found : found;
    }

    private PageLayout? AsHostEcc(PageLayout found, HostEcc given)
    {
        SectorCode code = found.Code;
        var ecc = new HostEcc
        {
            Algorithm = code.Algorithm,
            Strength = code.Strength,
            StepBytes = found.StepBytes,
            SwapBits = code.BitOrder == BitOrder.LowestFirst,
            SmartMediaOrder = code.IsReversed,
            IsMasked = code.IsMasked || code.Algorithm == EccAlgorithm.Hamming,
            MarkerOffset = given.MarkerOffset,
            MarkerBytes = given.MarkerBytes,
        };
        return Enum.GetValues<ParityPlacement>().Select(placement => TryLayout(ecc with { Placement = placement }))
            .FirstOrDefault(layout => layout is not null && HoldSameSectors(layout, found) && EncodeAlike(layout, found));
    }

    private static bool EncodeAlike(PageLayout one, PageLayout other)
    {
        byte[] data = [.. Enumerable.Range(0, one.PageBytes).Select(index => (byte)(index * index % 251))];
        byte[] raw = new byte[one.RawPageBytes];
        new PageCodec(other).Encode(0, data, raw);
        return new PageCodec(one).Decode(raw, data) is { IsUncorrectable: false, BitFlips: 0 };
    }

    private PageLayout? TryLayout(HostEcc ecc)
    {
        try
        {
            return PageLayout.ForHost(dump.Format.PageBytes, dump.Format.SpareBytes, ecc);
        }
        catch (ArgumentException)
        {
            // The code is none that the host computes, or its parity does not fit so.
            return null;
        }
    }

    private sealed record FailedPages(int Block, byte[] Raw, IReadOnlyList<int> Pages);
}
