using Microsoft.CodeAnalysis;
using NandGen.Generator.Tests.Reading;

namespace NandGen.Generator.Tests;

public sealed class BoardTests
{
    public const string Class = "[NandGen.NandBoard(\"Logger\")]\npublic sealed partial class Board;\n";

    public const string Logger = """
        format: 1
        board: Logger
        chips: [W25N01GV, GD5F1GQ5UExxG]
        partitions:
          boot:     { blocks: 0-15, file: boot.bin, locked: true }
          firmware: { offset: 2MiB, size: 8MiB, file: app.bin }
          data:     { blocks: 80-1023, volume: disk.img }

        """;

    [Fact]
    public void EachPartitionIsADeviceOnItsOwnBlocks_AndTheLockedOneIsProtected()
    {
        const string Program = """
            using NandGen;
            using NandGen.Simulation;

            [NandChip("W25N01GV")] sealed partial class Flash;

            public static class Program
            {
                public static string Run()
                {
                    var simulator = new SpiNandSimulator(Flash.Info);
                    INandChip chip = new Flash(simulator);
                    chip.Initialize();
                    var board = new Board(chip);
                    board.ApplyLocks();
                    board.Firmware.ProgramPage(0, 0, new byte[2048]);
                    board.Data.ProgramPage(943, 0, new byte[2048]);
                    try
                    {
                        board.Boot.EraseBlock(15);
                        return "erased";
                    }
                    catch (NandProtectedException)
                    {
                        return $"{board.Boot.Device.Blocks} {board.Firmware.Device.Blocks} {board.Data.Device.Blocks} "
                            + $"{simulator.PeekPage(16, 0)[0]} {simulator.PeekPage(1023, 0)[0]} {simulator.PeekPage(80, 0)[0]}";
                    }
                }
            }

            """;

        Assert.Equal("16 64 944 0 0 255", Generate(Logger, Program + Class).RunProgram());
    }

    [Fact]
    public void SizesInBytesFollowEachChipsBlocks_AndAChipOfOtherSizesIsRefused()
    {
        const string Yaml = """
            format: 1
            board: logger
            chips: [W25N01GV, ACME]
            partitions: { boot: { size: 1MiB }, data: { size: rest } }
            """;
        const string Program = """
            using System;
            using NandGen;

            public sealed class Chip(int pageBytes, int blocks) : IPageDevice
            {
                public PageDeviceInfo Device => new() { Name = "X", PageBytes = pageBytes, PagesPerBlock = 64, Blocks = blocks };
                public bool TryReadPage(int block, int page, Span<byte> data, out EccResult result) => throw new NotSupportedException();
                public void ProgramPage(int block, int page, ReadOnlySpan<byte> data) { }
                public void EraseBlock(int block) { }
                public bool IsBadBlock(int block) => false;
                public void MarkBadBlock(int block) { }
            }

            public static class Program
            {
                public static string Run() => $"{Place(2048, 1024)}; {Place(4096, 1024)}; {Place(2048, 2048)}";

                private static string Place(int pageBytes, int blocks)
                {
                    try
                    {
                        PageDeviceInfo data = new Board(new Chip(pageBytes, blocks)).Data.Device;
                        return $"{data.FirstBlock}+{data.Blocks}";
                    }
                    catch (ArgumentException refusal)
                    {
                        return refusal.Message;
                    }
                }
            }

            """;
        string acme = Inputs.Acme.Replace("page: 2048, spare: 64", "page: 4096, spare: 128");

        object? places = GeneratorRun.Of(Program + Class, ("a.board.yaml", Yaml), ("acme.nand.yaml", acme)).RunProgram();

        Assert.StartsWith("8+1016; 4+1020; X has other sizes than the chips of the board logger: W25N01GV, ACME.", (string?)places);
    }

