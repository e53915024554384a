namespace NandGen.Description;

/// <summary>How addresses cross the bus. From its lowest bit, a row holds the page, the block in its die, and the die.</summary>
/// <param name="ColumnCycles">The bytes of a column.</param>
/// <param name="RowCycles">The bytes of a row.</param>
/// <param name="PageBits">The row bits that hold the page.</param>
/// <param name="BlockBits">The row bits that hold the block.</param>
public sealed record AddressLayout(int ColumnCycles, int RowCycles, int PageBits, int BlockBits)
{
    /// <summary>
    /// On small pages: the opcodes that point at the first half of the data, its second half, and the spare. Otherwise none.
    /// </summary>
    public IReadOnlyList<byte> Pointers { get; init; } = [];

    internal byte SparePointer => Pointers[2];
}

/// <summary>Where a bad block is marked. A block is bad if any bit of the marker is zero on any of its marker pages.</summary>
/// <param name="Pages">The marker pages.</param>
/// <param name="Column">The marker's offset in the raw page.</param>
/// <param name="Bytes">The marker's length.</param>
public sealed record BadBlockMarker(IReadOnlyList<int> Pages, int Column, int Bytes);

/// <summary>A one-time programmable area.</summary>
/// <param name="FirstPage">The first page that the user can program.</param>
/// <param name="LastPage">The last such page.</param>
/// <param name="ProgramsPerPage">The most programs of one of its pages.</param>
public sealed record OtpInfo(int FirstPage, int LastPage, int ProgramsPerPage);

/// <summary>A factory-set unique ID.</summary>
/// <param name="Bytes">The ID's length.</param>
/// <param name="Copies">How many copies the chip holds.</param>
/// <param name="HasComplement">Whether each copy is followed by its complement.</param>
public sealed record UniqueIdInfo(int Bytes, int Copies, bool HasComplement)
{
    /// <summary>The page of the OTP area that holds it, on an SPI part that has no command for it.</summary>
    public int? OtpPage { get; init; }

    /// <summary>The length of one copy, with its complement.</summary>
    internal int CopyBytes => HasComplement ? 2 * Bytes : Bytes;

    internal int AllBytes => Copies * CopyBytes;
}
