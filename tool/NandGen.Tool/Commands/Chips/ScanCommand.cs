using System.CommandLine;
using NandGen.Tool.Programmers;

namespace NandGen.Tool.Commands;

internal sealed partial class ScanCommand : ChipCommand
{
    private readonly Option<string> _output;
    private readonly Option<bool> _trustMarks;
    private readonly BoardLayoutOptions _layout;
    private readonly LinuxTableOption _linux;

    public ScanCommand()
        : base("scan", "Find a chip's bad blocks. It changes nothing.")
    {
        _output = Value("--output", "FILE", "Save the table, for --bad-blocks.", "-o");
        _trustMarks = Flag(PageOptions.TrustMarks, "Count blocks as bad even if their marks look like data.");
        _layout = new BoardLayoutOptions(this);
        _linux = new LinuxTableOption(this);
    }

    protected override int Run(Call call, Func<Bench> connect)
    {
        using OutputFile? output = CreateOutput(call, _output);
        IPageDevice device = _layout.Connect(call, connect, isRaw: false).OpenDevice();
        PageDeviceInfo info = device.Device;
        var blocks = new BlockReport();
        BadBlockTable table = Walk(call, "Scanning", blocks.Add, progress => BadBlockTable.ScanDevice(device, progress, call.Cancellation));
        BadBlockTable? known = _linux.Find(call, device)?.Table;
        foreach (int block in known?.BadBlocks.Where(block => table[block] is BlockState.Good or BlockState.Doubtful) ?? [])
        {
            table[block] = BlockState.Unmarked;
            blocks.Add(new BlockResult(block, BlockOutcome.Done, BlockState.Unmarked));
        }

        bool isInDoubt = blocks.BlocksThatLookUsed.Length > 0 && !call.Get(_trustMarks);
        if (isInDoubt)
        {
            call.Terminal.Warn(
                $"Blocks {Numbers.Runs(blocks.BlocksThatLookUsed)} look bad, but hold data where the marker is, as on a chip "
                + $"whose controller scrambles or interleaves its pages. No table is saved. If they are bad, pass {_trustMarks.Name}.");
        }
        else if (output is not null)
        {
            using var text = new StringWriter();
            table.Write(text);
            output.Write(text.ToString());
            output.Commit();
        }

        // Some bad blocks are normal. More than the maker allows are not.
        int good = info.Blocks - table.BadBlocks.Count;
        bool hasTooFew = table.BadBlocks.Count > info.MaxBadBlocks;
        blocks.WarnOfSurprises(call.Terminal);
        if (hasTooFew)
        {
            call.Terminal.Warn($"The maker promises {info.Blocks - info.MaxBadBlocks} good blocks. "
                + "The chip is worn, or its board keeps data where the markers are.");
        }

        call.Terminal.Report(
            () => [Json.Section(new Scanned(info.Name, info.Blocks, good), ScanJson.Default), blocks.ToJson()],
            () =>
            {
                call.Terminal.Line($"{info.Name}: {good} of {info.Blocks} blocks are good.");
                blocks.Print(call.Terminal);
            });
        return hasTooFew || isInDoubt ? ExitCode.Problem : ExitCode.Done;
    }

    private sealed record Scanned(string Part, int Blocks, int GoodBlocks);

    [JsonSerializable(typeof(Scanned))]
    private sealed partial class ScanJson : JsonSerializerContext;
}