    [Theory]
    [InlineData("80-1023", "79-1023", "NAND0015", 7, "overlaps 'firmware'")]
    [InlineData("80-1023", "80-1024", "NAND0015", 7, "last block")]
    [InlineData("offset: 2MiB", "offset: 2049KiB", "NAND0015", 6, "not aligned")]
    [InlineData("0-15", "0-7", "NAND0015", 5, "GD5F1GQ5UExxG")]
    [InlineData("W25N01GV", "W25N01GX", "NAND0001", 3, "W25N01GX")]
    [InlineData("locked", "lokced", "NAND0003", 5, "lokced")]
    [InlineData("format: 1", "format: 2", "NAND0009", 1, "format 2")]
    [InlineData("board: Logger", "board: Logger: x", "NAND0002", 2, "")]
    public void AFaultIsOneErrorOnItsLine(string right, string wrong, string id, int line, string words)
    {
        GeneratorRun run = Generate(Logger.Replace(right, wrong));

        Diagnostic error = Assert.Single(run.Diagnostics);
        FileLinePositionSpan place = error.Location.GetLineSpan();
        Assert.Equal((id, "logger.board.yaml", line), (error.Id, place.Path, place.StartLinePosition.Line + 1));
        Assert.Contains(words, error.Text());
        Assert.Empty(run.Source);
    }

    [Theory]
    [InlineData("public static partial class Board;", "NAND0016")]
    [InlineData("public partial record Board;", "NAND0016")]
    [InlineData("public partial class Board(int size);", "NAND0016")]
    [InlineData("file partial class Board;", "NAND0016")]
    [InlineData("public partial class Data;", "NAND0006")]
    public void AClassThatCannotTakeTheBoardIsTold(string declaration, string id) =>
        Assert.Equal([id], Generate(Logger, $"[NandGen.NandBoard(\"Logger\")] {declaration}").Ids());

    [Fact]
    public void TwoBoardsOfOneNameAreAnError_ButAProjectWithNoBoardClassIsLeftAlone()
    {
        Assert.Equal(["NAND0006"], GeneratorRun.Of(Class, ("a.board.yaml", Logger), ("b.BOARD.yml", Logger)).Ids());
        Assert.Empty(GeneratorRun.Of("", ("other-tool.board.yaml", "soc: [")).Ids());
    }

    [Fact]
    public void AFaultInAListedPartIsReportedOnce()
    {
        (string, string) part = ("acme.nand.yaml", Inputs.Acme.Replace("blocks: 1024", "blocks: many"));

        Assert.Equal(["NAND0004"], GeneratorRun.Of(Class, ("a.board.yaml", Logger.Replace("W25N01GV", "ACME")), part).Ids());
    }

    [Fact]
    public void UsersTextStaysText_InANestedGenericClass()
    {
        const string Yaml = """
            format: 1
            board: "a \"b\" </summary> */ {c}\\"
            chips: [W25N01GV]
            partitions:
              "u-boot <env> & \"co\"": { blocks: 0-3 }
              class: { blocks: 4-7 }
              info: { blocks: 8-9 }
              device: { blocks: 10-11 }
            """;
        const string Source = """
            namespace Product.@event;

            public partial struct Outer<T>
            {
                [NandGen.NandBoard("a \"b\" </summary> */ {c}\\")]
                public partial class Board<TOther>
                {
                    internal object[] All => [UBootEnvCo, Class, Info, Device];
                }
            }
            """;

        Generate(Yaml, Source).AssertClean();
    }

    [Fact]
    public void AnEditThatMovesNoPartitionRegeneratesNothing()
    {
        var file = new GeneratorRun.TextFile("logger.board.yaml", Logger);
        GeneratorRun empty = GeneratorRun.Of(Class);
        GeneratorRun first = GeneratorRun.Run(empty.Driver.AddAdditionalTexts([file]), empty.Input);

        GeneratorDriver edited = first.Driver.ReplaceAdditionalText(file, new GeneratorRun.TextFile(file.Path, "# A comment\n" + Logger));

        IncrementalGeneratorRunStep step = Assert.Single(GeneratorRun.Run(edited, first.Input).Result.TrackedSteps["Boards"]);
        Assert.Equal(IncrementalStepRunReason.Cached, Assert.Single(step.Outputs).Reason);
    }

    private static GeneratorRun Generate(string yaml, string source = Class) => GeneratorRun.Of(source, ("logger.board.yaml", yaml));
}
