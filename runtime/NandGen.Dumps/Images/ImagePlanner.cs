using NandGen.Boards;

namespace NandGen.Dumps.Images;

/// <summary>Looks at a file and at the chip, and works out how the one goes on the other, or why it must not. It only reads.</summary>
internal sealed class ImagePlanner(BlockRange target, ImageOptions options, CancellationToken cancellation) : IDisposable
{
    private readonly PageDeviceInfo _chip = target.Pages.Device;
    private readonly ImagePlan _plan = new();
    private RangeWriteOptions _write = options.Write with
    {
        Length = null,
        HasSpare = options.Write.HasSpare || options.WritesOnlySpare,
        Erases = options.Write.Erases && !options.WritesOnlySpare,
    };

    private ImageContent? _image;

    private bool Looks => !options.IsTakenAsItIs;

    private bool IsClone => options is { Partitions: not null, PartitionName: null };

    /// <summary>Whether the file is a whole partition's or chip's, and not a piece that is placed by hand.</summary>
    private bool FillsPartitions => options.Partitions is not null && _write is { Offset: 0, Erases: true, KeepsOffsets: false };

    public ImagePlan Plan(ImageFile file)
    {
        if (IsClone && !FillsPartitions)
        {
            throw new ArgumentException("A file for all partitions takes no offset, always erases, and cannot keep its offsets.");
        }

        ImageContent image = _image = Open(file);
        RawCheck? raw = Looks && _write.HasSpare ? new RawCheck(image, _chip, _write, cancellation) : null;
        raw?.RefuseFailedReader();
        if (FillsPartitions)
        {
            PlanPartitions(image, raw);
        }
        else
        {
            PlanPlain(image, raw);
        }

        return _plan;
    }

    public void Dispose() => _image?.Dispose();

    private ImageContent Open(ImageFile file)
    {
        RawSigns? signs = FormCheck.FindRawSigns(file, _chip, cancellation);
        if (IsClone && Looks && !_write.HasSpare && FormCheck.IsChipsOwn(signs, _chip))
        {
            _plan.Notes.Add($"{file.Name} is a raw dump, so its pages are copied with their own parity.");
            _write = _write with { HasSpare = true, IsRaw = true };
        }

        if (Looks)
        {
            FormCheck.RequireStatedForm(file, signs, _chip, _write.HasSpare);
        }

        FormCheck.RequireWholePages(file, _chip, _write);
        if (Looks && _write is { IsRaw: true, HasSpare: false } && _chip.Part?.Ecc.IsAlwaysOn != true)
        {
            _plan.Warnings.Add("The pages get no parity, so nothing that uses ECC can read them.");
        }

        if (_write.HasSpare && (options.PlacesFreeBytes || options.WritesOnlySpare))
        {
            file = new ImageFile(file.Name, new SpareRewrite(file, _chip, options), start: 0, file.Length);
            signs = null;
        }

        signs = FormCheck.IsChipsOwn(signs, _chip) ? signs : null;
        return new ImageContent(file, _chip, _write.HasSpare, signs, cancellation) { IsRaw = _write.IsRaw };
    }

    private void PlanPlain(ImageContent image, RawCheck? raw)
    {
        BlockRange range = target;
        if (options is { Partitions: { } source, PartitionName: { } name })
        {
            range = FindOnChip(image, source).RangeOf(name);
        }

        raw?.RefuseUnkeptOffsets();
        bool holdsUbi = CheckUbi(image);
        if (holdsUbi && !_write.SkipsBlankPages)
        {
            _plan.Notes.Add($"{image.File.Name} holds a UBI image, so its blank pages are left unprogrammed.");
            _write = _write with { SkipsBlankPages = true };
        }

        if (Looks && !holdsUbi && !_write.HasSpare && _chip.SpareBytes > 0
            && image.File.Length % ((long)_chip.PagesPerBlock * _chip.RawPageBytes) == 0)
        {
            _plan.MayBeRawDump = true;
        }

        var plain = new PlainWrite(image, range, options, _plan, cancellation);
        WriteStep step = plain.Fit(_write);
        CheckParity(image, raw);
        _plan.Steps.Add(Looks ? plain.CheckPlace(step, holdsUbi) : step);
    }

    private void PlanPartitions(ImageContent image, RawCheck? raw)
    {
        // Blocks may move, so their flips must be taken out, and the map may lie in scattered or scrambled bytes.
        if (_write.IsRaw)
        {
            image.SearchForLayout();
        }

        CheckParity(image, raw);
        CheckUbi(image);
        if (options.PartitionName is { } name)
        {
            ChipPartitions chip = FindOnChip(image, options.Partitions!);
            new PartitionedWrite(image, _write, _plan, cancellation) { IsTakenAsItIs = !Looks }
                .PlanOne(chip.Blocks, chip.Map, chip.Map.Find(name));
            return;
        }

        PlanClone(image);
    }

