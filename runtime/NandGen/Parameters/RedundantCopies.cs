namespace NandGen;

/// <summary>Gets a sound record out of copies that lie back to back and have a four-byte signature and a CRC.</summary>
internal static class RedundantCopies
{
    /// <summary>The copies that every chip has.</summary>
    public const int UsualCount = 3;

    public const int SignatureBytes = 4;

    /// <summary>ONFI takes a copy to be present if this much of its signature is right.</summary>
    public const int SignatureBytesOfDamagedCopy = 2;

    // A page counts its copies in one byte. The two limits bound the work on any input.
    private const int MaxCount = byte.MaxValue;
    private const int MaxBytes = 1 << 20;

    /// <summary>Knows one kind of record.</summary>
    internal interface IJudge
    {
        int CountSignatureBytes(ReadOnlySpan<byte> copy);

        bool CrcHolds(ReadOnlySpan<byte> copy);
    }

    /// <summary>The first sound copy; or a sound majority, in which case there is no <paramref name="copyIndex"/>; or nothing.</summary>
    public static byte[]? Recover(ReadOnlySpan<byte> copies, int length, IJudge judge, out int? copyIndex)
    {
        int count = Math.Min(Math.Min(copies.Length, MaxBytes) / length, MaxCount);
        var present = new List<int>();
        for (int index = 0; index < count; index++)
        {
            ReadOnlySpan<byte> copy = copies.Slice(index * length, length);
            if (IsSound(copy, judge))
            {
                copyIndex = index;
                return copy.ToArray();
            }

            if (judge.CountSignatureBytes(copy) >= SignatureBytesOfDamagedCopy)
            {
                present.Add(index);
            }
        }

        copyIndex = null;
        return (count >= UsualCount ? Vote(copies, length, [.. Enumerable.Range(0, UsualCount)], judge) : null)
            ?? (present.Count >= UsualCount ? Vote(copies, length, present, judge) : null);
    }

    public static int CountEqualBytes(ReadOnlySpan<byte> bytes, ReadOnlySpan<byte> signature)
    {
        int equal = 0;
        for (int index = 0; index < Math.Min(bytes.Length, signature.Length); index++)
        {
            equal += bytes[index] == signature[index] ? 1 : 0;
        }

        return equal;
    }

    private static bool IsSound(ReadOnlySpan<byte> copy, IJudge judge) =>
        judge.CountSignatureBytes(copy) == SignatureBytes && judge.CrcHolds(copy);

    private static byte[]? Vote(ReadOnlySpan<byte> copies, int length, List<int> voters, IJudge judge)
    {
        List<byte[]> reads = [];
        foreach (int voter in voters)
        {
            reads.Add(copies.Slice(voter * length, length).ToArray());
        }

        byte[] majority = BitCounts.Majority(reads);
        return IsSound(majority, judge) ? majority : null;
    }
}
