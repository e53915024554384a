using NandGen.Boards;

namespace NandGen.Dumps.Images;

/// <summary>One stream and the range that it goes to.</summary>
internal sealed record WriteStep(BlockRange Range, Stream Source, RangeWriteOptions Options)
{
    /// <summary>The partition that the range is, if it is one.</summary>
    public Partition? Partition { get; init; }

    public long DataBytes => Options.HasSpare ? Source.Length / Device.RawPageBytes * Device.PageBytes : Source.Length;

    private PageDeviceInfo Device => Range.Pages.Device;

    /// <summary>Refuses all that the write would refuse before its first erase.</summary>
    public void Check(CancellationToken cancellation)
    {
        Source.Position = 0;
        Range.CheckWrite(Source, Options, cancellation);
    }
}

/// <summary>All that a write will do, and what its user should know first.</summary>
internal sealed class ImagePlan
{
    public List<WriteStep> Steps { get; } = [];

    /// <summary>What must be on the chip before any data, such as a new remapping table.</summary>
    public Action? Preparation { get; set; }

    /// <summary>The last block that the preparation erases.</summary>
    public int? LastPreparedBlock { get; set; }

    public bool MayBeRawDump { get; set; }

    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];
}
