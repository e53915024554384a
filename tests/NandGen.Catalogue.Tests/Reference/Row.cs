using System.Globalization;

namespace NandGen.Catalogue.Tests.Reference;

/// <summary>One part in another driver's table.</summary>
internal sealed class Row(Dictionary<string, string> cells)
{
    public string Name => this["name"];

    public string this[string column]
    {
        get => cells[column];
        set => cells[column] = value;
    }

    /// <summary>Reads a table of the reference material, or skips the test. No cell of these tables is quoted.</summary>
    public static Row[] ReadAll(string file)
    {
        string[][] lines = [.. File.ReadLines(Needs.Shared($"field/{file}")).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(line => new Row(lines[0].Zip(line).ToDictionary()))];
    }

    public int Number(string column) => this[column].Length == 0 ? 0 : int.Parse(this[column], CultureInfo.InvariantCulture);

    public bool Has(string flag) => this["flags"].Split(' ').Contains(flag);

    /// <summary>Every number in a cell such as <c>2-7 16-23</c>.</summary>
    public IEnumerable<int> Ranges(string column) =>
        from range in this[column].Split(' ', StringSplitOptions.RemoveEmptyEntries)
        let ends = range.Split('-').Select(end => int.Parse(end, CultureInfo.InvariantCulture)).ToArray()
        from number in Enumerable.Range(ends[0], ends[1] - ends[0] + 1)
        select number;
}
