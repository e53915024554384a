using NandGen.CompilerServices;
using NandGen.Ecc;

namespace NandGen.Hardware;

/// <summary>A NAND partition of a running Linux, such as <c>/dev/mtd3</c>. The kernel does the ECC and knows the bad blocks.</summary>
/// <remarks>
/// Blocks count from the start of the partition. Any partition can be read. A change is refused with
/// <see cref="NandProtectedException"/> while the partition is read-only, mounted, attached to UBI or being changed through another
/// <see cref="MtdDevice"/>. It is not thread-safe.
/// </remarks>
[Usage("resource")]
public sealed class MtdDevice : IPageDevice, IRawPages, ISparePages, IDisposable
{
    private readonly MtdSystem _system;
    private readonly MtdNode _node;
    private readonly IMtdFile _file;
    private readonly MtdReader _reader;
    private readonly ByteRange[] _freeColumns;
    private readonly byte[] _rawPage;
    private IMtdFile? _writableFile;

    private MtdDevice(MtdSystem system, MtdNode node, IMtdFile file)
    {
        _system = system;
        _node = node;
        _file = file;
        Device = node.Partition.Describe(node.Path, node.IsReadOnly);
        PartitionName = node.Partition.Name;
        _reader = new MtdReader(file, Device, node.Partition.RewriteThreshold);
        _freeColumns = file.FreeColumns(Device.PageBytes);
        _rawPage = new byte[Device.RawPageBytes];
    }

    /// <inheritdoc/>
    public PageDeviceInfo Device { get; }

    /// <summary>The partition's name, as <c>/proc/mtd</c> lists it.</summary>
    public string PartitionName { get; }

    /// <summary>
    /// Whether to allow changes although a partition that is in use seems to overlap this one. Set it only if the two lie on different
    /// chips of one controller, which the kernel does not tell apart.
    /// </summary>
    public bool IgnoresOverlaps { get; set; }

    /// <inheritdoc/>
    public IReadOnlyList<ByteRange> StoredColumns => _freeColumns;

    private Span<byte> Data => _rawPage.AsSpan(0, Device.PageBytes);

    private Span<byte> Spare => _rawPage.AsSpan(Device.PageBytes);

    /// <summary>Opens a partition. It is opened for writing only at the first change.</summary>
    /// <param name="pathOrName">Its device, such as <c>/dev/mtd3</c>, or its name in <c>/proc/mtd</c>.</param>
    /// <returns>The device.</returns>
    /// <exception cref="IOException">There is no such partition, or no permission. The message gives the remedy.</exception>
    /// <exception cref="NotSupportedException">It is not NAND flash.</exception>
    public static MtdDevice Open([Usage("identifies min=1 not-prefix=/dev/mtdblock")] string pathOrName) =>
        Open(pathOrName, MtdSystem.Running);

    /// <summary>Makes sure that the partition may be changed, so that a job can be refused at once. Each erase does so too.</summary>
    /// <exception cref="NandProtectedException">It may not. The message gives the remedy.</exception>
    /// <exception cref="IOException">There is no permission to write.</exception>
    public void RequireWritable() => OpenForChange(nameof(RequireWritable));

