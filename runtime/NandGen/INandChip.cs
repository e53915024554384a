using NandGen.CompilerServices;

namespace NandGen;

/// <summary>The whole operations of a driver, with plain block and page numbers, for code that serves many parts.</summary>
/// <remarks>
/// Each operation waits with a time limit, checks status and leaves the chip idle. A driver serves one thread at a time,
/// and refuses a second with <see cref="NandSequenceException"/>.
/// <see cref="Abilities"/> says which of the optional operations a chip has.
/// </remarks>
[Device(Sizes = nameof(Info))]
[Usage("device one-thread")]
public interface INandChip
{
    /// <summary>The part's description.</summary>
    ChipInfo Info { get; }

    /// <summary>The optional operations that this chip has, on its bus.</summary>
    NandAbilities Abilities => Info.ParameterPage is null ? NandAbilities.None : NandAbilities.ParameterPage;

    /// <summary>Waits out power-up, resets the chip, checks its ID and sets the modes that the driver needs. It never unlocks.</summary>
    /// <exception cref="NandIdMismatchException">No chip answers, or another part does.</exception>
    [Usage("restarts")]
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
    [Usage("writes at-block")]
    void ProgramPageRaw(int block, int page, ReadOnlySpan<byte> data, int column = 0);

    /// <summary>Reads a page and corrects it.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="data">Filled with the page's data; exactly <see cref="ChipInfo.PageBytes"/> long.</param>
    /// <param name="freeSpare">Filled with the first free spare bytes. Some may lie outside ECC: see <see cref="ProtectedSpare"/>.</param>
    /// <returns>What was corrected.</returns>
    /// <exception cref="NandUncorrectableException">The page holds more flips than the code corrects.</exception>
    [Usage("fails=NandUncorrectableException")]
    EccResult ReadPage(int block, int page, Span<byte> data, Span<byte> freeSpare = default);

    /// <summary>Reads a page and corrects what can be corrected. Steps that cannot be are handed back as they were read.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="data">Filled with the page's data; exactly <see cref="ChipInfo.PageBytes"/> long.</param>
    /// <param name="result">What was corrected.</param>
    /// <param name="freeSpare">Filled with the first free spare bytes. Some may lie outside ECC: see <see cref="ProtectedSpare"/>.</param>
    /// <returns>Whether the data is right.</returns>
    bool TryReadPage(int block, int page, Span<byte> data, out EccResult result, Span<byte> freeSpare = default);

    /// <summary>Programs a page with ECC.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="data">The page's data; exactly <see cref="ChipInfo.PageBytes"/> long.</param>
    /// <param name="freeSpare">
    /// The first free spare bytes; the rest stay FFh. Some may lie outside ECC: see <see cref="ProtectedSpare"/>.
    /// </param>
    /// <exception cref="NandProgramException">The chip reports a failure.</exception>
    /// <exception cref="NandProtectedException">The block is locked or WP# is low.</exception>
    [Usage("writes at-block")]
    void ProgramPage(int block, int page, ReadOnlySpan<byte> data, ReadOnlySpan<byte> freeSpare = default);

    /// <summary>Reads and corrects consecutive pages, by cache read where the part has it. Bad blocks are not skipped.</summary>
    /// <param name="block">The first page's block.</param>
    /// <param name="page">The first page.</param>
    /// <param name="data">Filled with the data of a whole number of pages.</param>
    /// <returns>The worst page's result.</returns>
    /// <exception cref="NandUncorrectableException">
    /// It names the first page that could not be corrected; those before it were read.
    /// </exception>
    [Usage("fails=NandUncorrectableException")]
    EccResult ReadPages(int block, int page, Span<byte> data);

    /// <summary>Programs consecutive pages with ECC, by cache program where the part has it. Bad blocks are not skipped.</summary>
    /// <param name="block">The first page's block.</param>
    /// <param name="page">The first page.</param>
    /// <param name="data">The data of a whole number of pages.</param>
    /// <exception cref="NandProgramException">It names the first page that failed; those before it are stored.</exception>
    /// <exception cref="NandProtectedException">A block is locked or WP# is low.</exception>
    [Usage("writes at-block")]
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
    [Usage("writes at-block")]
    void EraseBlock(int block, bool force = false);

    /// <summary>Reads a block's bad-block marks, with ECC off.</summary>
    /// <param name="block">The block.</param>
    /// <returns>Whether any marker bit is zero.</returns>
    bool IsBadBlock(int block);

    /// <summary>Programs the bad-block mark on every marker page, with ECC off. It never erases.</summary>
    /// <param name="block">The block.</param>
    /// <exception cref="NandProgramException">The mark does not read back.</exception>
    /// <exception cref="NandProtectedException">The mark does not read back because the block is locked or WP# is low.</exception>
    [Usage("writes at-block destroys=NandProgramException,NandEraseException")]
    void MarkBadBlock(int block);

    /// <summary>Lifts block protection. It does nothing on a part that has none.</summary>
    /// <exception cref="NandProtectedException">The protection is frozen.</exception>
    void UnlockAll();

