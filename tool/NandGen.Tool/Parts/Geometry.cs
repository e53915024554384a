namespace NandGen.Tool.Parts;

/// <summary>A chip's sizes in a report.</summary>
internal sealed record Geometry(
    int PageBytes, int SpareBytes, int PagesPerBlock, int Blocks, int Planes, int Dies, int Targets, int BusWidth)
{
    public long CapacityBytes => (long)Blocks * PagesPerBlock * PageBytes;

    public static Geometry Of(ChipInfo part) =>
        new(part.PageBytes, part.SpareBytes, part.PagesPerBlock, part.Blocks, part.Planes, part.Dies, part.Targets, part.BusWidth);

    public override string ToString() =>
        $"{Numbers.Bytes(CapacityBytes)}: {Blocks} blocks of {PagesPerBlock} pages of {PageBytes}+{SpareBytes} bytes"
        + (Planes > 1 ? $", {Planes} planes" : "")
        + (Dies * Targets > 1 ? $", {Dies * Targets} dies" : "");
}
