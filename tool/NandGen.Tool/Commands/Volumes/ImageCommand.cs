using System.CommandLine;
using NandGen.Boards;

namespace NandGen.Tool.Commands;

internal sealed partial class ImageCommand : ToolCommand
{
    private readonly Argument<string> _board;
    private readonly Option<string> _output;
    private readonly Option<string> _table;
    private readonly Option<string> _chip;
    private readonly Option<bool> _force;

    public ImageCommand()
        : base("image", "Make the factory image of a board, and the table that a gang programmer takes with it.")
    {
        _board = Operand<string>("BOARD", "The .board.yaml file. The files that it names are looked for beside it.");
        _output = Required(Value("--output", "IMAGE", "The file to write: pages without spare bytes. - is standard output.", "-o"));
        _table = Value(
            "--table", "FILE", "Write the partitions' start, end and used blocks: as text if FILE ends in .csv, else as an .mbn.");
        _chip = ChipOption(" The default is every chip that the board lists.");
        _force = ForceOption();
        AcceptDefinitions();
    }

    public override int Run(Call call)
    {
        string path = call.Get(_board);
        string yaml = InputFile.AsText(InputFile.ReadSmall(call, path, "a board file"));
        var board = NandGen.Boards.BoardDefinition.Parse(yaml, path, LoadLibrary(call));
        ChipInfo? chip = call.Get(_chip) is { } name ? ChoosePart(call, name).Info : null;
        using OutputFile output = OutputFile.Create(call, call.Get(_output)!, call.Get(_force));
        using OutputFile? table = call.Get(_table) is { } target ? OutputFile.Create(call, target, call.Get(_force)) : null;

        FactoryImage made = VolumeFiles.Build(output, image => FactoryImage.Write(board, OpenBesideBoard, image, chip, call.Cancellation));
        if (Path.GetExtension(call.Get(_table))?.ToUpperInvariant() == ".CSV")
        {
            table!.Write(made.TableToCsv());
        }
        else if (table is not null)
        {
            made.WriteTable(table.Stream);
        }

        output.Commit();
        table?.Commit();
        call.Terminal.Warn(made.Warnings);
        Print(call, board.Name, made);
        return ExitCode.Done;

        Stream OpenBesideBoard(string file) => VolumeFiles.Open(call, Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, file));
    }

    private static void Print(Call call, string board, FactoryImage image)
    {
        string[] chips = [.. image.Chips.Select(chip => chip.Name)];
        Row[] rows = [.. image.Partitions.Select(row => new Row(row.Name, row.StartBlock, row.EndBlock, row.UsedBlocks))];
        call.Terminal.Report(() => [Json.Section(new Report(board, chips, image.Blocks, rows), ImageJson.Default)], () =>
        {
            call.Terminal.Line($"The image of {board} has {Numbers.Counted(image.Blocks, "block")}, for {string.Join(" or ", chips)}.");
            call.Terminal.Table(
                ["Partition", "Start", "End", "Used"],
                rows.Select(row => new[] { row.Name, $"{row.StartBlock}", $"{row.EndBlock}", $"{row.UsedBlocks}" }));
            call.Terminal.Line("Write each partition from its own start block, or one bad block moves all that follows.");
        });
    }

    private sealed record Row(string Name, int StartBlock, int EndBlock, int UsedBlocks);

    private sealed record Report(string Board, string[] Chips, int ImageBlocks, Row[] Partitions);

    [JsonSerializable(typeof(Report))]
    private sealed partial class ImageJson : JsonSerializerContext;
}
