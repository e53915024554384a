using System.Text.RegularExpressions;

namespace NandGen.Simulation;

/// <summary>
/// A text whose beginning has been looked at, to tell a trace for <see cref="BusTrace"/> from a capture for <see cref="BusCapture"/>.
/// It still reads from its first letter, also if it comes from a pipe.
/// </summary>
public sealed class CaptureText : TextReader
{
    private const int HeadLength = 1 << 16;

    private static readonly Regex TraceSignature =
        new(@"\A(?>[\s,\uFEFF\u200B]|#[^\r\n]*)*nandgen-trace", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    private readonly StreamReader _rest;
    private readonly StringReader _head;

    /// <summary>Reads the beginning of a text.</summary>
    /// <param name="stream">The text. It is closed with this reader.</param>
    public CaptureText(Stream stream)
    {
        _rest = new StreamReader(stream, System.Text.Encoding.UTF8, detectEncodingFromByteOrderMarks: true, HeadLength);
        char[] letters = new char[HeadLength];
        string head = new(letters, 0, _rest.ReadBlock(letters, 0, letters.Length));
        _head = new StringReader(head);
        IsTrace = TraceSignature.IsMatch(head);
    }

    /// <summary>Whether it is a trace.</summary>
    public bool IsTrace { get; }

    private TextReader Current => _head.Peek() >= 0 ? _head : _rest;

    /// <inheritdoc/>
    public override int Peek() => Current.Peek();

    /// <inheritdoc/>
    public override int Read() => Current.Read();

    /// <inheritdoc/>
    public override int Read(char[] buffer, int index, int count) => Current.Read(buffer, index, count);

    /// <inheritdoc/>
    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _head.Dispose();
            _rest.Dispose();
        }

        base.Dispose(disposing);
    }
}
