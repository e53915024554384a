namespace NandGen.Ecc;

/// <summary>Treats a list of ranges as one run of bytes.</summary>
internal static class ByteRanges
{
    public static int TotalLength(this IEnumerable<ByteRange> ranges) => ranges.Sum(range => range.Length);

    public static IEnumerable<int> Columns(this IEnumerable<ByteRange> ranges) =>
        ranges.SelectMany(range => Enumerable.Range(range.Offset, range.Length));

    /// <summary>The fewest ranges that hold these columns in this order.</summary>
    public static ByteRange[] FromColumns(IEnumerable<int> columns)
    {
        List<ByteRange> ranges = [];
        foreach (int column in columns)
        {
            if (ranges is [.., ByteRange last] && last.Offset + last.Length == column)
            {
                ranges[^1] = last with { Length = last.Length + 1 };
            }
            else
            {
                ranges.Add(new ByteRange(column, 1));
            }
        }

        return [.. ranges];
    }

    /// <summary>The bytes from <paramref name="start"/> of the run, <paramref name="length"/> at most.</summary>
    public static ByteRange[] Slice(this IEnumerable<ByteRange> ranges, int start, int length = int.MaxValue)
    {
        List<ByteRange> slice = [];
        foreach (ByteRange range in ranges)
        {
            int skipped = Math.Min(start, range.Length);
            int taken = Math.Min(length, range.Length - skipped);
            start -= skipped;
            length -= taken;
            if (taken > 0)
            {
                slice.Add(new ByteRange(range.Offset + skipped, taken));
            }
        }

        return [.. slice];
    }

    /// <summary>The run without the bytes of <paramref name="gap"/>.</summary>
    public static ByteRange[] Without(this IEnumerable<ByteRange> ranges, ByteRange gap)
    {
        List<ByteRange> rest = [];
        foreach (ByteRange range in ranges)
        {
            ByteRange[] whole = [range];
            rest.AddRange(gap.Length == 0 ? whole : whole.Slice(0, Math.Max(0, gap.Offset - range.Offset)));
            rest.AddRange(gap.Length == 0 ? [] : whole.Slice(Math.Max(0, gap.Offset + gap.Length - range.Offset)));
        }

        return [.. rest];
    }

    /// <summary>Copies from the ranges until they or <paramref name="destination"/> end, and returns the bytes copied.</summary>
    public static int Gather(this ByteRange[] ranges, ReadOnlySpan<byte> raw, Span<byte> destination)
    {
        int done = 0;
        foreach (ByteRange range in ranges)
        {
            int length = Math.Min(range.Length, destination.Length - done);
            raw.Slice(range.Offset, length).CopyTo(destination[done..]);
            done += length;
        }

        return done;
    }

    /// <summary>Copies into the ranges until they or <paramref name="source"/> end, and returns the bytes copied.</summary>
    public static int Scatter(this ByteRange[] ranges, ReadOnlySpan<byte> source, Span<byte> raw)
    {
        int done = 0;
        foreach (ByteRange range in ranges)
        {
            int length = Math.Min(range.Length, source.Length - done);
            source.Slice(done, length).CopyTo(raw[range.Offset..]);
            done += length;
        }

        return done;
    }

    public static bool AreErased(this ByteRange[] ranges, ReadOnlySpan<byte> raw)
    {
        foreach (ByteRange range in ranges)
        {
            if (!Buffers.IsErased(raw.Slice(range.Offset, range.Length)))
            {
                return false;
            }
        }

        return true;
    }
}
