using System.Globalization;
using NandGen.Storage;

namespace NandGen.Tool.Commands;

/// <summary>A volume's size and health.</summary>
internal sealed partial record VolumeReport(
    string Part, int FirstBlock, int BlockCount, int SectorBytes, long SectorCount,
    long UsedSectors, int[] BadBlocks, int SpareBlocks, bool IsWornOut, int MinErases, double MeanErases, int MaxErases,
    long CorrectedReads, int MaxBitFlips, long RewrittenSectors, long FailedReads, int LostRecords, int[] UnreadableSectors)
{
    public static VolumeReport Of(string part, int firstBlock, int blockCount, NandVolume volume)
    {
        NandVolumeHealth health = volume.GetHealth();
        return new VolumeReport(
            part, firstBlock, blockCount, volume.SectorBytes, volume.SectorCount,
            health.UsedSectors, [.. health.BadBlocks], health.SpareBlocks, health.IsWornOut,
            health.MinErases, health.MeanErases, health.MaxErases,
            health.CorrectedReads, health.MaxBitFlips, health.RewrittenSectors, health.FailedReads,
            health.LostRecords, []);
    }

    public void Print(Call call, string summary, PageDeviceInfo chip) =>
        call.Terminal.Report(() => [Json.Section(this, VolumeJson.Default)], () =>
        {
            string erases = string.Create(CultureInfo.InvariantCulture, $"{MinErases} to {MaxErases}, {MeanErases:F1} in the mean");
            call.Terminal.Line(summary);
            call.Terminal.Facts(
                ("Blocks", $"{FirstBlock}-{FirstBlock + BlockCount - 1} of {Part}"),
                ("Sectors", $"{SectorCount} of {SectorBytes} bytes, {UsedSectors} in use"),
                ("Erases", chip.Part?.Endurance is int rated ? $"{erases}, of {rated} rated" : erases),
                ("Bad blocks", BadBlocks.Length == 0 ? "none" : Numbers.Runs(BadBlocks)),
                ("Spare blocks", IsWornOut ? "none, and one more has failed: the volume is read-only" : $"{SpareBlocks}"),
                ("Corrected reads", $"{CorrectedReads}, with at most {MaxBitFlips} flips in an ECC sector"),
                ("Rewritten sectors", $"{RewrittenSectors}"),
                ("Unreadable sectors", UnreadableSectors.Length == 0 ? null : Numbers.Runs(UnreadableSectors)));
        });

    [JsonSerializable(typeof(VolumeReport))]
    private sealed partial class VolumeJson : JsonSerializerContext;
}
