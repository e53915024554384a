using System.CommandLine;

namespace NandGen.Tool.Commands;

/// <summary>Honours the bad-block table that Linux keeps in a chip's last blocks.</summary>
internal sealed class LinuxTableOption(ToolCommand command)
{
    private readonly Option<bool> _ignore =
        command.Flag("--ignore-linux-table", "Neither believe nor protect a bad-block table that Linux keeps on the chip.");

    public LinuxBadBlockTable? Find(Call call, IPageDevice device)
    {
        LinuxBadBlockTable? table = call.Get(_ignore) ? null : LinuxBadBlockTable.FindOn(device);
        if (table is { IsReadable: true })
        {
            call.Terminal.Note($"The chip has Linux's bad-block table, with {Numbers.Counted(table.Table.BadBlocks.Count, "bad block")}.");
        }
        else if (table is not null)
        {
            call.Terminal.Warn("Linux's bad-block table is on the chip, but no copy of it can be corrected. Give the board's --layout, "
                + "or blocks that only the table knows to be bad are taken for good.");
        }

        return table;
    }

    /// <summary>Refuses a change that names the table's blocks, and otherwise says that they are spared.</summary>
    public void Protect(Call call, int[] reserved, bool areNamed)
    {
        if (reserved.Length == 0 || !call.ChangesChip)
        {
            return;
        }

        string kept = $"Blocks {Numbers.Runs(reserved)} are kept for Linux's table. To change them too, pass {_ignore.Name}.";
        call.Terminal.Warn(areNamed ? throw new UsageException($"{kept} Nothing was changed.") : kept);
    }

    /// <summary>The blocks that an option names, or without it those before the table, for a job that cannot pass over the table.</summary>
    public ((int First, int Last) Blocks, LinuxBadBlockTable? Table) Honour(Call call, IPageDevice device, Option<string> blocks)
    {
        (int first, int last) = call.Blocks(blocks, device.Device);
        LinuxBadBlockTable? table = Find(call, device);
        int[] reserved = ReservedAmong(table, first, last);
        Protect(call, reserved, call.Has(blocks));
        return ((first, reserved.Length > 0 ? reserved[0] - 1 : last), table);
    }

    public static int[] ReservedAmong(LinuxBadBlockTable? table, int first, int last) =>
        table is null ? [] : [.. Enumerable.Range(first, last - first + 1).Where(table.IsReserved)];
}
