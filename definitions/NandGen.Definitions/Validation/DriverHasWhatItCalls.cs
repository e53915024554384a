using NandGen.Definitions.Binding;
using NandGen.Definitions.Language;
using NandGen.Definitions.Model;
using static NandGen.CommandNames;

namespace NandGen.Definitions.Validation;

/// <summary>
/// The generated operations call some commands, status bits and timings by name, so those exist and have the shape expected.
/// </summary>
internal static class DriverHasWhatItCalls
{
    // A need is "always", a set's name, or empty for a command that is only called if it is there.
    private const string Always = "always";
    private const string LargePages = "large pages";

    private static readonly (string Name, string Need, string Signature)[] SharedCommands =
    [
        (StartReset, Always, "busy"), (ReadStatus, Always, "r:Status"), (ReadId, Always, "r:id"),
        (EnterOtpMode, "otp", ""), (LeaveOtpMode, "otp", ""), (SelectTarget, "", "target"),
        (UnlockLower, "", "block"), (UnlockUpper, "", "block+invert"), (LockEveryBlock, "", ""), (SolidLock, "", ""),
        (ReadBlockLock, "", "block r:LockStatus"), (StartLockBlock, "", "block busy"), (StartUnlockBlock, "", "block busy"),
        (StartLockAll, "", "busy"), (StartUnlockAll, "", "busy"),
    ];

    private static readonly (string Name, string Need, string Signature)[] ParallelCommands =
    [
        (StartRead, Always, "column page busy"), (ResumeRead, Always, ""), (ChangeReadColumn, LargePages, "column"),
        (ReadData, Always, "r:data"), (BeginProgram, Always, "column page"), (WriteData, Always, "w:data"),
        (ChangeWriteColumn, LargePages, "column"), (ConfirmProgram, Always, "busy"), (BeginErase, Always, "block"),
        (ConfirmErase, Always, "busy"), (ReadOnfiSignature, "parameter-page", "r:4"),
        (StartReadParameterPage, "parameter-page", "busy"),
        (StartReadUniqueId, "unique-id", "busy"), (ReadStatusEnhanced, "enhanced-status", "block r:Status"),
        (StartCacheReadNext, "cache-read", "busy"), (StartCacheRead, "", "page busy"), (StartCacheReadEnd, "cache-read", "busy"),
        (ConfirmCacheProgram, "cache-program", "busy"), (ConfirmPlaneProgram, "two-plane", "busy"),
        (ConfirmPlaneErase, "two-plane", "busy"), (BeginSecondPlaneErase, "two-plane-jedec-erase", "block"),
        (StartFirstPlaneRead, "two-plane-read", "column page busy"), (StartSecondPlaneRead, "two-plane-read", "column page busy"),
        (SelectPlaneOutput, "two-plane-read", "column page"), (StartDieReset, "", "block busy"),
        (StartCopyBackRead, "copy-back", "column page busy"), (BeginCopyBackProgram, "copy-back", "column page"),
        (GetFeature, "features", "address r:4"), (SetFeature, "features", "address value"), (EnterOtpLockMode, "otp", ""),
        (StartOtpRead, "otp", "column otpPage busy"), (BeginOtpProgram, "otp", "column otpPage"), (StartOtpLock, "otp", "busy"),
    ];

    private static readonly (string Name, string Need, string Signature)[] SpiCommands =
    [
        (GetFeature, Always, "address r:1"), (SetFeature, Always, "address value"), (WriteEnable, Always, ""),
        (WriteDisable, Always, ""),
        (StartRead, Always, "page busy"), (ReadFromCache, Always, "column r:data"), (ProgramLoad, Always, "column w:data"),
        (ProgramLoadRandom, Always, "column w:data"), (StartProgram, Always, "page busy"), (StartErase, Always, "block busy"),
        (StartOtpRead, "otp", "otpPage busy"), (StartOtpProgram, "otp", "otpPage busy"), (EnterOtpMode, "parameter-page", ""),
        (LeaveOtpMode, "parameter-page", ""), (StartOtpRead, "parameter-page", "otpPage busy"), (EnterOtpLockMode, "otp-lock", ""),
        (StartOtpLock, "otp-lock", "busy"),
    ];

