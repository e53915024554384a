using System.IO.Compression;
using NandGen.TestParts;
using static NandGen.Storage.Tests.Samples;

namespace NandGen.Storage.Tests;

public sealed class StoreFormatTests
{
    /// <summary>
    /// The file is a device as the first release with a store left it after a cut. It must open in every later one, so it is never written
    /// anew. It has a removed key, a log that has wrapped and has a gap in its numbers, one that was partly dropped, and patches.
    /// </summary>
    [Fact]
    public async Task AStoreOfFormat1OpensWhole_AndGoesOn()
    {
        var device = new MemoryDevice();
        using (FileStream file = File.OpenRead(Repository.PathOf("tests/NandGen.Storage.Tests/Store/format-1.bin.gz")))
        {
            using var pages = new GZipStream(file, CompressionMode.Decompress);
            new BlockRange(device).Write(pages);
        }

        using var store = NandStore.Open(device);

        Assert.Equal(["größe", "interval", "large"], await store.GetKeysAsync());
        Assert.Equal(Bytes(1, 0), await store.GetAsync("größe"));
        Assert.Equal(Bytes(3, 4), await store.GetAsync("interval"));
        Assert.Equal(Bytes(4, 1500), await store.GetAsync("large"));
        Assert.Equal(["readings", "events"], store.GetLogs().Select(log => log.Name));
        AssertFilled(await store.OpenLog("events", 5000).ReadAllAsync(), 2, 3, 700);

        NandLog readings = store.OpenLog("readings", 2109);
        List<NandRecord> records = await readings.ReadAllAsync();
        AssertFilled(records[..97], 203, 97, 20);
        AssertFilled(records[97..], 65_836, 3, 20);
        Assert.True(await readings.AppendAsync(Bytes(0, 20)) > 65_838);
    }

    [Fact]
    public async Task AStoreThatIsWrittenByHandFromTheManualOpens()
    {
        // On 512-byte sectors the table has sectors 0-7 and the settings 8. Their copies are 9-17, and the log has 18 and 19.
        const string Note = "4E477374" + "01" + "01000000" + "08000000" + "0700" + "0700" + "01" + "01000000" + "6B" + "02";
        const string Settings = "01" + "01000000" + "6B" + "01";
        const string Row = "12000000" + "02000000" + "F401000000000000" + "0000000000000000" + "0000000000000000"
            + "0E00000000000000" + "0A00000000000000" + "0A00000000000000";
        const string Log = "0000000000000000" + "00000000" + "03AABB" + "000900000000000000" + "02CC";
        var device = new MemoryDevice();
        using (var volume = NandVolume.Format(device, new NandVolumeOptions { FirstNote = Convert.FromHexString(Note) }))
        {
            string table = "014C".PadRight(2 * 72, '0') + Row;
            foreach ((int sector, string hex) in new[] { (0, table), (9, table), (8, Settings), (17, Settings), (18, Log) })
            {
                volume.Write(sector, Convert.FromHexString(hex.PadRight(2 * 512, '0')));
            }
        }

        using var store = NandStore.Open(device);

        Assert.Equal([2], await store.GetAsync("k"));
        List<NandRecord> records = await store.OpenLog("L", 500).ReadAllAsync();
        Assert.Equal(["0 AABB", "9 CC"], records.Select(record => $"{record.Number} {Convert.ToHexString(record.Data.Span)}"));
    }
}
