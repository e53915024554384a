using System.Text;
using System.Text.RegularExpressions;
using NandGen.CompilerServices;

namespace NandGen.Boards;

/// <summary>The partitions of one chip or dump. One may lie wholly inside another, as in Linux; no two overlap in part.</summary>
public sealed partial class PartitionMap
{
    /// <summary>More blocks than any chip has.</summary>
    internal const int MaxBlocks = 1 << 24;

    /// <param name="source">Where the map comes from.</param>
    /// <param name="blockBytes">The data bytes in a block.</param>
    /// <param name="blocks">The device's blocks.</param>
    /// <param name="partitions">The partitions, whose names are made distinct here.</param>
    internal PartitionMap(string source, long blockBytes, int blocks, IEnumerable<Partition> partitions)
    {
        Source = source;
        BlockBytes = blockBytes;
        var names = new DistinctNames();
        Partition[] named = [.. partitions.Select(partition => partition with { Name = names.Take(partition.Name) })];
        Partitions = [.. named.OrderBy(partition => partition.FirstBlock).ThenByDescending(partition => partition.BlockCount)];
        Areas = Cover(Math.Max(blocks, named.Select(partition => partition.LastBlock + 1).DefaultIfEmpty().Max()), names);
    }

    /// <summary>Where the map comes from, such as a file's name or "the U-Boot environment in block 8".</summary>
    public string Source { get; }

    /// <summary>The data bytes in a block.</summary>
    public long BlockBytes { get; }

    /// <summary>The partitions by their first blocks. One that holds others comes before them.</summary>
    public IReadOnlyList<Partition> Partitions { get; }

    /// <summary>
    /// Every block once, in order: the partitions that hold no other, and the gaps between them (<see cref="Partition.IsGap"/>).
    /// These are the ranges that a copy keeps in place.
    /// </summary>
    public IReadOnlyList<Partition> Areas { get; }

    /// <summary>Whether nothing states the bounds, so that they are guessed from where recognised contents begin.</summary>
    public bool IsGuess { get; internal init; }

    /// <summary>What a user should know of the map, such as a partition that was left out because it is not whole blocks.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Looks a partition or a gap up.</summary>
    /// <param name="name">Its name, in any letter case.</param>
    /// <returns>The partition.</returns>
    /// <exception cref="ArgumentException">There is none of that name. The message lists the names.</exception>
    public Partition Find(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Partitions.Concat(Areas).FirstOrDefault(partition => partition.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new ArgumentException(
                $"There is no partition '{name}' in {Source}. It has: {string.Join(", ", Partitions.Select(partition => partition.Name))}.",
                nameof(name));
    }

    /// <summary>Writes the map as a board file. A partition that holds others becomes a comment, since a board's never overlap.</summary>
    /// <param name="boardName">The board's name.</param>
    /// <param name="chip">The part to list, if it is known.</param>
    /// <returns>The file's text.</returns>
    public string ToYaml([Usage("min=1")] string boardName, string? chip = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(boardName);
        var yaml = new StringBuilder();
        Line(IsGuess ? "# Nothing states these bounds. They are guesses: check them before a write." : $"# From {OneLine(Source)}.");
        Line("format: 1");
        Line($"board: {Scalar(DistinctNames.Shorten(boardName))}");
        if (chip is not null)
        {
            Line($"chips: [{Scalar(chip)}]");
        }

        Line("partitions:");
        foreach (Partition partition in Partitions)
        {
            string comment = Areas.Contains(partition) ? "" : "# ";
            Line($"  {comment}{Scalar(partition.Name)}: {{ offset: 0x{partition.Offset:X}, size: 0x{partition.Size:X} }}");
        }

        return yaml.ToString();

        void Line(string line) => yaml.Append(line).Append('\n');
    }

    private static string OneLine(string text) => LineBreakers().Replace(text, "?");

    // Names come from dumps, so any but a plain word is quoted.
    private static string Scalar(string text) => PlainWord().IsMatch(text) ? text : $"'{OneLine(text).Replace("'", "''")}'";

    [GeneratedRegex(@"\A(?!(?i:null|true|false)\z)[A-Za-z][A-Za-z0-9_.-]*\z")]
    private static partial Regex PlainWord();

    [GeneratedRegex(@"[\p{C}\p{Zl}\p{Zp}]")]
    private static partial Regex LineBreakers();

    private List<Partition> Cover(int blocks, DistinctNames names)
    {
        // A gap also ends where a partition that holds others begins or ends, since its data is read from there.
        IEnumerable<int> ends = Partitions.SelectMany(partition => new[] { partition.FirstBlock, partition.LastBlock + 1 });
        int[] edges = [.. ends.Append(0).Append(blocks).Distinct().Order()];
        List<Partition> areas = [];
        for (int index = 0; index + 1 < edges.Length; index++)
        {
            int first = edges[index];
            int count = edges[index + 1] - first;
            Partition? named = Partitions.LastOrDefault(partition => partition.FirstBlock == first && partition.BlockCount == count);
            areas.Add(named ?? new Partition(names.Take($"gap-0x{first * BlockBytes:X}"), first, count, BlockBytes) { IsGap = true });
        }

        return areas;
    }
}
