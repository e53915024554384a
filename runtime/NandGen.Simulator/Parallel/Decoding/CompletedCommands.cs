using static NandGen.CommandNames;

namespace NandGen.Simulation;

/// <summary>Names the standard command, as definitions do, that a cycle completes. It looks at the state before the cycle acts.</summary>
internal static class CompletedCommands
{
    public static string? EndedBy(Opcode opcode, TargetState state) => opcode switch
    {
        Opcode.Status => ReadStatus,
        Opcode.ConfirmPlaneRead => StartFirstPlaneRead,
        Opcode.ConfirmRead when state.Planes.FirstHalf is not null => StartSecondPlaneRead,
        Opcode.ConfirmRead => state.Features.IsOtpMode ? StartOtpRead : StartRead,
        Opcode.ConfirmCopyBackRead => StartCopyBackRead,
        Opcode.CacheRead => state.Sequence.Kind == Sequence.Read ? StartCacheRead : StartCacheReadNext,
        Opcode.CacheReadEnd => StartCacheReadEnd,
        Opcode.ConfirmColumnOut => ChangeReadColumn,
        Opcode.ConfirmProgram when state.Features.IsOtpLockMode => StartOtpLock,
        Opcode.LockAll => LockEveryBlock,
        Opcode.ConfirmProgram => ConfirmProgram,
        Opcode.ConfirmCacheProgram => ConfirmCacheProgram,
        Opcode.ConfirmPlaneProgram => ConfirmPlaneProgram,
        Opcode.ConfirmErase => ConfirmErase,
        Opcode.ConfirmPlaneErase => ConfirmPlaneErase,
        Opcode.SolidLock => SolidLock,
        _ => null,
    };

    public static string? EndedByAddressOf(Opcode opcode, TargetState state) => opcode switch
    {
        Opcode.Program when !state.Features.IsOtpLockMode => state.Features.IsOtpMode ? BeginOtpProgram : BeginProgram,
        Opcode.ColumnIn => state.Sequence.IsProgram ? ChangeWriteColumn : BeginCopyBackProgram,
        Opcode.Erase => BeginErase,
        Opcode.DieReset => StartDieReset,
        Opcode.EnhancedStatus => ReadStatusEnhanced,
        Opcode.ReadLock => ReadBlockLock,
        Opcode.Id => state.Address.FirstCycle == 0 ? ReadId : ReadOnfiSignature,
        Opcode.ParameterPage => StartReadParameterPage,
        Opcode.UniqueId => StartReadUniqueId,
        Opcode.UnlockLower => UnlockLower,
        Opcode.UnlockUpper => UnlockUpper,
        Opcode.GetFeature => GetFeature,
        _ => null,
    };
}
