namespace NandGen;

/// <summary>An ID that a part answers with. Bytes past its end, and bits outside its mask, are not compared.</summary>
public sealed class IdPattern
{
    private readonly byte[] _bytes;
    private readonly byte[] _mask;

    /// <summary>Describes an ID.</summary>
    /// <param name="bytes">The bytes, maker first.</param>
    /// <param name="mask">For each byte, the bits that count; or empty if all do.</param>
    public IdPattern(ReadOnlySpan<byte> bytes, ReadOnlySpan<byte> mask = default)
    {
        if (!mask.IsEmpty && mask.Length != bytes.Length)
        {
            throw new ArgumentException($"The mask must be empty or {bytes.Length} bytes long, like the ID.", nameof(mask));
        }

        _bytes = bytes.ToArray();
        _mask = mask.IsEmpty ? [.. Enumerable.Repeat(byte.MaxValue, bytes.Length)] : mask.ToArray();
    }

    /// <summary>The bytes, maker first.</summary>
    public ReadOnlySpan<byte> Bytes => _bytes;

    /// <summary>For each byte, the bits that count.</summary>
    public ReadOnlySpan<byte> Mask => _mask;

    /// <summary>Whether an answer is all FFh or all 00h, as a bus with no chip on it gives.</summary>
    /// <param name="answer">The bytes read.</param>
    /// <returns>Whether no chip spoke.</returns>
    public static bool IsSilence(ReadOnlySpan<byte> answer) => !answer.ContainsAnyExcept((byte)0xFF) || !answer.ContainsAnyExcept((byte)0);

    /// <summary>Whether an answer begins with this ID.</summary>
    /// <param name="answer">The bytes read.</param>
    /// <returns>Whether every bit that counts agrees.</returns>
    public bool Matches(ReadOnlySpan<byte> answer) => answer.Length > Mask.LastIndexOfAnyExcept((byte)0) && Allows(answer);

    /// <summary>Whether an answer that may have been cut short agrees with this ID as far as it goes.</summary>
    /// <param name="answer">The bytes read.</param>
    /// <returns>Whether no bit that counts disagrees.</returns>
    public bool Allows(ReadOnlySpan<byte> answer)
    {
        bool agrees = true;
        for (int index = 0; agrees && index < Math.Min(answer.Length, _bytes.Length); index++)
        {
            agrees = ((answer[index] ^ _bytes[index]) & _mask[index]) == 0;
        }

        return agrees;
    }

    /// <summary>The bytes in hex, such as <c>C2 AA 90 15 06</c>.</summary>
    /// <returns>The text.</returns>
    public override string ToString() => SpacedHex.Format(_bytes);
}
