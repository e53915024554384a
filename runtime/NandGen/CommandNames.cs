namespace NandGen;

/// <summary>
/// The commands that the driver, the simulator, the generator and the analyzers know by name. A definition gives their cycles under
/// these names; any other name is a vendor's own command. The compiler cannot load the runtime, so its projects compile this file too.
/// </summary>
internal static class CommandNames
{
    // Both buses
    public const string StartReset = nameof(StartReset);
    public const string ReadStatus = nameof(ReadStatus);
    public const string ReadId = nameof(ReadId);
    public const string GetFeature = nameof(GetFeature);
    public const string SetFeature = nameof(SetFeature);
    public const string SelectTarget = nameof(SelectTarget);
    public const string StartRead = nameof(StartRead);
    public const string ReadUniqueIdBytes = nameof(ReadUniqueIdBytes);

    // Parallel reads
    public const string ReadData = nameof(ReadData);
    public const string ResumeRead = nameof(ResumeRead);
    public const string ChangeReadColumn = nameof(ChangeReadColumn);
    public const string StartCacheRead = nameof(StartCacheRead);
    public const string StartCacheReadNext = nameof(StartCacheReadNext);
    public const string StartCacheReadEnd = nameof(StartCacheReadEnd);
    public const string StartCopyBackRead = nameof(StartCopyBackRead);
    public const string StartFirstPlaneRead = nameof(StartFirstPlaneRead);
    public const string StartSecondPlaneRead = nameof(StartSecondPlaneRead);
    public const string SelectPlaneOutput = nameof(SelectPlaneOutput);

    // Parallel programs and erases
    public const string BeginProgram = nameof(BeginProgram);
    public const string WriteData = nameof(WriteData);
    public const string ChangeWriteColumn = nameof(ChangeWriteColumn);
    public const string ConfirmProgram = nameof(ConfirmProgram);
    public const string ConfirmCacheProgram = nameof(ConfirmCacheProgram);
    public const string ConfirmPlaneProgram = nameof(ConfirmPlaneProgram);
    public const string BeginCopyBackProgram = nameof(BeginCopyBackProgram);
    public const string BeginErase = nameof(BeginErase);
    public const string BeginSecondPlaneErase = nameof(BeginSecondPlaneErase);
    public const string ConfirmErase = nameof(ConfirmErase);
    public const string ConfirmPlaneErase = nameof(ConfirmPlaneErase);

    // Other parallel commands
    public const string ReadStatusEnhanced = nameof(ReadStatusEnhanced);
    public const string StartDieReset = nameof(StartDieReset);
    public const string ReadOnfiSignature = nameof(ReadOnfiSignature);
    public const string StartReadParameterPage = nameof(StartReadParameterPage);
    public const string StartReadUniqueId = nameof(StartReadUniqueId);

    // SPI
    public const string WriteEnable = nameof(WriteEnable);
    public const string WriteDisable = nameof(WriteDisable);
    public const string ReadFromCache = nameof(ReadFromCache);
    public const string ProgramLoad = nameof(ProgramLoad);
    public const string ProgramLoadRandom = nameof(ProgramLoadRandom);
    public const string StartProgram = nameof(StartProgram);
    public const string StartErase = nameof(StartErase);

    // The OTP area
    public const string EnterOtpMode = nameof(EnterOtpMode);
    public const string LeaveOtpMode = nameof(LeaveOtpMode);
    public const string EnterOtpLockMode = nameof(EnterOtpLockMode);
    public const string StartOtpRead = nameof(StartOtpRead);
    public const string BeginOtpProgram = nameof(BeginOtpProgram);
    public const string StartOtpProgram = nameof(StartOtpProgram);
    public const string StartOtpLock = nameof(StartOtpLock);

    // Block protection
    public const string UnlockLower = nameof(UnlockLower);
    public const string UnlockUpper = nameof(UnlockUpper);
    public const string LockEveryBlock = nameof(LockEveryBlock);
    public const string SolidLock = nameof(SolidLock);
    public const string StartLockAll = nameof(StartLockAll);
    public const string StartUnlockAll = nameof(StartUnlockAll);
    public const string StartLockBlock = nameof(StartLockBlock);
    public const string StartUnlockBlock = nameof(StartUnlockBlock);
    public const string ReadBlockLock = nameof(ReadBlockLock);
}
