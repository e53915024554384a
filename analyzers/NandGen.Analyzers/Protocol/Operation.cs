using static NandGen.CommandNames;

namespace NandGen.Analyzers.Protocol;

/// <summary>What an operation does to the chip's cells and locks.</summary>
internal enum Effect
{
    None,
    Initializes,

    /// <summary>Unlocks blocks, or asks whether they are locked.</summary>
    MindsLocks,
    Erases,

    /// <summary>Programs whole pages with their parity, which cannot be done twice.</summary>
    ProgramsPage,

    /// <summary>Programs some ECC sectors of a page.</summary>
    ProgramsSectors,

    /// <summary>Programs bytes that the caller chooses, as a bad-block mark is.</summary>
    ProgramsBytes,
    ProgramsOtpPage,
}

/// <summary>One of the whole operations that every generated driver and <c>INandChip</c> have under the same name.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Effect">What it does to the chip.</param>
/// <param name="Steps">
/// The steps that it always runs, in order, of which a part has those of its bus. <c>A/B</c> is step A on a part that lacks B.
/// </param>
internal sealed record Operation(string Name, Effect Effect, string[] Steps)
{
    /// <summary>What a generated method is renamed with when the user's half of the class replaces it.</summary>
    private const string ReplacedSuffix = "AsDefined";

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
        ("ReadPage TryReadPage ReadPageRaw ReadPages ReadSteps ReadFreeSpare IsBadBlock", Effect.None, Read),
        ("ProgramPage ProgramPages", Effect.ProgramsPage, Program),
        ("ProgramSteps", Effect.ProgramsSectors, Program),
        ("ProgramPageRaw MarkBadBlock", Effect.ProgramsBytes, Program),
        ("CopyPage", Effect.ProgramsPage, Copy),
        ("ProgramTwoPlanes", Effect.ProgramsPage, [BeginProgram, WriteData, ConfirmPlaneProgram, ConfirmProgram]),
        ("EraseBlock", Effect.Erases, [WriteEnable, BeginErase, ConfirmErase, StartErase]),
        ("EraseTwoPlanes", Effect.Erases, [BeginErase, ConfirmPlaneErase, ConfirmErase]),
        ("ReadOtpPage ReadOtpPageRaw", Effect.None, [EnterOtpMode, StartOtpRead, ReadData, ReadFromCache]),
        ("ProgramOtpPage", Effect.ProgramsOtpPage, ProgramOtp),
        ("ProgramOtpPageRaw", Effect.None, ProgramOtp),
        ("UnlockAll UnlockBlocks UnlockBlock LockBlocks IsLocked", Effect.MindsLocks, []),
        ("LockAll LockBlock FreezeLocks IsOtpLocked", Effect.None, []),
        ("LockOtp", Effect.None, [EnterOtpLockMode, StartOtpLock]),
        ("CheckContact", Effect.None, [ReadId]),
        ("ReadParameterPage", Effect.None, [StartReadParameterPage]),
        ("ReadUniqueId", Effect.None, [StartReadUniqueId]),
    }
        .SelectMany(row => Words(row.Names).Select(name => new Operation(name, row.Effect, row.Steps)))
        .ToDictionary(operation => operation.Name);

    /// <summary>Every step that some operation may run.</summary>
    public static string[] PossibleSteps { get; } =
        [.. ByName.Values.SelectMany(each => each.Steps).SelectMany(step => step.Split('/')).Union(SometimesRun)];

    public bool WritesArray => Effect is Effect.Erases or Effect.ProgramsPage or Effect.ProgramsSectors or Effect.ProgramsBytes;

    public static Operation? Named(string name)
    {
        name = name.EndsWith(ReplacedSuffix, StringComparison.Ordinal) ? name.Substring(0, name.Length - ReplacedSuffix.Length) : name;
        return ByName.TryGetValue(name, out Operation? operation) ? operation : null;
    }

    private static string[] Words(string text) => text.Split([' '], StringSplitOptions.RemoveEmptyEntries);
}
