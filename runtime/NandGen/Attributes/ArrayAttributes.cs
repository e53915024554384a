namespace NandGen;

/// <summary>The array's sizes, in bytes on x16 parts too.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class NandGeometryAttribute : Attribute
{
    /// <summary>The data bytes in a page.</summary>
    public int Page { get; set; }

    /// <summary>The spare bytes in a page, with on-die ECC off.</summary>
    public int Spare { get; set; }

    /// <summary>The pages in a block.</summary>
    public int PagesPerBlock { get; set; }

    /// <summary>The blocks of the whole part.</summary>
    public int Blocks { get; set; }

    /// <summary>The planes in a die.</summary>
    public int Planes { get; set; } = 1;

    /// <summary>The dies that row address bits choose.</summary>
    public int Dies { get; set; } = 1;

    /// <summary>The dies that a select command chooses.</summary>
    public int Targets { get; set; } = 1;

    /// <summary>8 or 16.</summary>
    public int BusWidth { get; set; } = 8;
}

/// <summary>The address bytes, where they do not follow from the geometry.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class NandAddressAttribute : Attribute
{
    /// <summary>The bytes of a column.</summary>
    public int ColumnCycles { get; set; }

    /// <summary>The bytes of a row.</summary>
    public int RowCycles { get; set; }
}

/// <summary>Where a bad block is marked.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class NandBadBlockMarkerAttribute : Attribute
{
    /// <summary>The pages that may hold the mark, such as <c>first, second, last</c> or numbers.</summary>
    public string? Pages { get; set; }

    /// <summary>The mark's offset in the spare.</summary>
    public int Offset { get; set; }

    /// <summary>The mark's length.</summary>
    public int Bytes { get; set; } = 1;
}
