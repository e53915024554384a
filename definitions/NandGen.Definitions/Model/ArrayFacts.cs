namespace NandGen.Definitions.Model;

/// <summary>The array's sizes, in bytes. <c>Blocks</c> counts the whole part, <c>Dies</c> those of one target.</summary>
public sealed record Geometry(int PageBytes, int SpareBytes, int PagesPerBlock, int Blocks, int Planes, int Dies, int Targets, int BusWidth)
{
    /// <summary>The data and spare bytes in a page.</summary>
    public int RawPageBytes => PageBytes + SpareBytes;

    /// <summary>The blocks in a die.</summary>
    public int BlocksPerDie => Blocks / (Dies * Targets);
}

/// <summary>The bytes of a column and of a row (at most 4), and the row bits of the page and of the block in its die.</summary>
public sealed record Addressing(int ColumnCycles, int RowCycles, int PageBits, int BlockBits)
{
    /// <summary>On small pages: the opcodes that point at the first half of the data, its second half, and the spare.</summary>
    public EquatableArray<byte> Pointers { get; init; }
}

/// <summary>The bad-block marker: its pages in rising order, and its place in the spare. On x16 parts it is whole words.</summary>
public sealed record Marker(EquatableArray<int> Pages, int Offset, int Bytes);

/// <summary>The user's pages of the OTP area.</summary>
public sealed record OtpArea(int FirstPage, int LastPage, int ProgramsPerPage);

/// <summary>A factory-set unique ID.</summary>
public sealed record UniqueId(int Bytes, int Copies, bool HasComplement, int? OtpPage = null);

/// <summary>What a definition says of the parameter page. <c>OtpPage</c> is where an SPI part keeps it.</summary>
public sealed record ParameterFacts(
    string? Manufacturer, string? Model, EquatableArray<PrintedBytes> Printed, EquatableArray<VendorField> VendorFields, int? OtpPage)
{
    /// <summary>The bytes of the three copies that every part promises.</summary>
    public const int PromisedBytes = 768;

    /// <summary>How far a host may read: the three copies, and any further ones.</summary>
    public int ReadableBytes { get; init; } = PromisedBytes;
}

/// <summary>Bytes of the parameter page as the datasheet prints them.</summary>
public sealed record PrintedBytes(int Offset, EquatableArray<byte> Bytes);

/// <summary>A field of the parameter page: a little-endian number of 1 to 4 bytes, or else plain bytes.</summary>
public sealed record VendorField(string Name, string Summary, int Offset, int Bytes);

/// <summary>Block protection. The members mean what those of the runtime's <c>ProtectionInfo</c> do.</summary>
/// <remarks><c>RangeMask</c> holds the register bits that the table looks at, and <c>Unlock</c> the writes that lift all of it.</remarks>
public sealed record Protection(
    byte? Register,
    byte RangeMask,
    EquatableArray<LockRange> Ranges,
    EquatableArray<Setting> Unlock,
    Setting? WriteGate,
    Setting? Freeze,
    Setting? FreezeWithPin,
    Setting? PerBlockLocks,
    bool NeedsEnablePin,
    byte? RefusedStatus);

/// <summary>One row of a protection table. Bits outside the mask are zero in the value.</summary>
public sealed record LockRange(byte Mask, byte Value, int FirstBlock, int BlockCount);

/// <summary>What only SPI parts have. The members mean what those of the runtime's <c>SpiInfo</c> do.</summary>
public sealed record SpiTraits(
    int? MaxClockHertz,
    Setting? QuadEnable,
    int? LoadPlaneBit,
    int? ReadPlaneBit,
    Setting? TargetSelect,
    bool EnablesWriteBeforeLoad,
    bool? LoadClearsCache,
    EquatableArray<Wrap> Wraps)
{
    /// <summary>The bytes that the chip sends after its ID.</summary>
    public EquatableArray<byte> IdContinuation { get; init; } = [];

    /// <summary>The setting under which a read from cache runs on into the next pages.</summary>
    public Setting? ContinuousRead { get; init; }
}

/// <summary>A length at which a read from cache wraps, and the column bits that choose it.</summary>
public sealed record Wrap(int Bytes, int ColumnBits);
