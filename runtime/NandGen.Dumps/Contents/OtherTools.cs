namespace NandGen.Boards;

/// <summary>The commands that open what was extracted. Files inside file systems are left to the tools that know them.</summary>
internal static class OtherTools
{
    public static string? CommandFor(ContentItem item, string file)
    {
        string input = Quote(file);
        string output = Quote(Path.ChangeExtension(file, ".files"));
        return item switch
        {
            { Kind: ContentKind.SquashFs, Offset: 0 } => $"unsquashfs -d {output} {input}",
            { Kind: ContentKind.SquashFs } => $"unsquashfs -o {item.Offset} -d {output} {input}",
            { Kind: ContentKind.Ubifs } => $"ubireader_extract_files -o {output} {input}",
            { Kind: ContentKind.Jffs2 } => $"jefferson -d {output} {input}",
            { Kind: ContentKind.BootImage or ContentKind.Fit, Offset: 0 } => $"dumpimage -l {input}",
            { Kind: ContentKind.DeviceTree, Offset: 0 } => $"dtc -I dtb -O dts {input}",
            _ => null,
        };
    }

    /// <summary>
    /// A NandGen volume needs its bad blocks in their places, so it is read from the dump and not from the partition's file.
    /// </summary>
    public static string? UnpackCommand(string? dump, Partition partition) =>
        dump is null ? null : $"nandgen volume unpack {Quote(dump)} --blocks {partition.FirstBlock}-{partition.LastBlock} -o disk.img";

    // Only a dump or a folder, which the user named, can need it.
    private static string Quote(string path)
    {
        if (path.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.' or '+' or '-' or '/' or ':'))
        {
            return path;
        }

        return OperatingSystem.IsWindows() ? $"\"{path}\"" : $"'{path.Replace("'", @"'\''")}'";
    }
}