    /// <summary>Reads and checks the parameter page.</summary>
    /// <returns>The first copy whose CRC holds, or the copies' majority.</returns>
    /// <exception cref="NotSupportedException">The part has no parameter page.</exception>
    /// <exception cref="NandUncorrectableException">No copy and no majority holds its CRC.</exception>
    ParameterPage ReadParameterPage();

    /// <summary>Makes sure that the chip still answers with its ID, and still holds every mode that the driver relies on.</summary>
    /// <remarks>
    /// After a timeout or an exception from the bus it resets the chip first, and the driver still needs <see cref="Initialize"/>.
    /// </remarks>
    /// <exception cref="NandContactException">It does not.</exception>
    void CheckContact() => throw Lacks(nameof(CheckContact));

    /// <summary>Reads a page's data and its whole spare, and corrects every byte that ECC covers, if it can.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="dataAndSpare">
    /// Filled with the data, and then the spare bytes in their places; <see cref="ChipInfo.RawPageBytes"/> long.
    /// </param>
    /// <param name="result">What was corrected.</param>
    /// <returns>Whether the data is right.</returns>
    bool TryReadPageWithSpare(int block, int page, Span<byte> dataAndSpare, out EccResult result) =>
        SpareColumns.ReadThroughFreeBytes(this, block, page, dataAndSpare, out result);

    /// <summary>Programs a page with ECC, and every spare byte that is not parity, the bad-block marker included.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="dataAndSpare">The data, and then the spare bytes in their places. The parity among them is computed afresh.</param>
    /// <exception cref="NandProgramException">The chip reports a failure.</exception>
    /// <exception cref="NandProtectedException">The block is locked or WP# is low.</exception>
    [Usage("writes at-block")]
    void ProgramPageWithSpare(int block, int page, ReadOnlySpan<byte> dataAndSpare) => throw Lacks(nameof(ProgramPageWithSpare));

    /// <summary>Reads a page's free spare bytes, and moves its data only where the host's ECC needs that to correct them.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="freeSpare">Filled with the first free spare bytes. Some may lie outside ECC: see <see cref="ProtectedSpare"/>.</param>
    /// <returns>What was corrected. It counts as erased if the bytes read are all FFh.</returns>
    /// <exception cref="NandUncorrectableException">There are more flips than the code corrects.</exception>
    EccResult ReadFreeSpare(int block, int page, Span<byte> freeSpare)
    {
        EccResult result = ReadPage(block, page, new byte[Info.PageBytes], freeSpare);
        return result with { IsErased = !freeSpare.ContainsAnyExcept((byte)0xFF) };
    }

    /// <summary>Reads and corrects some ECC sectors of a page.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="firstStep">The first ECC sector.</param>
    /// <param name="data">The data of whole sectors, each <see cref="Ecc.PageLayout.StepBytes"/> long.</param>
    /// <param name="protectedSpare">The free spare bytes that those sectors protect, in order, or the first of them.</param>
    /// <returns>What was corrected. On-die ECC reports on the whole page.</returns>
    /// <exception cref="NandUncorrectableException">There are more flips than the code corrects.</exception>
    EccResult ReadSteps(int block, int page, int firstStep, Span<byte> data, Span<byte> protectedSpare = default) =>
        throw Lacks(nameof(ReadSteps));

    /// <summary>Programs some ECC sectors of a page and leaves the others as they are.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="firstStep">The first ECC sector.</param>
    /// <param name="data">The data of whole sectors, each <see cref="Ecc.PageLayout.StepBytes"/> long.</param>
    /// <param name="protectedSpare">The free spare bytes that those sectors protect, in order, or the first of them.</param>
    /// <exception cref="NandSequenceException">
    /// This driver has used up the page's programs, or has programmed one of these sectors.
    /// </exception>
    [Usage("writes at-block")]
    void ProgramSteps(int block, int page, int firstStep, ReadOnlySpan<byte> data, ReadOnlySpan<byte> protectedSpare = default) =>
        throw Lacks(nameof(ProgramSteps));

    /// <summary>Programs the same consecutive pages of two blocks at once, with ECC.</summary>
    /// <param name="firstBlock">One block.</param>
    /// <param name="firstPage">The first page in it.</param>
    /// <param name="firstData">Its data, in whole pages.</param>
    /// <param name="secondBlock">A block in another plane.</param>
    /// <param name="secondPage">The first page in that one.</param>
    /// <param name="secondData">Its data, of the same length.</param>
    /// <exception cref="NandProgramException">It names the first page that failed; the pairs before it are stored.</exception>
    void ProgramTwoPlanes(
        int firstBlock, int firstPage, ReadOnlySpan<byte> firstData, int secondBlock, int secondPage, ReadOnlySpan<byte> secondData) =>
        throw Lacks(nameof(ProgramTwoPlanes));

    /// <summary>Erases two blocks at once.</summary>
    /// <param name="first">One block.</param>
    /// <param name="second">A block in another plane.</param>
    /// <param name="force">Whether to erase a block that is marked bad, which destroys the mark.</param>
    void EraseTwoPlanes(int first, int second, bool force = false) => throw Lacks(nameof(EraseTwoPlanes));

