namespace NandGen.Simulation;

/// <summary>Scattered columns of a page, taken as one run of bytes.</summary>
internal sealed class ColumnRuns
{
    private readonly List<(int Column, int Length)> _runs = [];

    public ColumnRuns(int[] columns)
    {
        foreach (int column in columns)
        {
            if (_runs is [.., var (start, length)] && start + length == column)
            {
                _runs[^1] = (start, length + 1);
            }
            else
            {
                _runs.Add((column, 1));
            }
        }
    }

    public void Gather(ReadOnlySpan<byte> page, Span<byte> bytes)
    {
        foreach ((int column, int length) in _runs)
        {
            page.Slice(column, length).CopyTo(bytes);
            bytes = bytes[length..];
        }
    }

    public void Scatter(ReadOnlySpan<byte> bytes, Span<byte> page)
    {
        foreach ((int column, int length) in _runs)
        {
            bytes[..length].CopyTo(page[column..]);
            bytes = bytes[length..];
        }
    }

    public bool AreErased(ReadOnlySpan<byte> page)
    {
        bool areErased = true;
        foreach ((int column, int length) in _runs)
        {
            areErased = areErased && Bytes.AreErased(page[Within(page.Length, column, length)]);
        }

        return areErased;
    }

    /// <summary>Sets to FFh those of the columns that the page has.</summary>
    public void Erase(Span<byte> page)
    {
        foreach ((int column, int length) in _runs)
        {
            page[Within(page.Length, column, length)].Fill(Bytes.Erased);
        }
    }

    private static Range Within(int pageBytes, int column, int length) => Math.Min(column, pageBytes)..Math.Min(column + length, pageBytes);
}
