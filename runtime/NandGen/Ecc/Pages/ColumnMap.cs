namespace NandGen.Ecc;

/// <summary>Records what each byte of a raw page is used for, and refuses a second use.</summary>
internal sealed class ColumnMap(int rawPageBytes)
{
    private readonly List<(ByteRange Range, string Use)> _claims = [];

    /// <summary>Records ranges, unless they lie outside the page or on a claimed byte.</summary>
    public void Claim(IEnumerable<ByteRange> ranges, string use)
    {
        foreach (ByteRange range in ranges)
        {
            if (range.Offset < 0 || range.Length < 0 || range.Length > rawPageBytes - range.Offset)
            {
                throw new ArgumentException(
                    $"{range.Length} bytes at column {range.Offset} ({use}) do not lie within the raw page's {rawPageBytes} bytes.");
            }

            foreach ((ByteRange other, string otherUse) in _claims)
            {
                int first = Math.Max(range.Offset, other.Offset);
                if (first < Math.Min(range.Offset + range.Length, other.Offset + other.Length))
                {
                    throw new ArgumentException($"Column {first} cannot hold both {otherUse} and {use}.");
                }
            }

            _claims.Add((range, use));
        }
    }
}
