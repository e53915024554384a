using NandGen.TestParts;
using static NandGen.Storage.Tests.Samples;

namespace NandGen.Storage.Tests;

public sealed class VolumeImageTests
{
    private readonly byte[] _disk = [.. Bytes(1, 20_000), .. new byte[30_000], .. Bytes(2, 700)];

    [Fact]
    public void OneImageInTwoPartitionsIsFoundInBoth_BeforeAndAfterItsFirstMount()
    {
        var chip = new MemoryDevice(blocks: 160) { Bad = { 10, 11, 14, 112, 113, 115 } };
        using var image = new MemoryStream();
        image.Write(new byte[5]);
        PackedVolume packed = VolumeImage.Pack(new MemoryStream(_disk), image, chip.Device, new() { FirstBlock = 10, BlockCount = 48 });
        Assert.Equal((40 + 3, 5 + (packed.ImageBlocks * 16 * 512)), (packed.UsedSectors, image.Length));
        foreach (int first in new[] { 10, 112 })
        {
            image.Position = 5;
            new BlockRange(chip.Slice(first, 48)).Write(image);
        }

        foreach (bool isReadOnly in new[] { true, false, true })
        {
            IReadOnlyList<VolumePlace> found = VolumeSearch.Of(chip).Volumes;
            Assert.Equal(["10-57", "112-159"], found.Select(place => place.ToString()));
            foreach (VolumePlace place in found)
            {
                using var volume = NandVolume.Mount(place.AsPageDevice(), new NandVolumeOptions { IsReadOnly = isReadOnly });
                AssertHoldsDisk(volume);
            }
        }
    }

    [Fact]
    public void APartOfAUsedVolumeIsRefused_SinceItCouldPassForAnOlderState()
    {
        var chip = new MemoryDevice();
        using (NandVolume volume = VolumeImage.Write(new MemoryStream(_disk), chip))
        {
            AssertHoldsDisk(volume);
        }

        VolumePlace place = Assert.Single(VolumeSearch.Of(chip.Slice(0, 63)).Volumes);

        Assert.Contains("only a part", Assert.Throws<InvalidDataException>(place.AsPageDevice).Message);
    }

    [Fact]
    public void ADiskThatDoesNotFitIsRefusedBeforeAnyErase_AndPackingLeavesTheRealChipsVolumeAlone()
    {
        var chip = new TearingDevice();
        using var volume = NandVolume.Format(chip);
        long erases = chip.Erases;
        var image = new MemoryStream();
        VolumeImage.Pack(new MemoryStream(_disk), image, chip.Slice(0, 64).Device);

        Assert.Throws<InvalidDataException>(() => VolumeImage.Write(new MemoryStream(new byte[(volume.SectorCount * 512) + 1]), chip));
        Assert.Throws<InvalidDataException>(() => VolumeImage.Write(new MemoryStream(image.ToArray()), chip));

        Assert.Equal(erases, chip.Erases);
        volume.Write(0, Bytes(1, 512));
        volume.Flush();
    }

    [Fact]
    public async Task AStoreIsCheckedButNotExported_SinceItsNewestChangesAreInNoSector()
    {
        var chip = new MemoryDevice();
        using (var store = NandStore.Open(chip))
        {
            await store.SetAsync("key", Bytes(1, 4));
        }

        using var volume = NandVolume.Mount(chip, new NandVolumeOptions { IsReadOnly = true });

        Assert.Empty(VolumeImage.Export(volume, null));
        Assert.Contains("holds a store", Assert.Throws<InvalidDataException>(() => VolumeImage.Export(volume, new MemoryStream())).Message);
    }

    private void AssertHoldsDisk(NandVolume volume)
    {
        using var disk = new MemoryStream();
        Assert.Empty(VolumeImage.Export(volume, disk));
        Assert.Equal([.. _disk, .. new byte[(volume.SectorCount * volume.SectorBytes) - _disk.Length]], disk.ToArray());
    }
}
