namespace NandGen.Storage;

/// <summary>A sector in memory that is newer than the one in the volume.</summary>
/// <param name="sector">Its number.</param>
/// <param name="bytes">Its contents.</param>
/// <param name="stored">What the volume holds, or null if that is unknown or lost, so that the sector must be written whole.</param>
internal sealed class EditedSector(int sector, byte[] bytes, byte[]? stored)
{
    public int Sector => sector;

    public byte[] Bytes => bytes;

    /// <summary>Whether it has changed since the last commit.</summary>
    public bool IsUnsaved { get; set; }

    /// <summary>The runs of bytes that differ from the volume's, or null if patches cannot stand for this sector.</summary>
    public List<Patch>? FindPatches()
    {
        if (stored is null)
        {
            return null;
        }

        List<Patch> patches = [];
        int start = NextDifference(stored, 0);
        while (start < bytes.Length)
        {
            // Equal bytes between two differences are taken along where they cost less than another patch would.
            int end;
            int next = start;
            do
            {
                end = next + 1;
                next = NextDifference(stored, end);
            }
            while (next < bytes.Length && next - end <= Patch.HeaderBytes);

            patches.Add(new Patch(sector, start, bytes.AsMemory(start..end)));
            start = next;
        }

        return patches;
    }

    private int NextDifference(byte[] other, int from) => from + bytes.AsSpan(from).CommonPrefixLength(other.AsSpan(from));
}
