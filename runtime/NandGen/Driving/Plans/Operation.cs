namespace NandGen.Driving.Plans;

/// <summary>
/// The whole operations, named as their methods are, so that rules and messages can name them. Those of one kind stand together, since
/// <see cref="DriverPlan"/> tells the kinds by ranges.
/// </summary>
internal enum Operation
{
    None,
    Initialize,
    CheckContact,
    ReadPageRaw,
    ReadPage,
    TryReadPage,
    ReadSteps,
    ReadFreeSpare,
    ReadPages,
    IsBadBlock,
    ReadOtpPage,
    ReadOtpPageRaw,
    ProgramPageRaw,
    ProgramPage,
    ProgramSteps,
    ProgramPages,
    CopyPage,
    EraseBlock,
    MarkBadBlock,
    ProgramTwoPlanes,
    EraseTwoPlanes,
    ProgramOtpPage,
    ProgramOtpPageRaw,
    LockOtp,
    IsOtpLocked,
    IsLocked,
    LockAll,
    UnlockAll,
    LockBlocks,
    UnlockBlocks,
    LockBlock,
    UnlockBlock,
    FreezeLocks,
    ReadParameterPage,
    ReadUniqueId,
}