    /// <inheritdoc/>
    public bool TryReadPage(int block, int page, Span<byte> data, out EccResult result)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(data.Length, Device.PageBytes, nameof(data));
        result = ReadCorrected(OffsetOf(block, page), data, spare: default);
        return !result.IsUncorrectable;
    }

    /// <inheritdoc/>
    public bool TryReadPageWithSpare(int block, int page, Span<byte> dataAndSpare, out EccResult result)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(dataAndSpare.Length, Device.RawPageBytes, nameof(dataAndSpare));
        result = ReadCorrected(OffsetOf(block, page), dataAndSpare[..Device.PageBytes], dataAndSpare[Device.PageBytes..]);
        return !result.IsUncorrectable;
    }

    /// <inheritdoc/>
    public void ReadPageRaw(int block, int page, Span<byte> buffer, int column = 0)
    {
        Span<byte> wanted = _rawPage.AsSpan(column, buffer.Length);
        _reader.Read(OffsetOf(block, page), Data, Spare, MtdMode.Raw);
        wanted.CopyTo(buffer);
    }

    /// <inheritdoc/>
    /// <exception cref="NandBadBlockException">The block is bad.</exception>
    public void ProgramPage(int block, int page, ReadOnlySpan<byte> data)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(data.Length, Device.PageBytes, nameof(data));
        Program(block, page, data, spare: default, MtdMode.Corrected);
    }

    /// <inheritdoc/>
    public void ProgramPageWithSpare(int block, int page, ReadOnlySpan<byte> dataAndSpare)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(dataAndSpare.Length, Device.RawPageBytes, nameof(dataAndSpare));

        // Drivers differ in what they do with the other columns, and some would store a stray bad-block mark.
        Spare.Fill(0xFF);
        foreach (ByteRange free in _freeColumns)
        {
            dataAndSpare.Slice(free.Offset, free.Length).CopyTo(_rawPage.AsSpan(free.Offset));
        }

        Program(block, page, dataAndSpare[..Device.PageBytes], Spare, MtdMode.Corrected);
    }

    /// <inheritdoc/>
    public void ProgramPageRaw(int block, int page, ReadOnlySpan<byte> data, int column = 0)
    {
        // The kernel takes only whole raw pages, and FFh programs nothing.
        _rawPage.AsSpan().Fill(0xFF);
        data.CopyTo(_rawPage.AsSpan(column, data.Length));
        Program(block, page, Data, Spare, MtdMode.Raw);
    }

    /// <inheritdoc/>
    public void EraseBlock(int block)
    {
        var place = new NandContext(Device.Name, nameof(EraseBlock), block);
        IMtdFile file = OpenForChange(place.Operation);
        RefuseIfBad(place, block);
        if (HasFailed(file.Erase(OffsetOf(block, 0), Device.BlockBytes), place, block))
        {
            throw new NandEraseException(place);
        }
    }

    /// <inheritdoc/>
    /// <remarks>The blocks that hold the kernel's own table of bad blocks count as bad.</remarks>
    public bool IsBadBlock(int block)
    {
        long offset = OffsetOf(block, 0);
        int outcome = _file.Ask(MtdRequest.GetBadBlock, ref offset);
        if (outcome < 0)
        {
            throw Unexpected(new NandContext(Device.Name, nameof(IsBadBlock), block), outcome);
        }

        return outcome > 0;
    }

    /// <inheritdoc/>
    /// <remarks>The kernel erases the block as it marks it.</remarks>
    public void MarkBadBlock(int block)
    {
        var place = new NandContext(Device.Name, nameof(MarkBadBlock), block);
        long offset = OffsetOf(block, 0);
        int outcome = OpenForChange(place.Operation).Ask(MtdRequest.SetBadBlock, ref offset);
        if (HasFailed(outcome, place, block) || !IsBadBlock(block))
        {
            throw new NandProgramException(place, "the kernel could not store the mark, so it may use the block after a restart.");
        }
    }

    /// <summary>Closes the partition.</summary>
    public void Dispose()
    {
        _writableFile?.Dispose();
        _file.Dispose();
    }

    internal static MtdDevice Open(string pathOrName, MtdSystem system)
    {
        ArgumentException.ThrowIfNullOrEmpty(pathOrName);
        MtdNode node = system.Find(pathOrName);
        if (!node.Partition.IsNand)
        {
            throw new NotSupportedException(
                $"{node.Partition} is of the type '{node.Partition.Type}', not NAND flash. For NOR, use flashcp or flashrom.");
        }

        IMtdFile file = system.Open(node.Path, isWritable: false);
        MtdGeometry geometry = default;
        if (file.Ask(MtdRequest.GetInfo, ref geometry) < 0
            || geometry.PageBytes != node.Partition.PageBytes
            || geometry.BlockBytes != node.Partition.BlockBytes)
        {
            file.Dispose();
            throw new IOException($"{node.Path} is not the device of {node.Partition}. For a dump in a file, use RawDump or 'sim:'.");
        }

        return new MtdDevice(system, node, file);
    }

    private static NandException Unexpected(NandContext place, int outcome) =>
        new(place, $"{Errno.Describe(outcome)}. The kernel's log may say why.");

    private long OffsetOf(int block, int page)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)block, (uint)Device.Blocks, nameof(block));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)page, (uint)Device.PagesPerBlock, nameof(page));
        return (block * Device.BlockBytes) + ((long)page * Device.PageBytes);
    }

    private EccResult ReadCorrected(long offset, Span<byte> data, Span<byte> spare)
    {
        EccResult result = _reader.Read(offset, data, spare, MtdMode.Corrected);
        return result with { IsErased = !result.IsUncorrectable && !data.ContainsAnyExcept((byte)0xFF) };
    }

    private void Program(int block, int page, ReadOnlySpan<byte> data, ReadOnlySpan<byte> spare, MtdMode mode)
    {
        var place = new NandContext(Device.Name, nameof(ProgramPage), block, page);
        long offset = OffsetOf(block, page);
        IMtdFile file = _writableFile ?? OpenForChange(place.Operation);
        RefuseIfBad(place, block);
        var transfer = new MtdTransfer { Mode = mode };
        if (HasFailed(file.Transfer(MtdRequest.Write, offset, data, spare, ref transfer), place, block))
        {
            throw new NandProgramException(place);
        }
    }

    // The kernel would program a bad block, and gives the same error for erasing one as for an erase that fails.
    private void RefuseIfBad(NandContext place, int block)
    {
        if (IsBadBlock(block))
        {
            throw new NandBadBlockException(place, "the kernel lists the block as bad, or keeps its table of bad blocks there. Skip it.");
        }
    }

    /// <summary>Whether the block itself failed. Any other error throws, so that no good block is retired for it.</summary>
    private bool HasFailed(int outcome, NandContext place, int block)
    {
        if (outcome >= 0)
        {
            return false;
        }

        if (_file.IsKnownLocked(OffsetOf(block, 0), Device.BlockBytes))
        {
            throw new NandProtectedException(place, $"the block is locked. Run 'flash_unlock {Device.Name}' first.");
        }

        if (outcome != Errno.InputOutput)
        {
            throw Unexpected(place, outcome);
        }

        return true;
    }

    // The kernel lets a partition be erased under a file system or UBI.
    private IMtdFile OpenForChange(string operation)
    {
        var place = new NandContext(Device.Name, operation);
        if (_node.IsReadOnly)
        {
            throw new NandProtectedException(place, "this device is read-only. Open the one without 'ro' in its name.");
        }

        if (Device.IsReadOnly)
        {
            throw new NandProtectedException(
                place,
                $"{_node.Partition} is read-only. Remove 'read-only' from its node in the device tree, or 'ro' from mtdparts, "
                + "and see that it begins and ends on a block's edge.");
        }

        if (_system.FindUse(_node.Partition, looksAtOverlaps: !IgnoresOverlaps) is { } use)
        {
            throw new NandProtectedException(place, use);
        }

        return _writableFile ??= OpenAlone(place);
    }

    private IMtdFile OpenAlone(NandContext place)
    {
        IMtdFile file = _system.Open(_node.Path, isWritable: true);
        if (file.TryLock())
        {
            return file;
        }

        file.Dispose();
        throw new NandProtectedException(place, $"{_node.Partition} is being changed by another program or MtdDevice. Close that first.");
    }
}
