using System.Globalization;
using static System.FormattableString;
using static NandGen.BadBlockTableFormat;

namespace NandGen;

/// <summary>Fills an empty table from its text.</summary>
internal sealed class BadBlockTableReader(BadBlockTable table, string name)
{
    private const int MaxCharacters = 4 << 20;

    private int _line;

    public BadBlockTable Read(TextReader reader)
    {
        using IEnumerator<string[]> lines = SplitIntoWords(ReadAll(reader)).GetEnumerator();
        CheckSignature(lines.MoveNext() ? lines.Current : []);
        CheckGeometry(Next());
        while (Next() is not [ChecksumKey, ..])
        {
            AddBlock(lines.Current);
        }

        CheckChecksum(lines.Current);
        return lines.MoveNext() ? throw Fault("nothing may follow the checksum.") : table;

        string[] Next() => lines.MoveNext() ? lines.Current : throw Fault($"the table is cut short: it has no '{ChecksumKey}' line.");
    }

    private string ReadAll(TextReader reader)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        char[] buffer = new char[4096];
        for (int count; (count = reader.Read(buffer)) > 0;)
        {
            text.Write(buffer, 0, count);
            if (text.GetStringBuilder().Length > MaxCharacters)
            {
                throw new InvalidDataException($"{name}: this is no bad-block table: it is larger than {MaxCharacters >> 20} MiB.");
            }
        }

        return text.ToString().TrimStart('\uFEFF');
    }

    private IEnumerable<string[]> SplitIntoWords(string text)
    {
        using var reader = new StringReader(text);
        while (reader.ReadLine() is string line)
        {
            _line++;
            string[] words = line.Split('#')[0].ToLowerInvariant().Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
            if (words.Length > 0)
            {
                yield return words;
            }
        }
    }

    private void CheckSignature(string[] words)
    {
        if (words is not [Signature, string text] || ParseNumber(text) is not int version)
        {
            throw Fault($"this is no bad-block table: it does not begin with '{Signature} {BadBlockTableFormat.Version}'.");
        }

        if (version != BadBlockTableFormat.Version)
        {
            throw Fault(
                Invariant($"the table has format {version}, and this NandGen reads only {BadBlockTableFormat.Version}. Update NandGen."));
        }
    }

    private void CheckGeometry(string[] words)
    {
        int?[] sizes = [.. words.Skip(1).Select(ParseNumber)];
        if (words[0] != GeometryKey || sizes is not [int page, int spare, int pagesPerBlock, int blocks])
        {
            throw Fault($"expected '{GeometryKey}', then the page bytes, spare bytes, pages in a block and blocks.");
        }

        string stated = Invariant($"{page} {spare} {pagesPerBlock} {blocks}");
        if (stated != Geometry(table.Device))
        {
            throw Fault(
                $"the table is for another part: its geometry is {stated}, and that of {table.Device.Name} is {Geometry(table.Device)}.");
        }
    }

    private void AddBlock(string[] words)
    {
        BlockState state = States.FirstOrDefault(entry => entry.Name == words[^1]).State;
        if (words.Length != 2 || state == BlockState.Good || ParseNumber(words[0]) is not int block)
        {
            throw Fault($"expected a block's number, then one of {string.Join(", ", States.Select(entry => entry.Name))}.");
        }

        if (block >= table.Device.Blocks)
        {
            throw Fault(Invariant($"there is no block {block}: the last is {table.Device.Blocks - 1}."));
        }

        if (table.IsBad(block))
        {
            throw Fault(Invariant($"block {block} is listed twice."));
        }

        table[block] = state;
    }

    private void CheckChecksum(string[] words)
    {
        if (words is not [_, string text]
            || ParseHex(text.StartsWith("0x", StringComparison.Ordinal) ? text[2..] : text) is not uint stated)
        {
            throw Fault($"expected eight hex digits after '{ChecksumKey}'.");
        }

        if (stated != Checksum(table))
        {
            throw Fault(
                Invariant($"the table is damaged or was edited: its checksum is {stated:x8}, but its lines give {Checksum(table):x8}."));
        }
    }

    private static int? ParseNumber(string word)
    {
        if (word.StartsWith("0x", StringComparison.Ordinal))
        {
            return ParseHex(word[2..]) is uint hex and <= int.MaxValue ? (int)hex : null;
        }

        return int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;
    }

    private static uint? ParseHex(string digits) =>
        uint.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out uint value) ? value : null;

    private InvalidDataException Fault(string cause) => new(Invariant($"{name}({Math.Max(_line, 1)}): {cause}"));
}
