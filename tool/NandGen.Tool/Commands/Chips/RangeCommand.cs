using System.CommandLine;

namespace NandGen.Tool.Commands;

/// <summary>A command that works on a range of blocks, around the bad ones.</summary>
internal abstract partial class RangeCommand : ChipCommand
{
    private readonly Option<string> _blocks;
    private readonly Option<string> _start;
    private readonly Option<string> _table;
    private readonly LinuxTableOption _linux;
    private readonly Option<bool> _quiet;

    protected RangeCommand(string name, string description)
        : base(name, description)
    {
        _blocks = Value("--blocks", "FIRST-LAST", "The blocks to stay within, such as a partition's. The default is the whole chip.");
        Partitions = new PartitionOptions(this, LoadLibrary);
        _start = Value("--start", "SIZE", "Where to begin, in data bytes from the first of those blocks.", "-s", "--startaddress");
        Layout = new BoardLayoutOptions(this);
        _table = BadBlockOptions.Table(this);
        _linux = new LinuxTableOption(this);
        _quiet = Flag("--quiet", "Print only warnings and errors.", "-q");
    }

    protected PartitionOptions Partitions { get; }

    protected BoardLayoutOptions Layout { get; }

    protected bool NamesBlocks(Call call) => call.Has(_blocks);

    protected long Start(Call call) => call.Size(_start) ?? 0;

    /// <summary>The chip's partitions, if options ask for them.</summary>
    protected ChipPartitions? FindPartitions(Call call, BlockRange chip)
    {
        var found = Partitions.IsGiven(call) ? ChipPartitions.Find(chip, Partitions.Source(call), call.Cancellation) : null;
        call.Terminal.Warn(found?.Map.Warnings ?? []);
        return found;
    }

    protected BlockRange OpenRange(Call call, IPageDevice device)
    {
        if (NamesBlocks(call) && Partitions.IsGiven(call))
        {
            throw new UsageException($"{_blocks.Name} contradicts --partitions and --partition.");
        }

        PageDeviceInfo info = device.Device;
        (int first, int last) = call.Blocks(_blocks, info);
        long bytes = (last - first + 1) * info.BlockBytes;
        if (Start(call) >= bytes || Start(call) % info.PageBytes != 0)
        {
            throw new UsageException(
                $"--start must be a multiple of the page's {info.PageBytes} bytes and less than {bytes}, not {Start(call)}.");
        }

        // Blocks that only span the table of an earlier chip enable pass over it, as Linux does.
        LinuxBadBlockTable? linux = _linux.Find(call, device);
        int[] reserved = Partitions.IsGiven(call) ? [] : LinuxTableOption.ReservedAmong(linux, first, last);
        _linux.Protect(call, reserved, areNamed: NamesBlocks(call) && reserved.Contains(last));

        // A block that fails may take no mark, so the table is saved at once.
        BadBlockTable? table = call.Table(_table, () => info);
        table?.Changed += (_, _) => table.Save(call.Get(_table)!);
        return new BlockRange(device, first, last - first + 1, table) { LinuxTable = linux };
    }

    /// <summary>The bytes from the start to the range's end. An option's length may not run past that.</summary>
    protected long RequireWithin(Call call, BlockRange range, long? length)
    {
        long room = (range.BlockCount * range.Pages.Device.BlockBytes) - Start(call);
        if (room <= 0 || length is 0 || length > room)
        {
            throw new UsageException($"--length must be from 1 to the {Math.Max(room, 0)} bytes that lie after the start, not {length}.");
        }

        return room;
    }

    /// <summary>Reports what was done, and to which blocks.</summary>
    protected void Report(Call call, PageDeviceInfo info, long dataBytes, BlockReport blocks, string summary, Func<JsonObject> details)
    {
        blocks.WarnOfSurprises(call.Terminal);
        call.Terminal.Report(
            () => [Json.Section(new Moved(info.Name, dataBytes), RangeJson.Default), details(), blocks.ToJson()],
            () =>
            {
                if (!call.Get(_quiet))
                {
                    call.Terminal.Line(summary);
                    blocks.Print(call.Terminal);
                }
            });
    }

    /// <summary>Adds the ways out to the refusal of a mark that looks like data.</summary>
    protected static ProblemException Advise(NandFalseMarkException refusal, string remedy) =>
        new($"{refusal.Message} {remedy} If the block really is bad, pass {PageOptions.TrustMarks}.");

    private sealed record Moved(string Part, long DataBytes);

    [JsonSerializable(typeof(Moved))]
    private sealed partial class RangeJson : JsonSerializerContext;
}
