using static System.FormattableString;

namespace NandGen.Dumps;

/// <summary>Reads rows that must follow each other without a hole, such as all of xxd's text, or one page of a console's.</summary>
internal sealed class ByteRows(string name, DumpStyle style, Stream output, CancellationToken cancellation)
{
    private readonly RowJoiner _joiner = new(output);
    private long _lastRowLine;
    private int _paddingBytes;

    /// <summary>The offset of the first row, if it has one.</summary>
    public long? FirstOffset { get; private set; }

    /// <summary>The first line since the last row that looks like a damaged one.</summary>
    public long? GarbledLine { get; private set; }

    /// <summary>Takes any line. One that is no row, such as a prompt, is passed over.</summary>
    public void Take(TextLine line)
    {
        var row = new HexRow(line.Text, style.GroupDigits);
        long? offset = style.OffsetRadix is int radix ? row.Offset(radix) : null;
        if (row.IsRepeat && _joiner.LastRowBytes > 0)
        {
            BeginRepeat(line.Number);
        }
        else if (style.Read(row) is { } bytes)
        {
            RequireSequel(offset, line.Number);
            _joiner.Add(bytes, offset);
            FirstOffset ??= offset;
            _lastRowLine = line.Number;
            _paddingBytes = 0;
            GarbledLine = offset is null ? GarbledLine : null;
        }
        else if (row.IsOneWord && offset is not null && _joiner.NextOffset is not null && line.Text.Trim().Length >= 6)
        {
            TakeClosingOffset(offset.Value, line.Number);
        }
        else if (LooksLikeRow(row, line.Text))
        {
            GarbledLine ??= line.Number;
        }
    }

    /// <summary>Writes what is held back, and says what the end of the text leaves unknown.</summary>
    public string? Finish()
    {
        _joiner.Finish(_paddingBytes);
        if (_joiner.IsRepeating)
        {
            return Invariant($"The text ends in a *, so it does not say how often the row on line {_lastRowLine} repeats.");
        }

        return GarbledLine is long line ? Invariant($"Line {line} looks like a garbled row, and is left out.") : null;
    }

    private bool LooksLikeRow(HexRow row, string text)
    {
        int digits = style.GroupDigits == HexRow.AnyDigits ? text.Count(char.IsAsciiHexDigit) : row.Groups * style.GroupDigits;
        return digits >= Math.Max(2 * HexRow.LeastBytes, style.GroupDigits == HexRow.AnyDigits ? style.RowBytes : 0);
    }

    private void BeginRepeat(long line)
    {
        if (_joiner.NextOffset is null)
        {
            throw TextLines.Fault(name, line, $"the rows have no offsets, so nothing says how many this * stands for. Dump again with -v");
        }

        _joiner.IsRepeating = true;
    }

    private void TakeClosingOffset(long offset, long line)
    {
        // hexdump and od fill the last word of a file with zeros.
        long surplus = _joiner.NextOffset!.Value - offset;
        if (surplus > 0 && surplus < style.GroupDigits / 2 && surplus < _joiner.LastRowBytes)
        {
            _paddingBytes = (int)surplus;
            return;
        }

        RequireSequel(offset, line);
    }

    private void RequireSequel(long? offset, long line)
    {
        if (offset is not long actual || _joiner.NextOffset is not long expected)
        {
            return;
        }

        if (_joiner.IsRepeating && GarbledLine is null && actual > expected && (actual - expected) % _joiner.LastRowBytes == 0)
        {
            if (actual - expected > HexDump.MaxRepeatedBytes)
            {
                throw TextLines.Fault(name, line, $"the * before this offset would stand for more than {HexDump.MaxRepeatedBytes} bytes");
            }

            _joiner.RepeatUntil(actual, cancellation);
        }
        else if (actual != expected)
        {
            throw Blame(expected, line);
        }
    }

    private InvalidDataException Blame(long expected, long line)
    {
        if (_joiner.LastRowBytes < style.RowBytes)
        {
            return TextLines.Fault(
                name, _lastRowLine, $"the row has {_joiner.LastRowBytes} bytes, not {style.RowBytes}, so the rest is lost or garbled");
        }

        if (GarbledLine is long garbled)
        {
            return TextLines.Fault(name, garbled, $"the line is garbled, so its bytes are lost");
        }

        string offset = style.OffsetRadix switch
        {
            8 or 10 => Convert.ToString(expected, style.OffsetRadix.Value).PadLeft(7, '0'),
            _ => Invariant($"0x{expected:x8}"),
        };
        return TextLines.Fault(name, line, $"the address should be {offset}, so a line is lost or garbled");
    }
}