    private void PlanClone(ImageContent image)
    {
        ChipPartitions.RequireWhole(target);
        Remapping source = Remapping.Find(image);
        IPageDevice logical = source.RequireReadable();
        BlockRange blocks = RemapTarget(image, source.Table);
        PartitionMap map = options.Partitions!.PlaceOn(blocks.Pages.Device, () => logical, mayBeCutShort: false, cancellation);
        _plan.Warnings.AddRange(map.Warnings);
        _plan.Notes.Add($"The partitions are those of {map.Source}.");
        if (Looks && source.Table is null)
        {
            var check = new ShiftCheck(image, map, firstBlock: 0);
            check.RefuseEarlierShift();
            if (!image.HasSpare)
            {
                check.RefuseHoles();
            }
        }

        bool leavesTableToLinux = image.Dump?.LinuxTable is not null && target.LinuxTable is null;
        if (leavesTableToLinux)
        {
            _plan.Notes.Add("Linux's bad-block table is not copied. The board makes a new one from this chip's marks.");
        }

        var write = new PartitionedWrite(image, _write, _plan, cancellation)
        {
            IsTakenAsItIs = !Looks,
            SourceTable = source.Table,
            LeavesTableToLinux = leavesTableToLinux,
        };
        write.PlanAll(blocks, map);
    }

    /// <summary>The blocks that the map counts: the chip's own, or the logical ones of the NMBM table that it has or gets.</summary>
    private BlockRange RemapTarget(ImageContent image, NmbmTable? sourceTable)
    {
        IPageDevice inBoardsLayout = _write.IsRaw && image.Dump?.Format.Layout is { } layout && layout.PageBytes == _chip.PageBytes
            ? new EncodingDevice(target.Pages, layout)
            : target.Pages;
        if (sourceTable is not null)
        {
            NmbmTable fresh = sourceTable.PlanFor(inBoardsLayout);
            _plan.LastPreparedBlock = _chip.Blocks - 1;
            _plan.Preparation = () => fresh.Write(inBoardsLayout);
            _plan.Notes.Add($"{image.File.Name} is remapped by NMBM, so the chip gets a table for its own bad blocks.");
            return new BlockRange(fresh.View(inBoardsLayout));
        }

        // A file of only the logical blocks leaves the chip's table in force.
        if (Remapping.Find(inBoardsLayout).Table is { } own && image.Device.Blocks <= own.LogicalBlocks)
        {
            return new BlockRange(own.View(inBoardsLayout));
        }

        return target;
    }

    private ChipPartitions FindOnChip(ImageContent image, PartitionSource source)
    {
        var chip = ChipPartitions.Find(target, source, cancellation);
        _plan.Warnings.AddRange(chip.Map.Warnings);
        if (Looks && !_write.IsRaw)
        {
            ChipLayoutCheck.Require(image.File, chip, cancellation);
        }

        return chip;
    }

    private void CheckParity(ImageContent image, RawCheck? raw)
    {
        raw?.RefuseWhatNoLayoutExplains();
        if (_write.IsRaw)
        {
            raw?.RefuseLostPages(cancellation);
            return;
        }

        if (raw?.RefuseUncorrectedData(cancellation) is > 0 and int unfitting)
        {
            _plan.Warnings.Add(
                $"The parity in {image.File.Name} does not fit {Words.Counted(unfitting, "page")}. Unless they were edited they are "
                + "damaged, and fresh ECC hides that.");
        }

        if (Looks && target.LinuxTable is { IsReadable: false })
        {
            throw image.File.Refusal(
                ImageFault.OtherLayout, "would be written in a page layout in which Linux's bad-block table on the chip cannot be read.");
        }
    }

    /// <summary>Says whether the file holds UBI, and refuses one that Linux would not attach.</summary>
    private bool CheckUbi(ImageContent image)
    {
        if (UbiShape.Find(image) is not { } ubi)
        {
            return false;
        }

        if (Looks && ubi.Misfit(_chip, UbiShape.SubPageBytes(target.Pages, isInChipsLayout: !_write.IsRaw)) is { } misfit)
        {
            throw image.File.Refusal(ImageFault.OtherUbi, $"is a UBI image {misfit}");
        }

        return true;
    }
}
