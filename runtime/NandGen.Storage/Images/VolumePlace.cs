using static System.FormattableString;

namespace NandGen.Storage;

/// <summary>Where a volume lies.</summary>
public sealed class VolumePlace
{
    private readonly IPageDevice _device;
    private readonly int _offset;

    internal VolumePlace(IPageDevice device, int offset, int firstBlock, int blockCount, bool isImage)
    {
        _device = device;
        _offset = offset;
        IsPackedImage = isImage;
        FirstBlock = firstBlock;
        BlockCount = blockCount;
    }

    /// <summary>Its first block on the device. In a file of just the volume, it is the block that the volume was made for.</summary>
    public int FirstBlock { get; }

    /// <summary>Its blocks, bad ones included.</summary>
    public int BlockCount { get; }

    /// <summary>Its last block.</summary>
    public int LastBlock => FirstBlock + BlockCount - 1;

    /// <summary>
    /// Whether it is a packed image that has not been mounted yet. Only such a one may be copied around other bad blocks.
    /// </summary>
    public bool IsPackedImage { get; }

    /// <summary>Its blocks as a device, to be mounted as a volume or opened as a store.</summary>
    /// <returns>The device.</returns>
    /// <exception cref="InvalidDataException">The dump holds only a part of the volume.</exception>
    public IPageDevice AsPageDevice()
    {
        // An image leaves out its blank end. Of any other volume the newest metadata may lie anywhere, so a part could pass for an older
        // state.
        int present = Math.Min(BlockCount, _device.Device.Blocks - _offset);
        if (_offset < 0 || (present < BlockCount && !IsPackedImage))
        {
            throw new InvalidDataException(
                Invariant($"{_device.Device.Name} has only a part of the volume's {BlockCount} blocks. ")
                + "It is cut short, or its bad blocks were left out: dump with --bb padbad or --bb dumpbad.");
        }

        IPageDevice blocks = _device.Slice(_offset, present);
        return present == BlockCount && _offset == FirstBlock ? blocks : new FileWindow(blocks, FirstBlock, BlockCount);
    }

    /// <summary>Its blocks, such as <c>80-143</c>.</summary>
    /// <returns>The text.</returns>
    public override string ToString() => Invariant($"{FirstBlock}-{LastBlock}");
}
