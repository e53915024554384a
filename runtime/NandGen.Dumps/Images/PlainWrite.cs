using NandGen.Boards;

namespace NandGen.Dumps.Images;

/// <summary>Plans the write of a file as one run of blocks, which passes over the bad ones as nandwrite does.</summary>
internal sealed class PlainWrite(ImageContent image, BlockRange range, ImageOptions options, ImagePlan plan, CancellationToken cancellation)
{
    private readonly PageDeviceInfo _chip = range.Pages.Device;

    private int FirstBlock => range.FirstBlock + (int)(options.Write.Offset / _chip.BlockBytes);

    private bool IsLongerThanRange => image.Device.Blocks > range.EndBlock - FirstBlock;

    /// <summary>An image as large as its range fits a range with bad blocks too, if enough of it is blank or free.</summary>
    public WriteStep Fit(RangeWriteOptions write)
    {
        var whole = new WriteStep(range, image.File.Reopen(), write);
        try
        {
            whole.Check(cancellation);
            return whole;
        }
        catch (NandOutOfBlocksException) when (write is { Erases: true, KeepsOffsets: false } && !IsLongerThanRange)
        {
            int room = range.BlocksToFill(write, cancellation).Count();
            if (PartitionFit.Shorten(image, Enumerable.Range(0, image.Device.Blocks), room) is not { } needed
                || PartitionFit.BlocksThatUbiReserves(image, needed) > room)
            {
                throw;
            }

            plan.Notes.Add($"{image.File.Name} fits only without its blank or free blocks, so they are left out.");
            var shortened = new WriteStep(range, new CorrectedBlocks(image, needed), write with { ErasesRest = true });
            shortened.Check(cancellation);
            return shortened;
        }
    }

    /// <summary>Checks the step against what the file says of its own place, and against what lies behind it on the chip.</summary>
    public WriteStep CheckPlace(WriteStep step, bool holdsUbi)
    {
        long bytes = (step.Options.Offset % _chip.BlockBytes) + step.DataBytes;
        int blocks = (int)((bytes + _chip.BlockBytes - 1) / _chip.BlockBytes);
        RefuseShifts(step, blocks);
        RefuseAnotherChipsTable(step, blocks);
        return holdsUbi && !step.Options.ErasesRest ? ClearOlderUbi(step, blocks) : step;
    }

    private void RefuseShifts(WriteStep step, int blocks)
    {
        if (_chip.FirstBlock == 0 && step.Options.Offset % _chip.BlockBytes == 0
            && ShiftCheck.StatedIn(image, _chip, FirstBlock, cancellation) is { } map)
        {
            new ShiftCheck(image, map, FirstBlock).RefuseShifts([.. range.BlocksToFill(step.Options, cancellation).Take(blocks)]);
        }
    }

    /// <summary>Linux believes its table before any mark, so a copy of another chip's table would send data into bad blocks.</summary>
    private void RefuseAnotherChipsTable(WriteStep step, int blocks)
    {
        if (image.Dump?.LinuxTable is not { IsReadable: true } table || FirstBlock != 0)
        {
            return;
        }

        IEnumerable<int> good = range.BlocksToFill(step.Options with { KeepsOffsets = false }, cancellation);
        foreach (int bad in Enumerable.Range(0, blocks).Except(good))
        {
            if (!table.BadBlocks.ContainsKey(bad) && !table.ReservedBlocks.Contains(bad))
            {
                throw image.File.Refusal(
                    ImageFault.NeedsPartitions,
                    $"holds Linux's bad-block table, which does not list this chip's bad block {bad}. The board would use that block.");
            }
        }
    }

    private WriteStep ClearOlderUbi(WriteStep step, int blocks)
    {
        // An image that ends in something else has its UBI wholly inside it.
        int last = Enumerable.Range(0, image.Device.Blocks).Reverse()
            .FirstOrDefault(block => !image.IsBlankFrom(block, 0) && !image.IsBadBlock(block));
        if (PartitionFit.LooseKind(image, [last]) != ContentKind.Ubi)
        {
            return step;
        }

        int lastFilled = range.BlocksToFill(step.Options, cancellation).Take(blocks).Last();
        RangeWriteOptions goodOnes = step.Options with { KeepsOffsets = false, TrustsMarks = true };
        IEnumerable<int> rest = range.BlocksToFill(goodOnes, cancellation).Where(block => block > lastFilled);
        if (!OlderUbi.MustBeErased(image.File, range.Pages, rest, options.RangeIsPartition && step.Options is { Erases: true, Offset: 0 }))
        {
            return step;
        }

        plan.Notes.Add($"An older UBI image reaches beyond {image.File.Name}, so the blocks up to {range.EndBlock - 1} are erased too.");
        return step with { Options = step.Options with { ErasesRest = true } };
    }
}
