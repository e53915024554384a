using System.Text;

namespace NandGen.Dumps;

/// <summary>A line of text, without its end.</summary>
/// <param name="Number">Its place in the file, from 1.</param>
/// <param name="Text">Its letters.</param>
internal readonly record struct TextLine(long Number, string Text);

/// <summary>Cuts text into lines. Unlike <see cref="TextReader.ReadLine"/> it has a limit, so that no file can fill the memory.</summary>
internal static class TextLines
{
    public static IEnumerable<TextLine> Read(TextReader reader, string name, CancellationToken cancellation)
    {
        char[] buffer = new char[HexDump.MaxLineLength];
        var line = new StringBuilder();
        long number = 1;
        bool isAfterReturn = false;
        for (int count = reader.Read(buffer); count > 0; count = reader.Read(buffer))
        {
            cancellation.ThrowIfCancellationRequested();
            for (int start = 0; start < count;)
            {
                int found = buffer.AsSpan(start..count).IndexOfAny('\r', '\n');
                int length = found < 0 ? count - start : found;
                line.Append(buffer, start, length);
                if (line.Length > HexDump.MaxLineLength)
                {
                    throw Fault(name, number, $"the line is longer than {HexDump.MaxLineLength} characters, which no hex dump's is");
                }

                isAfterReturn &= length == 0;
                start += length + 1;
                if (found < 0)
                {
                    continue;
                }

                // Serial consoles end a line with CR LF, and some with CR CR LF. An editor counts either as one.
                if (!isAfterReturn)
                {
                    yield return new TextLine(number++, line.ToString());
                    line.Clear();
                }

                isAfterReturn = buffer[start - 1] == '\r';
            }
        }

        if (line.Length > 0)
        {
            yield return new TextLine(number, line.ToString());
        }
    }

    /// <summary>An error as a compiler would put it, so that an editor can jump to the line.</summary>
    public static InvalidDataException Fault(string name, long line, FormattableString cause) =>
        new(FormattableString.Invariant($"{name}({line}): {FormattableString.Invariant(cause)}."));
}
