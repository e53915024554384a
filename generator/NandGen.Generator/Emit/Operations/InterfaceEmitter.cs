namespace NandGen.Generator.Emit.Operations;

/// <summary>Writes the members of <c>INandChip</c>, which take plain numbers and call the typed operations.</summary>
internal static class InterfaceEmitter
{
    private const string Chip = Nand + ".INandChip";
    private const string Page = "new PageAddress(block, page)";
    private const string Block = "new BlockAddress(block)";

    public static string Emit(Chip chip) => Code($"""
        {Nand}.ChipInfo {Chip}.Info => Info;

        void {Chip}.ReadPageRaw(int block, int page, {Bytes} buffer, int column) =>
            ReadPageRaw({Page}, buffer, column);

        void {Chip}.ProgramPageRaw(int block, int page, {ReadOnlyBytes} data, int column) =>
            ProgramPageRaw({Page}, data, column);

        {EccResult} {Chip}.ReadPage(int block, int page, {Bytes} data, {Bytes} freeSpare) =>
            ReadPage({Page}, data, freeSpare);

        bool {Chip}.TryReadPage(int block, int page, {Bytes} data, out {EccResult} result, {Bytes} freeSpare) =>
            TryReadPage({Page}, data, out result, freeSpare);

        void {Chip}.ProgramPage(int block, int page, {ReadOnlyBytes} data, {ReadOnlyBytes} freeSpare) =>
            ProgramPage({Page}, data, freeSpare);

        {EccResult} {Chip}.ReadPages(int block, int page, {Bytes} data) =>
            ReadPages({Page}, data);

        void {Chip}.ProgramPages(int block, int page, {ReadOnlyBytes} data) =>
            ProgramPages({Page}, data);

        {EccResult} {Chip}.CopyPage(int sourceBlock, int sourcePage, int targetBlock, int targetPage) =>
            CopyPage(new PageAddress(sourceBlock, sourcePage), new PageAddress(targetBlock, targetPage));

        void {Chip}.EraseBlock(int block, bool force) => EraseBlock({Block}, force);

        bool {Chip}.IsBadBlock(int block) => IsBadBlock({Block});

        void {Chip}.MarkBadBlock(int block) => MarkBadBlock({Block});

        {If(!LockOperations.CanReadLocks(chip), Braces($"void {Chip}.UnlockAll()", "// The part has no block protection."))}

        {If(chip.ParameterPage is null, Lines(
            $"{Nand}.ParameterPage {Chip}.ReadParameterPage() =>",
            $"    throw new {Sys}.NotSupportedException($\"{{Info.Name}} has no parameter page.\");"))}
        """);
}
