using static NandGen.CommandNames;

namespace NandGen.Analyzers.Protocol;

/// <summary>What an operation does to the chip's cells and locks.</summary>
internal enum Effect
{
    None,
    Initializes,

    /// <summary>Reads a page through its ECC.</summary>
    Reads,
    AsksIfBad,
    MarksBad,
    Erases,

    /// <summary>Programs whole pages with their parity, which cannot be done twice.</summary>
    ProgramsPage,

    /// <summary>Programs some ECC sectors of a page.</summary>
    ProgramsSectors,

    /// <summary>Programs bytes that the caller chooses.</summary>
    ProgramsBytes,
    ProgramsOtpPage,

    /// <summary>Erases and programs blocks in ways of its own, as a volume does.</summary>
    Rewrites,

    /// <summary>Unlocks blocks, or asks whether they are locked.</summary>
    MindsLocks,
    LocksAll,
    LocksBlock,

    /// <summary>Locks a range of blocks, and unlocks the others.</summary>
    LocksRange,

    /// <summary>Unlocks a range of blocks, and locks the others.</summary>
    UnlocksRange,
    FreezesLocks,
    LocksOtp,
    SetsPin,
}

/// <summary>One of the whole operations that drivers and devices have under the same name.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Effect">What it does to the chip.</param>
/// <param name="Steps">
/// The steps that it always runs, in order, of which a part has those of its bus. <c>A/B</c> is step A on a part that lacks B.
/// </param>
internal sealed record Operation(string Name, Effect Effect, string[] Steps)
{
    /// <summary>What a library does that only reads a chip.</summary>
    public static readonly Operation Reading = new(nameof(Reading), Effect.None, []);

    /// <summary>What a library does that writes to a chip.</summary>
    public static readonly Operation Rewriting = new(nameof(Rewriting), Effect.Rewrites, []);

    /// <summary>What a generated method is renamed with when the user's half of the class replaces it.</summary>
    public const string ReplacedSuffix = "AsDefined";

    private static readonly string[] Read = [StartRead, ReadData, ReadFromCache];
    private static readonly string[] Program = [WriteEnable, BeginProgram, ProgramLoad, WriteData, ConfirmProgram, StartProgram];

    private static readonly string[] ProgramOtp =
        [EnterOtpMode, WriteEnable, BeginOtpProgram, ProgramLoad, WriteData, ConfirmProgram, StartOtpProgram];

    private static readonly string[] Copy =
        [$"{StartRead}/{StartCopyBackRead}", WriteEnable, $"{BeginProgram}/{BeginCopyBackProgram}", ConfirmProgram, StartProgram];

    private static readonly string[] SometimesRun =
    [
        ReadStatus, ReadStatusEnhanced, GetFeature, SetFeature, SelectTarget, ResumeRead, ChangeReadColumn, ChangeWriteColumn,
        ProgramLoadRandom, StartCacheReadNext, StartCacheRead, StartCacheReadEnd, ConfirmCacheProgram, LeaveOtpMode,
    ];

    private static readonly Dictionary<string, Operation> ByName = new (string Names, Effect Effect, string[] Steps)[]
    {
        ("Initialize", Effect.Initializes, []),
        ("ReadPage TryReadPage TryReadPageWithSpare ReadPages", Effect.Reads, Read),
        ("ReadPageRaw ReadSteps ReadFreeSpare", Effect.None, Read),
        ("IsBadBlock", Effect.AsksIfBad, Read),
        ("ProgramPage ProgramPageWithSpare ProgramPages", Effect.ProgramsPage, Program),
        ("ProgramSteps", Effect.ProgramsSectors, Program),
        ("ProgramPageRaw", Effect.ProgramsBytes, Program),
        ("MarkBadBlock", Effect.MarksBad, Program),
        ("CopyPage", Effect.ProgramsPage, Copy),
        ("ProgramTwoPlanes", Effect.ProgramsPage, [BeginProgram, WriteData, ConfirmPlaneProgram, ConfirmProgram]),
        ("EraseBlock", Effect.Erases, [WriteEnable, BeginErase, ConfirmErase, StartErase]),
        ("EraseTwoPlanes", Effect.Erases, [BeginErase, ConfirmPlaneErase, ConfirmErase]),
        ("ReadOtpPage ReadOtpPageRaw", Effect.None, [EnterOtpMode, StartOtpRead, ReadData, ReadFromCache]),
        ("ProgramOtpPage", Effect.ProgramsOtpPage, ProgramOtp),
        ("ProgramOtpPageRaw", Effect.None, ProgramOtp),
        ("UnlockAll UnlockBlock IsLocked", Effect.MindsLocks, []),
        ("UnlockBlocks", Effect.UnlocksRange, []),
        ("LockBlocks", Effect.LocksRange, []),
        ("LockAll", Effect.LocksAll, []),
        ("LockBlock", Effect.LocksBlock, []),
        ("FreezeLocks", Effect.FreezesLocks, []),
        ("SetWriteProtect", Effect.SetsPin, []),
        ("IsOtpLocked", Effect.None, []),
        ("LockOtp", Effect.LocksOtp, [EnterOtpLockMode, StartOtpLock]),
        ("CheckContact", Effect.None, [ReadId]),
        ("ReadParameterPage", Effect.None, [StartReadParameterPage]),
        ("ReadUniqueId", Effect.None, [StartReadUniqueId]),
    }
        .SelectMany(row => Words(row.Names).Select(name => new Operation(name, row.Effect, row.Steps)))
        .ToDictionary(operation => operation.Name);

    /// <summary>Every step that some operation may run.</summary>
    public static string[] PossibleSteps { get; } =
        [.. ByName.Values.SelectMany(each => each.Steps).SelectMany(step => step.Split('/')).Union(SometimesRun)];

    public bool ProgramsArray => Effect is Effect.ProgramsPage or Effect.ProgramsSectors or Effect.ProgramsBytes;

    public bool WritesArray => ProgramsArray || Effect is Effect.Erases or Effect.MarksBad or Effect.Rewrites;

    public bool OnlyReads => Effect is Effect.None or Effect.Reads or Effect.AsksIfBad;

    public bool ChangesLocks => Effect is Effect.LocksAll or Effect.LocksBlock or Effect.LocksRange or Effect.UnlocksRange
        || (Effect == Effect.MindsLocks && Name != "IsLocked");

    public bool MindsLocks => ChangesLocks || Effect == Effect.MindsLocks;

    public static Operation? Named(string name)
    {
        name = name.EndsWith(ReplacedSuffix, StringComparison.Ordinal) ? name.Substring(0, name.Length - ReplacedSuffix.Length) : name;
        return ByName.TryGetValue(name, out Operation? operation) ? operation : null;
    }

    private static string[] Words(string text) => text.Split([' '], StringSplitOptions.RemoveEmptyEntries);
}
