using System.Globalization;
using System.Text;
using NandGen.CompilerServices;

namespace NandGen.Dumps;

/// <summary>
/// Takes pages, each with its spare after its data, and writes them as the text of nanddump's <c>--prettyprint</c> or
/// <c>--canonicalprint</c>. A write that ends within a row ends that row.
/// </summary>
public sealed class HexDumpStream : Stream
{
    private const int RowBytes = 16;

    private readonly Stream _text;
    private readonly int _pageBytes;
    private readonly int _spareBytes;
    private readonly bool _showsLetters;
    private long _pageAddress;
    private int _column;

    /// <summary>Starts a text.</summary>
    /// <param name="text">Takes the text. It stays open.</param>
    /// <param name="firstAddress">The place in the chip of the first page, in data bytes.</param>
    /// <param name="pageBytes">The data bytes in a page.</param>
    /// <param name="spareBytes">The spare bytes that follow each page's data, or 0.</param>
    /// <param name="showsLetters">Whether each row ends in its bytes as letters.</param>
    public HexDumpStream(
        [Usage("destination")] Stream text,
        [Usage("min=0")] long firstAddress,
        [Usage("min=1")] int pageBytes,
        [Usage("min=0")] int spareBytes,
        bool showsLetters)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentOutOfRangeException.ThrowIfNegative(firstAddress);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(pageBytes);
        ArgumentOutOfRangeException.ThrowIfNegative(spareBytes);
        _text = text;
        _pageAddress = firstAddress;
        _pageBytes = pageBytes;
        _spareBytes = spareBytes;
        _showsLetters = showsLetters;
    }

    /// <inheritdoc/>
    public override bool CanRead => false;

    /// <inheritdoc/>
    public override bool CanSeek => false;

    /// <inheritdoc/>
    public override bool CanWrite => true;

    /// <inheritdoc/>
    public override long Length => throw new NotSupportedException();

    /// <inheritdoc/>
    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <inheritdoc/>
    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    /// <inheritdoc/>
    public override void Write(ReadOnlySpan<byte> buffer)
    {
        var lines = new StringBuilder();
        while (!buffer.IsEmpty)
        {
            int areaEnd = _column < _pageBytes ? _pageBytes : _pageBytes + _spareBytes;
            int count = Math.Min(buffer.Length, Math.Min(RowBytes, areaEnd - _column));
            AppendRow(lines, buffer[..count]);
            buffer = buffer[count..];
            _column += count;
            if (_column == _pageBytes + _spareBytes)
            {
                _column = 0;
                _pageAddress += _pageBytes;
            }
        }

        _text.Write(Encoding.ASCII.GetBytes(lines.ToString()));
    }

    /// <inheritdoc/>
    public override void Flush() => _text.Flush();

    /// <inheritdoc/>
    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    /// <inheritdoc/>
    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    /// <inheritdoc/>
    public override void SetLength(long value) => throw new NotSupportedException();

    internal static char LetterOf(byte value) => value is >= 0x20 and < 0x7F ? (char)value : '.';

    private void AppendRow(StringBuilder lines, ReadOnlySpan<byte> row)
    {
        if (_column < _pageBytes)
        {
            lines.Append(CultureInfo.InvariantCulture, $"0x{_pageAddress + _column:x8}: ");
        }
        else
        {
            lines.Append("  OOB Data: ");
        }

        string hex = SpacedHex.Format(row).ToLowerInvariant();
        if (_showsLetters)
        {
            lines.Append(CultureInfo.InvariantCulture, $"{hex,-47}  |{string.Concat(row.ToArray().Select(LetterOf))}|\n");
        }
        else
        {
            lines.Append(hex).Append('\n');
        }
    }
}