    /// <summary>Asks the chip whether a block is locked.</summary>
    /// <param name="block">The block.</param>
    /// <returns>Whether it is. WP# is no part of the answer.</returns>
    bool IsLocked(int block) => throw Lacks(nameof(IsLocked));

    /// <summary>Locks every block.</summary>
    /// <exception cref="NandProtectedException">The protection is frozen.</exception>
    void LockAll() => throw Lacks(nameof(LockAll));

    /// <summary>Locks a range of blocks and unlocks all others.</summary>
    /// <param name="first">The range's first block.</param>
    /// <param name="last">Its last block.</param>
    /// <exception cref="NandProtectedException">The protection is frozen.</exception>
    /// <exception cref="ArgumentException">The part has no such range. The message lists the nearest ones.</exception>
    void LockBlocks(int first, int last) => throw Lacks(nameof(LockBlocks));

    /// <summary>Unlocks a range of blocks and locks all others.</summary>
    /// <param name="first">The range's first block.</param>
    /// <param name="last">Its last block.</param>
    /// <exception cref="NandProtectedException">The protection is frozen.</exception>
    void UnlockBlocks(int first, int last) => throw Lacks(nameof(UnlockBlocks));

    /// <summary>Locks one block. Per-block locks must be on; a reset sets them all again.</summary>
    /// <param name="block">The block.</param>
    void LockBlock(int block) => throw Lacks(nameof(LockBlock));

    /// <summary>Unlocks one block. Per-block locks must be on; a reset sets them all again.</summary>
    /// <param name="block">The block.</param>
    void UnlockBlock(int block) => throw Lacks(nameof(UnlockBlock));

    /// <summary>Keeps every block's protection as it is until power is cycled.</summary>
    void FreezeLocks() => throw Lacks(nameof(FreezeLocks));

    /// <summary>Drives the WP# pin, and waits until the chip has seen it.</summary>
    /// <param name="protect">Whether to pull the pin low.</param>
    void SetWriteProtect(bool protect) => throw Lacks(nameof(SetWriteProtect));

    /// <summary>Reads an OTP page and corrects it.</summary>
    /// <param name="otpPage">The page of the OTP area, within <see cref="ChipInfo.Otp"/>.</param>
    /// <param name="data">Filled with the page's data.</param>
    /// <returns>What was corrected.</returns>
    /// <exception cref="NandUncorrectableException">There are more flips than the code corrects.</exception>
    EccResult ReadOtpPage(int otpPage, Span<byte> data) => throw Lacks(nameof(ReadOtpPage));

    /// <summary>Programs an OTP page with ECC. It can never be erased.</summary>
    /// <param name="otpPage">The page of the OTP area, within <see cref="ChipInfo.Otp"/>.</param>
    /// <param name="data">The page's data.</param>
    /// <exception cref="NandProtectedException">The area is locked, or the chip is write-protected.</exception>
    void ProgramOtpPage(int otpPage, ReadOnlySpan<byte> data) => throw Lacks(nameof(ProgramOtpPage));

    /// <summary>Reads bytes of an OTP page with no ECC.</summary>
    /// <param name="otpPage">The page of the OTP area, within <see cref="ChipInfo.Otp"/>.</param>
    /// <param name="buffer">Filled with the bytes.</param>
    /// <param name="column">The first byte's offset in the raw page.</param>
    void ReadOtpPageRaw(int otpPage, Span<byte> buffer, int column = 0) => throw Lacks(nameof(ReadOtpPageRaw));

    /// <summary>Programs bytes of an OTP page with no ECC. They can never be erased.</summary>
    /// <param name="otpPage">The page of the OTP area, within <see cref="ChipInfo.Otp"/>.</param>
    /// <param name="data">The bytes.</param>
    /// <param name="column">The first byte's offset in the raw page.</param>
    /// <exception cref="NandProtectedException">The area is locked, or the chip is write-protected.</exception>
    void ProgramOtpPageRaw(int otpPage, ReadOnlySpan<byte> data, int column = 0) => throw Lacks(nameof(ProgramOtpPageRaw));

    /// <summary>Makes the whole OTP area read-only for the life of the chip.</summary>
    /// <param name="consent">The caller's word that this is meant.</param>
    void LockOtp(OtpLockConsent consent) => throw Lacks(nameof(LockOtp));

    /// <summary>Asks the chip whether its OTP area is locked. Only some parts can tell.</summary>
    /// <returns>Whether it is.</returns>
    bool IsOtpLocked() => throw Lacks(nameof(IsOtpLocked));

    /// <summary>Reads the ID that the factory gave this one chip.</summary>
    /// <returns>Its bytes.</returns>
    /// <exception cref="NandUncorrectableException">No copy agrees with its complement.</exception>
    byte[] ReadUniqueId() => throw Lacks(nameof(ReadUniqueId));

    private NotSupportedException Lacks(string operation) => new($"This driver of {Info.Name} has no {operation}.");
}
