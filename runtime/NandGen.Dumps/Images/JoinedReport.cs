namespace NandGen.Dumps.Images;

/// <summary>Makes one report, and one run of progress, of several ranges that are worked through in turn.</summary>
internal sealed class JoinedReport(long totalBytes, IProgress<BlockProgress>? progress) : IProgress<BlockProgress>
{
    private readonly List<BlockResult> _blocks = [];
    private long _doneBytes;

    public void Report(BlockProgress value) => progress?.Report(new BlockProgress(_doneBytes + value.DoneBytes, totalBytes, value.Latest));

    public void Add(RangeReport finished)
    {
        _doneBytes += finished.DataBytes;
        _blocks.AddRange(finished.Blocks);
    }

    public RangeReport Finish() => new(_doneBytes, _blocks);
}
