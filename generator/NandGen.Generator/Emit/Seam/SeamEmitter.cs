using NandGen.Generator.Reading;
using static NandGen.CommandNames;

namespace NandGen.Generator.Emit.Seam;

/// <summary>Writes what joins a driver to the runtime: the runtime's operations call back into its steps and its user's members.</summary>
internal static class SeamEmitter
{
    private const string Page = "new PageAddress(page.Block, page.Page)";
    private const string Block = "new BlockAddress(block)";
    private const string Range = "new BlockAddress(first), new BlockAddress(last)";
    private const string MakeOnce = $"{Sys}.Threading.LazyInitializer.EnsureInitialized";
    private const string ShortTryRead = "0:PageAddress,Span<byte>,&EccResult";

    private static readonly (string[] Names, string Parameters, string Arguments)[] SharedSteps =
    [
        ([StartReset, EnterOtpMode, LeaveOtpMode, EnterOtpLockMode, StartOtpLock], "", ""),
        ([LockEveryBlock, SolidLock, StartLockAll, StartUnlockAll], "", ""),
        ([UnlockLower, StartLockBlock, StartUnlockBlock], "int block", Block),
        ([UnlockUpper], "int block, bool invert", $"{Block}, invert"),
        ([SetFeature], "int address, int value", "address: address, value: value"),
    ];

    private static readonly (string[] Names, string Parameters, string Arguments)[] ParallelSteps =
    [
        ([StartRead, BeginProgram, StartCopyBackRead, BeginCopyBackProgram], $"{Driving}Place page, int column", $"{Page}, column"),
        ([ReadData], $"{Bytes} buffer", "buffer"),
        ([WriteData], $"{ReadOnlyBytes} data", "data"),
        ([ChangeReadColumn], "int column", "column"),
        ([BeginErase], "int block", Block),
        ([StartOtpRead, BeginOtpProgram], "int otpPage, int column", "otpPage, column"),
        ([ResumeRead, ConfirmProgram, ConfirmErase, StartReadParameterPage, StartReadUniqueId], "", ""),
        ([StartCacheReadNext, StartCacheReadEnd], "", ""),
        ([ConfirmCacheProgram, ConfirmPlaneProgram, ConfirmPlaneErase], "", ""),
    ];

    private static readonly (string[] Names, string Parameters, string Arguments)[] SpiSteps =
    [
        ([WriteEnable, WriteDisable], "", ""),
        ([StartRead, StartProgram], $"{Driving}Place page", Page),
        ([StartErase], "int block", Block),
        ([ReadFromCache], $"int column, {Bytes} buffer", "column, buffer"),
        ([ProgramLoadRandom], $"int column, {ReadOnlyBytes} data", "column, data"),
        ([StartOtpRead, StartOtpProgram], "int otpPage", "otpPage"),
    ];

    /// <summary>Whether the user has replaced only the overload of <c>TryReadPage</c> that takes no spare bytes.</summary>
    public static bool ReadsDataOnly(DriverClass driver) => driver.Declares("TryReadPage", ShortTryRead) && !ReadsWholePages(driver);

    public static string Emit(Chip chip, DriverClass driver) => Code($$"""
        // Both are made on first use, since a user's own constructor assigns only the bus. Two threads get the same ones.
        private DriverSeam? _seam;
        private {{Driving}}ChipDriver? _operations;

        private DriverSeam Seam => _seam ?? MakeSeam();

        private {{Driving}}ChipDriver Operations => _operations ?? MakeOperations();

        private DriverSeam MakeSeam() => {{MakeOnce}}(ref _seam, () => new(this));

        private {{Driving}}ChipDriver MakeOperations() =>
            {{MakeOnce}}(ref _operations, () => new({{Commas("Seam", Replacements(chip, driver))}}));

        {{InterfaceEmitter.Emit(chip, driver)}}

        private sealed class DriverSeam({{driver.Name}} driver) : {{Driving}}{{chip.Bus.ToString()}}Steps(PartFacts.Info, driver._bus)
        {
            {{Lines(Overrides(chip))}}
        }

        private static class StepPlans
        {
            {{Lines(chip.Commands.Select(command =>
                $"public static readonly {Driving}StepPlan {command.Name} = "
                + $"{Driving}DriverPlan.Of(PartFacts.Info).Step({Quote(command.Name)});"))}}
        }
        """);

    private static bool ReadsWholePages(DriverClass driver) => driver.Declares("TryReadPage", ShortTryRead + ",Span<byte>");

