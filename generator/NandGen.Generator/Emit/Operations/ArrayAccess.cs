using NandGen.Generator.Emit.Protocol;

namespace NandGen.Generator.Emit.Operations;

/// <summary>Writes the private sequences of steps that the operations are made of, and the checks of their results.</summary>
internal static class ArrayAccess
{
    /// <summary>The raw page in the driver's buffer, as far as it crosses the bus when ECC is in use.</summary>
    public static string Transferred(Chip chip) =>
        chip is { CorrectsOnDie: true, OnDieEcc.HiddenSpareBytes: > 0 and int hidden }
            ? $"RawPage.Slice(0, RawPageBytes - {hidden})"
            : "RawPage";

    public static string ProgramFailed(Chip chip) => chip.IsSpi ? "ProgramFailed" : "Failed";

    /// <summary>The statements that finish a page read that has been started, into the driver's buffer.</summary>
    public static string Fetch(Chip chip) => !chip.IsSpi ? "WaitReady();\nReadData(RawPage);" : Lines(
        chip.CorrectsOnDie ? $"{EccResult} onDie = ReadEccResult(WaitReady());" : "WaitReady();",
        $"ReadFromCache(0, {Transferred(chip)});");

    /// <summary>
    /// The expression for a page's result, given the codec's. On-die ECC leaves the codec only to say whether it is erased.
    /// </summary>
    public static string Result(Chip chip, string decoded) =>
        chip.CorrectsOnDie ? $"onDie with {{ IsErased = {decoded}.IsErased && !onDie.IsUncorrectable }}" : decoded;

    /// <summary>The statements that program bytes at a column and return the status.</summary>
    public static string Store(Chip chip, string address, bool isOtp)
    {
        if (!chip.IsSpi)
        {
            return Lines(
                $"Begin{If(isOtp, "Otp")}Program({address}, column);", "WriteData(data);", "ConfirmProgram();", "return FinishWrite();");
        }

        bool enablesFirst = chip.Spi!.EnablesWriteBeforeLoad;
        return Lines(
            If(enablesFirst, "WriteEnable();"),
            $"ProgramLoad(0, Padded(data, column){If(chip.Spi.LoadPlaneBit is not null && !isOtp, $", plane: {address}.Block.Plane")});",
            If(chip.Spi is { LoadPlaneBit: null, ReadPlaneBit: not null } && !isOtp, $"_plane = {address}.Block.Plane;"),
            If(!enablesFirst, "WriteEnable();"),
            $"Start{If(isOtp, "Otp")}Program({address});",
            "return FinishWrite();");
    }

    public static string Load(Chip chip, string start, string address) => chip.IsSpi
        ? Lines($"{start}({address});", "WaitReady();", "ReadFromCache(column, buffer);")
        : Lines($"{start}({address}, column);", "WaitReady();", "ReadData(buffer);");

    public static string Emit(Chip chip, GuardEmitter guard) => Code($$"""
        private static readonly {{Nand}}.Ecc.PageCodec s_codec = new(Info.Layout);

        private readonly byte[] _rawPage = new byte[RawPageBytes];

        private {{Bytes}} RawPage => _rawPage;

        {{Inlined}}
        {{Braces($"private void LoadRaw(PageAddress page, {Bytes} buffer, int column)", Load(chip, "StartRead", "page"))}}

        private {{EccResult}} LoadCorrected(PageAddress page, {{Bytes}} data, {{Bytes}} freeSpare)
        {
            StartRead(page);
            {{Fetch(chip)}}
            return {{Result(chip, "s_codec.Decode(RawPage, data, freeSpare)")}};
        }

        {{Braces($"private Status Store(PageAddress page, {ReadOnlyBytes} data, int column = 0)", Store(chip, "page", isOtp: false))}}

        {{If(chip.IsSpi, Padded(chip))}}

        {{(chip.IsSpi ? FinishSpiWrite : FinishParallelWrite(guard))}}

        private void ThrowIfProgramFailed(Status status, PageAddress page)
        {
            {{FailureCheck(chip, ProgramFailed(chip), "page.Block", "page", "NandProgramException")}}
        }

        private void ThrowIfEraseFailed(Status status, BlockAddress block)
        {
            {{FailureCheck(chip, chip.IsSpi ? "EraseFailed" : "Failed", "block", "block", "NandEraseException")}}
        }

        private static {{Nand}}.NandProtectedException Refused({{Nand}}.NandContext context) =>
            new(context, {{Quote(chip.Protection is null
                ? "the chip is write-protected. Raise WP#."
                : chip.IsSpi
                    ? "the block is locked. Unlock it first; UnlockAll unlocks every block."
                    : "the block is locked or WP# is low. Call UnlockAll, or raise WP#.")}});
        """);

    /// <summary>The expression that says whether a write was refused rather than tried.</summary>
    public static string IsRefused(Chip chip, string failed, string block)
    {
        string refused = Join(" || ",
        [
            If(chip.HasStatusBit("IsWriteProtected"), "status.IsWriteProtected"),
            If(chip.Protection?.Register is not null, $"(status.{failed} && IsLocked({block}))"),
        ]);
        return refused.Length > 0 ? refused : "false";
    }

    private static string FailureCheck(Chip chip, string failed, string block, string address, string exception) => Blocks(
        If(IsRefused(chip, failed, block) != "false", Braces(
            $"// A refusal need not set the fail bit, and a locked block must never be taken for a bad one.\nif "
                + $"({IsRefused(chip, failed, block)})",
            $"throw Refused(At({address}, status));")),
        Braces($"if (status.{failed})", $"throw new {Nand}.{exception}(At({address}, status));"));

    private static string FinishParallelWrite(GuardEmitter guard) => Code($$"""
        private Status FinishWrite()
        {
            WaitReady();
            Status status = ReadStatus();
            if (!status.IsReady)
            {
                // The fail bit of a busy chip is clear, and it would ignore the next write too.
                {{guard.Become("chip", "busy")}}
                throw new {{Nand}}.NandException(
                    Here(_operation!, status.Raw), "R/B# shows ready but the status does not. Check the wiring.");
            }

            return status;
        }
        """);

    private static string FinishSpiWrite => Code($$"""
        private Status FinishWrite()
        {
            Status status = ReadStatus();
            if (!status.IsReady)
            {
                return WaitReady();
            }

            // A write that was over by the first poll looks just like a dead bus, or a chip that ignores writes.
            // The latch tells them apart.
            WriteEnable();
            bool takesWrites = ReadStatus().IsWriteEnabled;
            WriteDisable();
            return takesWrites ? status : throw new {{Nand}}.NandException(
                Here(_operation!, status.Raw),
                "the chip never showed busy and does not take a write enable. Check the supply and the wiring.");
        }
        """);

    private static string Padded(Chip chip) => Code($$"""
        // Not every chip clears its cache on a fresh load, so a whole page is always loaded.
        private {{ReadOnlyBytes}} Padded({{ReadOnlyBytes}} data, int column)
        {
            data.CopyTo(RawPage.Slice(column));
            RawPage.Slice(0, column).Fill(0xFF);
            RawPage.Slice(column + data.Length).Fill(0xFF);
            return {{(Transferred(chip) != "RawPage" && chip.EccSwitch is not null
                ? $"_isEccOn == true ? {Transferred(chip)} : RawPage"
                : Transferred(chip))}};
        }
        """);
}
