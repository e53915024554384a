using System.Buffers.Binary;
using NandGen.CompilerServices;
using static System.FormattableString;

namespace NandGen.Boards;

/// <summary>A row of a gang programmer's table. The data lies at the start block in the image too.</summary>
/// <param name="Name">The partition's name.</param>
/// <param name="StartBlock">The block at which writing begins.</param>
/// <param name="EndBlock">The last block that the data may reach as it skips bad blocks.</param>
/// <param name="UsedBlocks">The good blocks that it needs: those of a file, or all of a volume's but those that may be bad.</param>
public sealed record FactoryPartition(string Name, int StartBlock, int EndBlock, int UsedBlocks);

/// <summary>The image of a board for production, and the table by which a programmer keeps each partition in its place.</summary>
public sealed class FactoryImage
{
    /// <summary>The most partitions with data that <see cref="WriteTable"/> has rows for.</summary>
    public const int MaxTableRows = 16;

    private const int RowBytes = 16;

    internal FactoryImage(IReadOnlyList<ChipInfo> chips, IReadOnlyList<FactoryPartition> partitions, IReadOnlyList<string> warnings)
    {
        Chips = chips;
        Partitions = partitions;
        Warnings = warnings;
    }

    /// <summary>The chips that the image is for.</summary>
    public IReadOnlyList<ChipInfo> Chips { get; }

    /// <summary>The partitions that hold data, in the order of their blocks.</summary>
    public IReadOnlyList<FactoryPartition> Partitions { get; }

    /// <summary>The image's blocks. It ends with the last that is used.</summary>
    public int Blocks => Partitions[^1].StartBlock + Partitions[^1].UsedBlocks;

    /// <summary>What the factory should know.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// Writes an image of pages without spare bytes. Each partition's file or volume lies at its offset, with FFh between.
    /// </summary>
    /// <param name="board">The board.</param>
    /// <param name="openFile">Opens a file by the name that the board gives. The stream must seek, and is closed here.</param>
    /// <param name="image">Receives the image. It must be empty, and must read, write and seek.</param>
    /// <param name="chip">The one chip that the image is for. By default it is for all that the board lists.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The table.</returns>
    /// <exception cref="InvalidDataException">A file is empty or does not fit, or no one image can serve the chips.</exception>
    public static FactoryImage Write(
        BoardDefinition board,
        Func<string, Stream> openFile,
        [Usage("source destination seeks")] Stream image,
        ChipInfo? chip = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(board);
        ArgumentNullException.ThrowIfNull(openFile);
        ArgumentNullException.ThrowIfNull(image);
        if (!image.CanRead || !image.CanWrite || !image.CanSeek || image.Length > 0)
        {
            throw new ArgumentException("The image's stream must be empty, and must read, write and seek.", nameof(image));
        }

        return new FactoryImageWriter(board, chip is null ? board.Chips : [chip], openFile, image).Write(cancellationToken);
    }

    /// <summary>Writes the table as the 256 bytes of a <c>PartitionTable.mbn</c>.</summary>
    /// <param name="table">Receives them.</param>
    /// <exception cref="InvalidDataException">There are more than <see cref="MaxTableRows"/> partitions with data.</exception>
    public void WriteTable(Stream table)
    {
        ArgumentNullException.ThrowIfNull(table);
        if (Partitions.Count > MaxTableRows)
        {
            throw new InvalidDataException(
                Invariant($"{Partitions.Count} partitions hold data, and a binary table has {MaxTableRows} rows. Write it as .csv."));
        }

        byte[] bytes = new byte[MaxTableRows * RowBytes];
        bytes.AsSpan().Fill(0xFF);
        for (int index = 0; index < Partitions.Count; index++)
        {
            Span<byte> row = bytes.AsSpan(index * RowBytes);
            BinaryPrimitives.WriteInt32LittleEndian(row, Partitions[index].StartBlock);
            BinaryPrimitives.WriteInt32LittleEndian(row[4..], Partitions[index].EndBlock);
            BinaryPrimitives.WriteInt32LittleEndian(row[8..], Partitions[index].UsedBlocks);
        }

        table.Write(bytes);
    }

    /// <summary>The table as CSV, with a line of headings.</summary>
    /// <returns>The text.</returns>
    public string TableToCsv()
    {
        IEnumerable<string> rows =
            Partitions.Select(row => Invariant($"{Cell(row.Name)},{row.StartBlock},{row.EndBlock},{row.UsedBlocks}\n"));
        return "partition,start,end,used\n" + string.Concat(rows);
    }

    private static string Cell(string name)
    {
        // A spreadsheet would run a name that begins like a formula.
        string text = name is ['=' or '+' or '-' or '@', ..] ? "'" + name : name;
        return text.AsSpan().ContainsAny(",\"\r\n") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
