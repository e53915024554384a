using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>What an opcode means to a parallel chip. The comments give ONFI's values; a part's own come from its definition.</summary>
internal enum Opcode
{
    Unknown,
    Reset, // FFh
    DieReset, // FAh
    Status, // 70h
    EnhancedStatus, // 78h
    Id, // 90h
    ParameterPage, // ECh
    UniqueId, // EDh
    GetFeature, // EEh
    SetFeature, // EFh
    Read, // 00h
    ConfirmRead, // 30h
    ConfirmCopyBackRead, // 35h
    ConfirmPlaneRead, // 32h
    CacheRead, // 31h
    CacheReadEnd, // 3Fh
    ColumnOut, // 05h
    PlaneOut, // 06h
    ConfirmColumnOut, // E0h
    Program, // 80h
    ColumnIn, // 85h
    ConfirmProgram, // 10h
    ConfirmCacheProgram, // 15h
    ConfirmPlaneProgram, // 11h
    Erase, // 60h
    ConfirmErase, // D0h
    ConfirmPlaneErase, // D1h
    UnlockLower, // 23h
    UnlockUpper, // 24h
    LockAll, // 2Ah
    SolidLock, // 2Ch
    ReadLock, // 7Ah
}

internal static class OpcodeTable
{
    /// <summary>The meanings of each standard command's opcodes, in bus order.</summary>
    private static readonly Dictionary<string, Opcode[]> Standard = new()
    {
        [CommandNames.StartReset] = [Opcode.Reset],
        [CommandNames.StartDieReset] = [Opcode.DieReset],
        [CommandNames.ReadStatus] = [Opcode.Status],
        [CommandNames.ReadStatusEnhanced] = [Opcode.EnhancedStatus],
        [CommandNames.ReadId] = [Opcode.Id],
        [CommandNames.ReadOnfiSignature] = [Opcode.Id],
        [CommandNames.StartReadParameterPage] = [Opcode.ParameterPage],
        [CommandNames.StartReadUniqueId] = [Opcode.UniqueId],
        [CommandNames.GetFeature] = [Opcode.GetFeature],
        [CommandNames.SetFeature] = [Opcode.SetFeature],
        [CommandNames.StartRead] = [Opcode.Read, Opcode.ConfirmRead],
        [CommandNames.StartOtpRead] = [Opcode.Read, Opcode.ConfirmRead],
        [CommandNames.ResumeRead] = [Opcode.Read],
        [CommandNames.StartCopyBackRead] = [Opcode.Read, Opcode.ConfirmCopyBackRead],
        [CommandNames.StartCacheReadNext] = [Opcode.CacheRead],
        [CommandNames.StartCacheRead] = [Opcode.Read, Opcode.CacheRead],
        [CommandNames.StartCacheReadEnd] = [Opcode.CacheReadEnd],
        [CommandNames.ChangeReadColumn] = [Opcode.ColumnOut, Opcode.ConfirmColumnOut],
        [CommandNames.StartFirstPlaneRead] = [Opcode.Read, Opcode.ConfirmPlaneRead],
        [CommandNames.StartSecondPlaneRead] = [Opcode.Read, Opcode.ConfirmRead],
        [CommandNames.SelectPlaneOutput] = [Opcode.PlaneOut, Opcode.ConfirmColumnOut],
        [CommandNames.BeginProgram] = [Opcode.Program],
        [CommandNames.BeginOtpProgram] = [Opcode.Program],
        [CommandNames.StartOtpLock] = [Opcode.Program, Opcode.ConfirmProgram],
        [CommandNames.ChangeWriteColumn] = [Opcode.ColumnIn],
        [CommandNames.BeginCopyBackProgram] = [Opcode.ColumnIn],
        [CommandNames.ConfirmProgram] = [Opcode.ConfirmProgram],
        [CommandNames.ConfirmCacheProgram] = [Opcode.ConfirmCacheProgram],
        [CommandNames.ConfirmPlaneProgram] = [Opcode.ConfirmPlaneProgram],
        [CommandNames.BeginErase] = [Opcode.Erase],
        [CommandNames.BeginSecondPlaneErase] = [Opcode.Erase],
        [CommandNames.ConfirmErase] = [Opcode.ConfirmErase],
        [CommandNames.ConfirmPlaneErase] = [Opcode.ConfirmPlaneErase],
        [CommandNames.UnlockLower] = [Opcode.UnlockLower],
        [CommandNames.UnlockUpper] = [Opcode.UnlockUpper],
        [CommandNames.LockEveryBlock] = [Opcode.LockAll],
        [CommandNames.SolidLock] = [Opcode.SolidLock],
        [CommandNames.ReadBlockLock] = [Opcode.ReadLock],
    };

    public static bool IsStandard(string command) => Standard.ContainsKey(command);

    /// <summary>The meaning of each of the 256 opcodes.</summary>
    public static Opcode[] For(ChipInfo info)
    {
        var meanings = new Opcode[256];
        foreach (CommandInfo command in info.Commands)
        {
            IEnumerable<CommandPhase> opcodes = command.Phases.Where(phase => phase.Kind == PhaseKind.Opcode);

            // On a small page a program begins with a pointer, which is a read command without its address.
            opcodes = command.Name == CommandNames.BeginProgram && info.Address.Pointers.Count > 0 ? opcodes.TakeLast(1) : opcodes;
            foreach ((CommandPhase phase, Opcode meaning) in opcodes.Zip(Standard.GetValueOrDefault(command.Name, [])))
            {
                meanings[(byte)phase.Value.GetValueOrDefault()] = meaning;
            }
        }

        foreach (byte pointer in info.Address.Pointers)
        {
            meanings[pointer] = Opcode.Read;
        }

        OptionalCommands.AddPresumed(info, meanings);
        return meanings;
    }
}
