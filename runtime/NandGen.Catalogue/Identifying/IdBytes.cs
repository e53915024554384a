namespace NandGen.Identifying;

/// <summary>The shape of an answer to Read ID.</summary>
internal static class IdBytes
{
    /// <summary>As much of a parallel chip's answer as is the same on every read. What follows a short ID may be a floating bus.</summary>
    public static byte[] StableStart(byte[] answer) => answer[..Math.Min(answer.Length, 4)];

    /// <summary>Whether a byte is what a line gives when nothing drives it.</summary>
    public static bool IsIdle(byte value) => value is 0x00 or 0xFF;

    /// <summary>The ID itself. Past its end a chip begins again, or leaves the lines idle.</summary>
    public static byte[] WithoutTail(ReadOnlySpan<byte> answer)
    {
        int length = Math.Max(answer.LastIndexOfAnyExcept((byte)0x00, (byte)0xFF) + 1, Math.Min(2, answer.Length));
        for (int period = 2; period < length; period++)
        {
            if (answer[..length].StartsWith(answer[period..length]))
            {
                return answer[..period].ToArray();
            }
        }

        return answer[..length].ToArray();
    }
}
