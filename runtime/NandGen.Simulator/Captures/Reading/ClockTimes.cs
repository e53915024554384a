using System.Globalization;

namespace NandGen.Simulation;

/// <summary>Times of day in ISO 8601, as Saleae's Logic 2 can export them. They count from the first.</summary>
internal sealed class ClockTimes
{
    private const int WholeSecondLength = 19;

    // A spreadsheet saves the time again with a space for the T.
    private static readonly string[] Formats = ["yyyy-MM-dd'T'HH:mm:ssK", "yyyy-MM-dd HH:mm:ssK"];

    private decimal? _first;

    /// <summary>The seconds since the first time that was read, or null if the cell is no such time.</summary>
    public decimal? Read(ReadOnlySpan<char> cell)
    {
        if (cell.Length < WholeSecondLength)
        {
            return null;
        }

        // DateTimeOffset counts in steps of 100 ns, which is longer than a clock, so the fraction is read apart.
        ReadOnlySpan<char> rest = cell[WholeSecondLength..];
        int zone = rest.IndexOfAny('Z', '+', '-');
        ReadOnlySpan<char> fractionText = zone < 0 ? rest : rest[..zone];
        decimal? fraction = fractionText.IsEmpty ? 0 : CsvCells.Number(fractionText);
        string wholeText = cell[..WholeSecondLength].ToString() + rest[fractionText.Length..].ToString();
        bool isTime = DateTimeOffset.TryParseExact(
            wholeText, Formats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset whole);
        if (!isTime || fraction is not (>= 0 and < 1))
        {
            return null;
        }

        decimal seconds = whole.ToUnixTimeSeconds() + fraction.Value;
        _first ??= seconds;
        return seconds - _first;
    }
}
