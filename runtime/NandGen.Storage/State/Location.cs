namespace NandGen.Storage.State;

/// <summary>Where a sector's data lies, and its checksum. The default is a sector that holds nothing.</summary>
/// <param name="Code">The block plus 1, or 0 for none, or <see cref="LostCode"/>.</param>
/// <param name="Page">The page in that block.</param>
/// <param name="Checksum">The CRC-32 of the data.</param>
internal readonly record struct Location(ushort Code, byte Page, uint Checksum)
{
    public const ushort LostCode = ushort.MaxValue;

    /// <summary>A sector whose page could not be read when its block was needed.</summary>
    public static Location Lost => new(LostCode, 0, 0);

    public bool IsEmpty => Code == 0;

    public bool IsStored => Code is not (0 or LostCode);

    public int Block => Code - 1;

    public static ushort CodeOf(int block) => (ushort)(block + 1);
}
