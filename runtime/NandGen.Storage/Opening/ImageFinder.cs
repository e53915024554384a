using NandGen.Storage.Log;
using NandGen.Storage.Media;
using NandGen.Storage.Records;
using NandGen.Storage.Space;
using NandGen.Storage.State;

namespace NandGen.Storage.Opening;

/// <summary>Loads the image that was written last, and fits it to the chip's bad blocks. It only reads.</summary>
/// <remarks>
/// A programmer writes an image into the good blocks from the first on, and erases no others. So what is left of earlier images lies
/// behind it, and the first segment that ends an image is its own.
/// </remarks>
internal sealed class ImageFinder(Medium medium, LogScan scan, LogBlock[] blocks, bool salvages)
{
    private const string Incomplete = "the image was not written to its end, or not around the blocks that are marked bad. Write it again.";

    private readonly byte[] _page = new byte[medium.Info.PageBytes];
    private int[] _places = [];

    public FoundVolume Find()
    {
        _places = [.. Enumerable.Range(0, medium.Blocks).Where(WasTakenForGood)];
        LoadedLog log = LoadFirstImage();
        FitToChip(log.State);
        if (!salvages)
        {
            CheckWhole(log.State);
        }

        return FoundVolume.Of(log, Place, isImage: true);
    }

    private bool WasTakenForGood(int block)
    {
        if (medium.IsListed(block))
        {
            return false;
        }

        if (!medium.IsMarked(block, isKnownGood: false))
        {
            return true;
        }

        // A faint mark on a block that was written has come since.
        return !medium.IsMarked(block, isKnownGood: true) && medium.Read(block, 0, _page) is { IsErased: false, IsUncorrectable: false };
    }

    private int Place(int block) =>
        block < _places.Length ? _places[block] : throw Fault(null, "the chip has too many bad blocks for the image.");

    private LoadedLog LoadFirstImage()
    {
        var reader = new LogReader(medium, scan, blocks, Place) { Salvages = salvages };
        foreach (LogBlock block in blocks)
        {
            Segment segment = block.Segment;
            if (Place(segment.First) != block.Block && Place(segment.Second) != block.Block)
            {
                throw Fault(
                    block.Block,
                    "this block of the volume is not where it was written. "
                    + "A dump of an image that has not been mounted yet must show the bad blocks' marks, or leave those blocks out.");
            }

            // An image asks for a sweep in all its commits but the last.
            bool endsImage = reader.FindCommit(segment) is { } commit && !commit.Traits.HasFlag(RecordTraits.NeedsSweep);
            if (endsImage && reader.Load(segment) is { NeedsSweep: false } log)
            {
                return log;
            }
        }

        throw Fault(blocks[^1].Block, Incomplete);
    }

    private void FitToChip(VolumeState state)
    {
        for (int sector = 0; sector < state.Shape.Sectors; sector++)
        {
            if (state[sector] is { IsStored: true } location)
            {
                state.Apply(new Change((uint)sector, location with { Code = Location.CodeOf(Place(location.Block)) }));
            }
        }

        for (int block = 0; block < medium.Blocks; block++)
        {
            bool isGood = Array.BinarySearch(_places, block) >= 0;
            state.SetBlock(block, erases: isGood ? 1 : 0, isGood ? Condition.Good : Condition.Bad);
        }

        state.Shape = state.Shape with { FirstBlock = medium.FirstBlockOnChip };
        state.ForgetChanges();
    }

    /// <summary>Reads the last live page of each block, which shows a write that stopped, and a later one over these blocks.</summary>
    private void CheckWhole(VolumeState state)
    {
        var lastPages = new Location[medium.Blocks];
        for (int sector = 0; sector < state.Shape.Sectors; sector++)
        {
            if (state[sector] is { IsStored: true } location && location.Page >= lastPages[location.Block].Page)
            {
                lastPages[location.Block] = location;
            }
        }

        foreach (Location location in lastPages.Where(location => location.IsStored))
        {
            if (!Holds(location))
            {
                throw Fault(location.Block, Incomplete);
            }
        }
    }

    private bool Holds(Location location)
    {
        for (int tries = 0; tries < Medium.ReadTries; tries++)
        {
            medium.Read(location.Block, location.Page, _page);
            if (DataPages.Matches(_page, location.Checksum))
            {
                return true;
            }

            medium.CheckContact();
        }

        return false;
    }

    private NandVolumeException Fault(int? block, string cause) => new(medium.At(nameof(NandVolume.Mount), block), cause);
}
