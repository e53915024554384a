namespace NandGen;

/// <summary>The whole operations of a generated driver, with plain block and page numbers, for code that serves many parts.</summary>
/// <remarks>Each operation waits with a time limit, checks status and leaves the chip idle. A driver is not thread-safe.</remarks>
public interface INandChip
{
    /// <summary>The part's description.</summary>
    ChipInfo Info { get; }

    /// <summary>Waits out power-up, resets the chip, checks its ID and sets the modes that the driver needs. It never unlocks.</summary>
    /// <exception cref="NandIdMismatchException">No chip answers, or another part does.</exception>
    void Initialize();

    /// <summary>Reads bytes of a page with no ECC of any kind.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="buffer">Filled with the bytes.</param>
    /// <param name="column">The first byte's offset in the raw page.</param>
    void ReadPageRaw(int block, int page, Span<byte> buffer, int column = 0);

    /// <summary>Programs bytes of a page with no ECC of any kind.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="data">The bytes.</param>
    /// <param name="column">The first byte's offset in the raw page.</param>
    /// <exception cref="NandProgramException">The chip reports a failure.</exception>
    /// <exception cref="NandProtectedException">The block is locked or WP# is low.</exception>
    void ProgramPageRaw(int block, int page, ReadOnlySpan<byte> data, int column = 0);

    /// <summary>Reads a page and corrects it.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="data">Filled with the page's data; exactly <see cref="ChipInfo.PageBytes"/> long.</param>
    /// <param name="freeSpare">Filled with as many of the layout's free spare bytes as it holds.</param>
    /// <returns>What was corrected.</returns>
    /// <exception cref="NandUncorrectableException">The page holds more flips than the code corrects.</exception>
    EccResult ReadPage(int block, int page, Span<byte> data, Span<byte> freeSpare = default);

    /// <summary>Reads a page and corrects what can be corrected. Steps that cannot be are handed back as they were read.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="data">Filled with the page's data; exactly <see cref="ChipInfo.PageBytes"/> long.</param>
    /// <param name="result">What was corrected.</param>
    /// <param name="freeSpare">Filled with as many of the layout's free spare bytes as it holds.</param>
    /// <returns>Whether the data is right.</returns>
    bool TryReadPage(int block, int page, Span<byte> data, out EccResult result, Span<byte> freeSpare = default);

    /// <summary>Programs a page with ECC.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="data">The page's data; exactly <see cref="ChipInfo.PageBytes"/> long.</param>
    /// <param name="freeSpare">The first of the layout's free spare bytes. The rest stay FFh.</param>
    /// <exception cref="NandProgramException">The chip reports a failure.</exception>
    /// <exception cref="NandProtectedException">The block is locked or WP# is low.</exception>
    void ProgramPage(int block, int page, ReadOnlySpan<byte> data, ReadOnlySpan<byte> freeSpare = default);

    /// <summary>Reads and corrects consecutive pages, by cache read where the part has it. Bad blocks are not skipped.</summary>
    /// <param name="block">The first page's block.</param>
    /// <param name="page">The first page.</param>
    /// <param name="data">Filled with the data of a whole number of pages.</param>
    /// <returns>The worst page's result.</returns>
    /// <exception cref="NandUncorrectableException">
    /// It names the first page that could not be corrected; those before it were read.
    /// </exception>
    EccResult ReadPages(int block, int page, Span<byte> data);

    /// <summary>Programs consecutive pages with ECC, by cache program where the part has it. Bad blocks are not skipped.</summary>
    /// <param name="block">The first page's block.</param>
    /// <param name="page">The first page.</param>
    /// <param name="data">The data of a whole number of pages.</param>
    /// <exception cref="NandProgramException">It names the first page that failed; those before it are stored.</exception>
    /// <exception cref="NandProtectedException">A block is locked or WP# is low.</exception>
    void ProgramPages(int block, int page, ReadOnlySpan<byte> data);

    /// <summary>
    /// Copies a page, corrected and with its free spare bytes: on the chip where the part allows it, otherwise through the host.
    /// </summary>
    /// <param name="sourceBlock">The block to copy from.</param>
    /// <param name="sourcePage">The page to copy.</param>
    /// <param name="targetBlock">The block to copy to.</param>
    /// <param name="targetPage">The erased page to program.</param>
    /// <returns>What was corrected in the source.</returns>
    /// <exception cref="NandUncorrectableException">The source cannot be corrected. Nothing was programmed.</exception>
    /// <exception cref="NandProgramException">The chip reports a failure.</exception>
    EccResult CopyPage(int sourceBlock, int sourcePage, int targetBlock, int targetPage);

    /// <summary>Erases a block.</summary>
    /// <param name="block">The block.</param>
    /// <param name="force">Whether to erase a block that is marked bad, which destroys the mark.</param>
    /// <exception cref="NandBadBlockException">The block is marked bad.</exception>
    /// <exception cref="NandEraseException">The chip reports a failure.</exception>
    /// <exception cref="NandProtectedException">The block is locked or WP# is low.</exception>
    void EraseBlock(int block, bool force = false);

    /// <summary>Reads a block's bad-block marks, with ECC off.</summary>
    /// <param name="block">The block.</param>
    /// <returns>Whether any marker bit is zero.</returns>
    bool IsBadBlock(int block);

    /// <summary>Programs the bad-block mark on every marker page, with ECC off. It never erases.</summary>
    /// <param name="block">The block.</param>
    /// <exception cref="NandProgramException">The mark does not read back.</exception>
    /// <exception cref="NandProtectedException">The mark does not read back because the block is locked or WP# is low.</exception>
    void MarkBadBlock(int block);

    /// <summary>Lifts block protection. It does nothing on a part that has none.</summary>
    /// <exception cref="NandProtectedException">The protection is frozen.</exception>
    void UnlockAll();

    /// <summary>Reads and checks the parameter page.</summary>
    /// <returns>The first copy whose CRC holds, or the copies' majority.</returns>
    /// <exception cref="NotSupportedException">The part has no parameter page.</exception>
    /// <exception cref="NandUncorrectableException">No copy and no majority holds its CRC.</exception>
    ParameterPage ReadParameterPage();
}
