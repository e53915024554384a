namespace NandGen.Dumps.Sources;

/// <summary>A seekable file without its header and trailer, and with its words and bits as the chip has them.</summary>
internal sealed class FormedStream(Stream file, DumpForm form) : ViewStream(form.Length ?? (file.Length - form.HeaderBytes))
{
    protected override void ReadAt(long offset, Span<byte> bytes)
    {
        int word = Math.Max(1, form.SwappedWordBytes);
        int before = (int)(offset % word);
        if (before == 0 && bytes.Length % word == 0)
        {
            ReadWords(offset, bytes);
            return;
        }

        // The bytes begin or end within a word, all of which is needed to undo the swap.
        int wholeWords = (before + bytes.Length + word - 1) / word * word;
        byte[] words = new byte[Math.Min(wholeWords, Length - (offset - before))];
        ReadWords(offset - before, words);
        words.AsSpan(before, bytes.Length).CopyTo(bytes);
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            file.Dispose();
        }

        base.Dispose(disposing);
    }

    private void ReadWords(long offset, Span<byte> bytes)
    {
        file.Position = form.HeaderBytes + offset;
        file.ReadExactly(bytes);
        form.Restore(bytes);
    }
}