    private static readonly string[] PrivateCommands = [GetFeature, SetFeature, EnterOtpLockMode, StartOtpLock, SelectTarget];

    private static readonly string[] PollingCommands = [ReadStatus, ReadStatusEnhanced, ResumeRead];

    public static void Check(Value root, Chip chip, Sets sets)
    {
        bool isSpi = chip.Bus == BusKind.Spi;
        foreach ((string name, string need, string signature) in SharedCommands.Concat(isSpi ? SpiCommands : ParallelCommands))
        {
            bool isNeeded = need == Always || sets.Has(need) || (need == LargePages && chip.Address.Pointers.Count == 0);
            CommandHasItsShape(root["commands"][name], chip, isNeeded, signature);
        }

        if (chip.UniqueId is { } id)
        {
            CommandHasItsShape(
                root["commands"][ReadUniqueIdBytes], chip, false, $"r:{id.Bytes * id.Copies * (id.HasComplement ? 2 : 1)}");
        }

        FlagsExist(root, chip, "Status", isSpi ? "IsReady IsWriteEnabled EraseFailed ProgramFailed" : "IsReady Failed");
        FlagsExist(root, chip, "Status", !isSpi && sets.Has("cache-program") ? "PreviousFailed IsArrayReady" : "");
        FlagsExist(root, chip, "LockStatus", chip.Commands.Any(command => command.Name == ReadBlockLock) ? "IsLocked" : "");
        TimingsExist(root, chip, isSpi ? "tPowerUp tSHSL tWW" : "tPowerUp tWB tWHR tADL tRR tRHW tCCS tWW tRC tWC");
    }

    private static void CommandHasItsShape(Value value, Chip chip, bool isNeeded, string signature)
    {
        Command? command = chip.Commands.FirstOrDefault(candidate => candidate.Name == value.Key);
        if (command is null && isNeeded)
        {
            Value culprit = value.Exists ? value["set"] : value;
            culprit.Fail(ProblemKind.Missing, $"leaves the part without '{value.Key}', which the driver needs.");
        }

        // A command whose cycles did not bind has been reported.
        if (command is null or { Forms.Count: 0, Writes: null })
        {
            return;
        }

        string actual = command.PlainPhases().Signature();
        if (command.IsPrivate && !PrivateCommands.Contains(command.Name))
        {
            value["private"].Conflict("cannot be true: this step is part of every driver's API.");
        }
        else if (actual != signature)
        {
            value["cycles"].Conflict(
                $"has {Describe(actual)}, but the driver calls '{command.Name}' with {Describe(signature)}. Rename it, or match that.",
                value["writes"]);
        }
        else if (command.Arguments.FirstOrDefault(argument => argument.IsFlag != (argument.Name == "invert")) is { } mistyped)
        {
            value["arguments"][mistyped.Name]["flag"].Conflict($"must be {(mistyped.IsFlag ? "false" : "true")}, as the driver passes it.");
        }
        else if (PollingCommands.Contains(command.Name) && (command.Writes is not null || command.PlainPhases().OfType<BusyPhase>().Any()))
        {
            value["cycles"].Conflict("must be cycles that do not wait: the driver waits by means of this command.", value["writes"]);
        }

        static string Describe(string signature) => signature.Length > 0 ? $"'{signature}'" : "no operands";
    }

    private static void FlagsExist(Value root, Chip chip, string reply, string names)
    {
        Field[] fields = [.. chip.Replies.Where(candidate => candidate.Name == reply).SelectMany(candidate => candidate.Fields)];
        foreach (string name in Literals.Words(names))
        {
            if (!fields.Any(field => field.Name == name && field is { Bits.Count: 1, Values.Count: 0 }))
            {
                root["replies"][reply]["fields"][name]
                    .Fail(ProblemKind.Missing, "must be there as one bit without values: the driver tests it.");
            }
        }
    }

    private static void TimingsExist(Value root, Chip chip, string names)
    {
        foreach (string name in Literals.Words(names)
            .Where(name => !chip.Timings.Any(row => row.Name == name && (row.Min ?? row.Max) is not null)))
        {
            root["timings"][name].Fail(ProblemKind.Missing, "needs a min or a max.");
        }
    }
}
