using System.Text.RegularExpressions;

namespace NandGen.Simulation;

/// <summary>
/// The one column in which Saleae's Logic 1 can give all levels as a number, under a title such as <c>Data[Hex]</c>. Bit 0 is channel 0.
/// </summary>
internal sealed class PackedLevels
{
    private const int Channels = 16;

    private static readonly Regex Titles =
        new(@"^[^,;\t]+([,;\t])[ ""]*Data *\[(Hex|Dec|Bin)\][ "",;\t]*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    private readonly int _radix;
    private readonly string _prefix;
    private Dictionary<int, Pins> _pins = [];

    private PackedLevels(char separator, string radix)
    {
        Separator = separator;
        (_radix, _prefix) = radix.ToUpperInvariant() switch
        {
            "HEX" => (16, "0x"),
            "BIN" => (2, "0b"),
            _ => (10, ""),
        };
    }

    public char Separator { get; }

    /// <summary>What a cell must be, for a message.</summary>
    public string Expected => $"a number in base {_radix} of at most {Channels} bits";

    /// <summary>Null unless the row titles a column of times and such a column.</summary>
    public static PackedLevels? FromTitles(string row)
    {
        Match titles = Titles.Match(row);
        return titles.Success ? new PackedLevels(titles.Groups[1].Value[0], titles.Groups[2].Value) : null;
    }

    /// <summary>The file names no channel, so they are called D0 to D15.</summary>
    public void Assign(SignalMap signals) =>
        _pins = signals.Assign([.. Enumerable.Range(0, Channels).Select(bit => new Channel($"D{bit}", "", bit))]);

    public Pins? Read(ReadOnlySpan<char> cell)
    {
        if (Number(cell) is not int number)
        {
            return null;
        }

        Pins levels = Pins.Idle;
        foreach ((int bit, Pins pin) in _pins)
        {
            bool isHigh = ((number >> bit) & 1) != 0;
            levels = isHigh ? levels | pin : levels & ~pin;
        }

        return levels;
    }

    private int? Number(ReadOnlySpan<char> cell)
    {
        ReadOnlySpan<char> digits = cell.StartsWith(_prefix, StringComparison.OrdinalIgnoreCase) ? cell[_prefix.Length..] : cell;
        int? number = null;
        foreach (char letter in digits)
        {
            // Binary digits may stand in groups.
            if (letter == ' ')
            {
                continue;
            }

            int digit = "0123456789ABCDEF".AsSpan(0, _radix).IndexOf(char.ToUpperInvariant(letter));
            number = ((number ?? 0) * _radix) + digit;
            if (digit < 0 || number >= 1 << Channels)
            {
                return null;
            }
        }

        return number;
    }
}
