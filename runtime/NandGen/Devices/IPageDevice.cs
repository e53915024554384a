using NandGen.CompilerServices;

namespace NandGen;

/// <summary>
/// Pages and blocks with error correction: the little that storage needs, whether the pages are on a chip, behind a kernel or in a dump.
/// </summary>
/// <remarks>
/// Write the six members that have no body. A device is not thread-safe. A block's failure is a <see cref="NandProgramException"/> or a
/// <see cref="NandEraseException"/>; any other exception stops the job and retires nothing.
/// </remarks>
[Device(Sizes = nameof(Device))]
[Usage("device one-thread")]
public interface IPageDevice
{
    /// <summary>The device's name and sizes. They never change.</summary>
    PageDeviceInfo Device { get; }

    /// <summary>Reads a page and corrects it. An erased page reads as FFh. What cannot be corrected is handed back as it is.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="data">Filled with the page's data; exactly <see cref="PageDeviceInfo.PageBytes"/> long.</param>
    /// <param name="result">What was corrected.</param>
    /// <returns>Whether the data is right.</returns>
    bool TryReadPage(int block, int page, Span<byte> data, out EccResult result);

    /// <summary>Programs an erased page. The pages of a block are programmed in rising order, each once.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="data">The page's data; exactly <see cref="PageDeviceInfo.PageBytes"/> long.</param>
    /// <exception cref="NandProgramException">The block has failed.</exception>
    /// <exception cref="NandProtectedException">The block is locked, or the device is read-only.</exception>
    [Usage("writes at-block")]
    void ProgramPage(int block, int page, ReadOnlySpan<byte> data);

    /// <summary>Erases a block that is not bad.</summary>
    /// <param name="block">The block.</param>
    /// <exception cref="NandEraseException">The block has failed.</exception>
    /// <exception cref="NandBadBlockException">The block is bad.</exception>
    /// <exception cref="NandProtectedException">The block is locked, or the device is read-only.</exception>
    [Usage("writes at-block")]
    void EraseBlock(int block);

    /// <summary>Says whether a block must not be used. The answer is believed.</summary>
    /// <param name="block">The block.</param>
    /// <returns>Whether it is bad.</returns>
    bool IsBadBlock(int block);

    /// <summary>Makes a block bad from here on. This may erase the block or spoil its pages, so callers move its data first.</summary>
    /// <param name="block">The block.</param>
    /// <exception cref="NandProgramException">The mark could not be stored.</exception>
    /// <exception cref="NandProtectedException">The block is locked, or the device is read-only.</exception>
    [Usage("writes at-block destroys=NandProgramException,NandEraseException")]
    void MarkBadBlock(int block);

    /// <summary>Asks for one of the optional interfaces, such as <see cref="IRawPages"/>. A slice has those of its device.</summary>
    /// <remarks>A device offers an interface by implementing it. Write this member only if the offer is decided at run time.</remarks>
    /// <typeparam name="T">The interface.</typeparam>
    /// <returns>The interface, with this device's block numbers, or <see langword="null"/> if the device cannot do that.</returns>
    [View]
    T? Find<T>()
        where T : class => this as T;
}
