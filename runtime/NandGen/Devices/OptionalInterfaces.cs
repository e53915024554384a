using NandGen.CompilerServices;
using NandGen.Ecc;

namespace NandGen;

/// <summary>The pages of an <see cref="IPageDevice"/> as their cells hold them, with no ECC.</summary>
[Device]
[Usage("device one-thread asked-for=Find")]
public interface IRawPages
{
    /// <summary>Reads bytes of a page.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="buffer">Filled with the bytes.</param>
    /// <param name="column">The first byte's offset in the raw page.</param>
    void ReadPageRaw(int block, int page, Span<byte> buffer, int column = 0);

    /// <summary>Programs bytes of a page.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="data">The bytes.</param>
    /// <param name="column">The first byte's offset in the raw page.</param>
    /// <exception cref="NandProgramException">The block has failed.</exception>
    [Usage("writes at-block")]
    void ProgramPageRaw(int block, int page, ReadOnlySpan<byte> data, int column = 0);
}

/// <summary>The pages of an <see cref="IPageDevice"/> with ECC, each followed by its spare bytes in their places.</summary>
[Device]
[Usage("device one-thread asked-for=Find")]
public interface ISparePages
{
    /// <summary>The spare columns that a program stores as they are given. The others hold parity, or stay FFh.</summary>
    IReadOnlyList<ByteRange> StoredColumns { get; }

    /// <summary>Reads a page, and corrects every byte that ECC covers, if it can.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="dataAndSpare">Filled with the page; <see cref="PageDeviceInfo.RawPageBytes"/> long.</param>
    /// <param name="result">What was corrected.</param>
    /// <returns>Whether the data is right.</returns>
    bool TryReadPageWithSpare(int block, int page, Span<byte> dataAndSpare, out EccResult result);

    /// <summary>Programs a page's data and its <see cref="StoredColumns"/>, with new parity.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="dataAndSpare">The page; <see cref="PageDeviceInfo.RawPageBytes"/> long.</param>
    /// <exception cref="NandProgramException">The block has failed.</exception>
    [Usage("writes at-block")]
    void ProgramPageWithSpare(int block, int page, ReadOnlySpan<byte> dataAndSpare);
}

/// <summary>An <see cref="IPageDevice"/> that moves several pages of one block faster than one by one.</summary>
[Device]
[Usage("device one-thread asked-for=Find")]
public interface IPageRuns
{
    /// <summary>Reads and corrects consecutive pages of one block.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The first page.</param>
    /// <param name="data">Filled with the data of a whole number of pages.</param>
    /// <returns>The worst page's result.</returns>
    /// <exception cref="NandUncorrectableException">A page cannot be corrected.</exception>
    EccResult ReadPages(int block, int page, Span<byte> data);

    /// <summary>Programs consecutive pages of one block.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The first page.</param>
    /// <param name="data">The data of a whole number of pages.</param>
    /// <exception cref="NandProgramException">The block has failed.</exception>
    [Usage("writes at-block")]
    void ProgramPages(int block, int page, ReadOnlySpan<byte> data);
}

/// <summary>An <see cref="IPageDevice"/> that can lose contact with its chip, which then looks erased, marked or failing.</summary>
[Usage("device one-thread asked-for=Find")]
public interface IContactCheck
{
    /// <summary>Makes sure that the chip still answers.</summary>
    /// <exception cref="NandContactException">It does not.</exception>
    void CheckContact();
}

/// <summary>A device whose bad blocks are known only by marks in its cells, where flips can fake one and an erase destroys one.</summary>
internal interface IMarkedBlocks
{
    /// <summary>Reads a block's markers and grades them.</summary>
    MarkGrade ReadMark(int block);

    /// <summary>Erases a block whatever its markers say.</summary>
    void EraseDespiteMark(int block);
}

/// <summary>A device whose pages have the free spare bytes of the layout of its <see cref="PageDeviceInfo.Part"/>.</summary>
internal interface IFreeSpare
{
    bool TryReadPage(int block, int page, Span<byte> data, out EccResult result, Span<byte> freeSpare);

    [Usage("writes at-block")]
    void ProgramPage(int block, int page, ReadOnlySpan<byte> data, ReadOnlySpan<byte> freeSpare);

    /// <summary>Copies a page, corrected and with its free spare bytes.</summary>
    EccResult CopyPage(int sourceBlock, int sourcePage, int targetBlock, int targetPage);
}