    private static IEnumerable<string?> Overrides(Chip chip)
    {
        foreach ((string[] names, string parameters, string arguments) in SharedSteps.Concat(chip.IsSpi ? SpiSteps : ParallelSteps))
        {
            foreach (string name in names.Where(chip.Has))
            {
                yield return Override($"void {name}({parameters})", $"driver.{name}({arguments})");
            }
        }

        yield return chip.IsSpi
            ? Override("byte WaitReady()", "driver.WaitReady().Raw")
            : Override("void WaitReady()", "driver.WaitReady()");
        yield return Override("byte ReadStatus()", "driver.ReadStatus().Raw");
        yield return Override($"void ReadId({Bytes} id)", "driver.ReadId().CopyTo(id)");
        yield return If(chip.HasTargets, Override("void SelectTarget(int target)", "driver.SelectTarget(target)"));
        yield return If(chip.Has(ReadBlockLock), Override("byte ReadBlockLock(int block)", $"driver.ReadBlockLock({Block}).Raw"));
        yield return If(
            chip is { UniqueId: not null } && chip.Find(ReadUniqueIdBytes)?.Read?.Bytes > 1,
            Override($"void ReadUniqueIdBytes({Bytes} id)", "driver.ReadUniqueIdBytes(id)"));
        yield return If(
            !chip.IsSpi && chip.Has(ReadStatusEnhanced),
            Override("byte ReadStatusEnhanced(int block)", $"driver.ReadStatusEnhanced({Block}).Raw"));
        yield return If(chip.IsSpi, Override("int GetFeature(int address)", "driver.GetFeature(address)"));
        yield return If(chip.IsSpi, Override(
            $"void ProgramLoad(int column, {ReadOnlyBytes} data, int plane)",
            $"driver.ProgramLoad(column, data{If(chip.Spi?.LoadPlaneBit is not null, ", plane: plane")})"));
        yield return If(
            chip.OnDieEcc is not null, Override($"{EccResult} ReadEccResult(byte status)", "driver.ReadEccResult(new Status(status))"));
        yield return chip.OnDieEcc?.Detail?.Command is { } detail
            ? Override("byte ReadEccDetail()", $"driver.{detail}(){If(chip.Find(detail)!.Read!.Kind == ReadKind.Reply, ".Raw")}")
            : null;
    }

    private static string Override(string signature, string call) => $"public override {signature} => {call};";

    private static string? Replacements(Chip chip, DriverClass driver)
    {
        bool Replaces(string name, params string[] overloads) => overloads.Any(parameters => driver.Declares(name, $"0:{parameters}"));
        string? OfRange(bool exists, string name, string result = "") =>
            If(exists && Replaces(name, "BlockAddress,BlockAddress"), $"{name} = (first, last) => {name}({Range}){result}");
        string? OfBlock(bool exists, string name) => If(exists && Replaces(name, "BlockAddress"), $"{name} = block => {name}({Block})");

        string members = Lines(new[]
        {
            If(
                ReadsWholePages(driver) || ReadsDataOnly(driver),
                $"TryReadPage = ({Driving}Place page, {Bytes} data, out {EccResult} result, {Bytes} freeSpare) =>\n"
                    + $"    TryReadPage({Page}, data, out result{If(ReadsWholePages(driver), ", freeSpare")})"),
            If(ReadsDataOnly(driver), "ReadsDataOnly = true"),
            If(
                Replaces("ReadPage", "PageAddress,Span<byte>", "PageAddress,Span<byte>,Span<byte>"),
                $"ReadPage = (page, data) => ReadPage({Page}, data)"),
            If(
                Replaces("ProgramPage", "PageAddress,ReadOnlySpan<byte>", "PageAddress,ReadOnlySpan<byte>,ReadOnlySpan<byte>"),
                Braces(
                    "ProgramPage = (page, data, freeSpare) =>",
                    Braces("if (freeSpare.IsEmpty)", $"ProgramPage({Page}, data);"),
                    Braces("else", $"ProgramPage({Page}, data, freeSpare);"))),
            OfBlock(true, "IsBadBlock"),
            OfBlock(chip.HasLocks, "IsLocked"),
            OfRange(chip.LocksRanges, "LockBlocks"),
            OfRange(chip is { HasLocks: true, Protection.Register: null }, "UnlockBlocks"),
            OfRange(chip is { LocksRanges: true, Protection.Register: not null }, "LockBitsFor", ".Raw"),
        }.OfType<string>().Select(member => member + ","));
        return If(members.Length > 0, Braces("new()", members));
    }
}
