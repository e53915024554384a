using NandGen.Detection;
using NandGen.Dumps.Opening;
using NandGen.Ecc;

namespace NandGen.Dumps.Decoding;

/// <summary>A dump's layouts, to which it adds those of blocks that detection's sample missed. One thread at a time may teach it.</summary>
internal sealed class LayoutLearner
{
    // Garbage looks the same as pages in another layout, so the searches that find nothing are rationed.
    private const int MostFailedFamilySearches = 8;
    private const int MostFailedCodeSearches = 2;
    private const int LeastPagesForCodeSearch = 4;
    private const int MostLayouts = 9;

    private readonly OpenedDump _dump;
    private readonly List<DumpWarning> _doubts = [];
    private volatile DumpLayout[] _layouts;
    private int _failedFamilySearches;
    private int _failedCodeSearches;

    public LayoutLearner(OpenedDump dump)
    {
        _dump = dump;
        IEnumerable<PageLayout> others = dump.Detection?.OtherLayouts ?? [];
        _layouts = [.. others.Prepend(dump.Format.Layout).Select(layout => new DumpLayout(layout, dump.Format))];
    }

    /// <summary>The layouts so far, the main one first. The array is replaced when one is added, and never changed.</summary>
    public DumpLayout[] Layouts => _layouts;

    /// <summary>What detection doubted of the layouts that were added.</summary>
    public IReadOnlyList<DumpWarning> Doubts => _doubts;

    /// <summary>Detects the layout of some pages of a block, as if the others were erased.</summary>
    public static LayoutDetection Detect(
        OpenedDump dump, int block, ReadOnlySpan<byte> raw, IEnumerable<int> pages, Effort effort, CancellationToken cancellation)
    {
        DumpFormat format = dump.Format;
        byte[] chosen = ErasedBytes.New(raw.Length);
        foreach (int page in pages)
        {
            raw.Slice(page * format.RawPageBytes, format.RawPageBytes).CopyTo(chosen.AsSpan(page * format.RawPageBytes));
        }

        var options = new DetectionOptions
        {
            PageBytes = format.PageBytes,
            SpareBytes = format.SpareBytes,
            FirstPage = format.FirstPage + (block * format.PagesPerBlock),
            SwappedDataWordBytes = dump.Form.SwappedDataWordBytes,
            Effort = effort,
        };
        return dump.Catalogue.Detect(new MemoryStream(chosen), options, cancellation);
    }

    /// <summary>Whether <see cref="TryLearn"/> would search.</summary>
    public bool WouldSearch(DecodedBlock block) => EffortFor(block) is not null;

    /// <summary>Looks for the layout of a block's strange pages.</summary>
    /// <returns>Whether there are more layouts, so that the block is worth decoding again.</returns>
    public bool TryLearn(DecodedBlock block, ReadOnlySpan<byte> raw, CancellationToken cancellation)
    {
        if (EffortFor(block) is not { } effort)
        {
            return false;
        }

        LayoutDetection found = Detect(_dump, block.Result.Block, raw, block.StrangePages!, effort, cancellation);
        PageLayout[] added = found.Layout is null ? [] : [.. found.OtherLayouts.Prepend(found.Layout).Where(IsNew)];
        if (added.Length == 0)
        {
            _failedFamilySearches++;
            _failedCodeSearches += effort == Effort.KnownFamilies ? 0 : 1;
            return false;
        }

        _doubts.AddRange(found.Doubts.Select(doubt => DumpWarning.Doubt(DumpWarningKind.Layout, $"Block {block.Result.Block}: {doubt}")));
        _layouts = [.. _layouts, .. added.Select(layout => new DumpLayout(layout, _dump.Format))];
        return true;
    }

    // The output has no room for a layout that holds more than the main one.
    private bool IsNew(PageLayout layout) => layout.PageBytes <= _dump.Format.Layout.PageBytes && !_layouts.Any(known =>
        known.Layout.Name == layout.Name && known.Layout.Fields.SequenceEqual(layout.Fields)
        && known.Layout.Code.Polynomial == layout.Code.Polynomial);

    private Effort? EffortFor(DecodedBlock block)
    {
        if (!_dump.LearnsLayouts || block.StrangePages is not { } strange || _layouts.Length >= MostLayouts)
        {
            return null;
        }

        bool isMostlyLost = 2 * block.Result.UncorrectablePages.Count > block.Pages - block.ErasedPages;
        if (isMostlyLost && strange.Count >= LeastPagesForCodeSearch && _failedCodeSearches < MostFailedCodeSearches)
        {
            return Effort.Brief;
        }

        return _failedFamilySearches < MostFailedFamilySearches ? Effort.KnownFamilies : null;
    }
}
