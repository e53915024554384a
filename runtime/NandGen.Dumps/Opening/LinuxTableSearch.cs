using NandGen.Dumps.Decoding;

namespace NandGen.Dumps.Opening;

/// <summary>Looks for the bad-block table that Linux keeps on a chip, which may list blocks that carry no mark.</summary>
internal static class LinuxTableSearch
{
    /// <summary>The table, if the dump has one.</summary>
    public static LinuxTableInDump? Find(OpenedDump dump, List<DumpWarning> warnings)
    {
        DumpFormat format = dump.Format;
        if (dump.Length is not long length || format.SpareBytes == 0 || format.FirstPage != 0)
        {
            return null;
        }

        var reader = new BlockReader(dump);
        int blocks = (int)(length / format.RawBlockBytes);
        if (LinuxTableInDump.Find(format.Layout, format.PagesPerBlock, blocks, reader.ReadRawColumns) is not { } table)
        {
            return null;
        }

        if (!table.IsReadable)
        {
            warnings.Add(DumpWarning.Note(
                DumpWarningKind.LinuxTable,
                "Linux's bad-block table is in the dump, but it cannot be read or is that of a larger chip. Only the markers count."));
        }

        return table;
    }
}
