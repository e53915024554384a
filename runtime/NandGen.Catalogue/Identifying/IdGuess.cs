namespace NandGen;

/// <summary>The sizes that a parallel ID suggests by its maker's rules, or that a log states. Zero stands for what is not told.</summary>
public sealed record IdGuess
{
    internal IdGuess(long capacityBytes, int busWidth)
    {
        CapacityBytes = capacityBytes;
        BusWidth = busWidth;
    }

    /// <summary>The data bytes in the chip.</summary>
    public long CapacityBytes { get; internal init; }

    /// <summary>The data lines of a parallel chip, 8 or 16.</summary>
    public int BusWidth { get; }

    /// <summary>The data bytes in a page.</summary>
    public int PageBytes { get; internal init; }

    /// <summary>The spare bytes in a page.</summary>
    public int SpareBytes { get; internal init; }

    /// <summary>Whether some parts with such an ID have more than <see cref="SpareBytes"/>.</summary>
    public bool SpareMayBeLarger { get; internal init; }

    /// <summary>The data bytes in a block.</summary>
    public int BlockBytes { get; internal init; }

    /// <summary>The flips that must be corrected in <see cref="EccStepBytes"/>.</summary>
    public int EccStrength { get; internal init; }

    /// <summary>The bytes that <see cref="EccStrength"/> is stated for.</summary>
    public int EccStepBytes { get; internal init; }

    /// <summary>Whether a log stated the sizes.</summary>
    public bool IsFromLog { get; internal init; }

    /// <summary>Whether the sizes of the chip, a block, a page and its spare are all told.</summary>
    public bool HasGeometry => CapacityBytes > 0 && PageBytes > 0 && SpareBytes > 0 && BlockBytes > 0;

    /// <summary>The pages in a block.</summary>
    public int PagesPerBlock => PageBytes == 0 ? 0 : BlockBytes / PageBytes;

    /// <summary>The blocks in the chip.</summary>
    public int Blocks => BlockBytes == 0 ? 0 : (int)(CapacityBytes / BlockBytes);

    /// <summary>Whether the chip is on an SPI bus, where sizes alone make no definition.</summary>
    internal bool IsSpi { get; init; }
}
