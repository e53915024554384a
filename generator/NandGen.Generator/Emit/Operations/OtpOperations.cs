using static NandGen.Generator.Emit.Operations.OperationBuilder;

namespace NandGen.Generator.Emit.Operations;

/// <summary>Writes the reads, programs and lock of the OTP area. The operation's scope leaves OTP mode on every path.</summary>
internal static class OtpOperations
{
    private static readonly (string, string) Locked = ("NandProtectedException", "The area is locked, or the chip is write-protected.");

    public static string? Emit(OperationBuilder build)
    {
        Chip chip = build.Chip;
        if (chip.Otp is null)
        {
            return null;
        }

        Parameter page = build.Parameters.OtpPage();
        string? source = chip.SectionNote("otp");
        string Enter(string? ecc) => Lines(build.UseTarget("default"), ecc, "EnterOtpMode();");

        return Blocks(
            build.Operation(
                OperationKind.Read,
                new Method("public void ReadOtpPageRaw", "Reads bytes of an OTP page with no ECC.", PageOperations.RawRead(build.Parameters, page)) { Remarks = source },
                Lines(Enter(build.UseRaw), ArrayAccess.Load(chip, "StartOtpRead", "otpPage"))),
            build.Operation(
                OperationKind.Write,
                new Method("public void ProgramOtpPageRaw", "Programs bytes of an OTP page with no ECC. They can never be erased.", PageOperations.RawProgram(build.Parameters, page))
                {
                    Remarks = source,
                    Throws = [ProgramFailed, Locked],
                },
                Lines(Enter(build.UseRaw), "ThrowIfOtpFailed(StoreOtp(otpPage, data, column), otpPage);")),
            build.Operation(
                OperationKind.Read,
                new Method($"public {EccResult} ReadOtpPage", "Reads an OTP page and corrects it.", page, build.Parameters.PageData(Bytes, "Filled with the page's data."))
                {
                    Remarks = source,
                    Returns = "What was corrected.",
                    Throws = [Uncorrectable],
                },
                Lines(
                    Enter(build.UseCorrection),
                    "StartOtpRead(otpPage);",
                    ArrayAccess.Fetch(chip),
                    $"{EccResult} result = {ArrayAccess.Result(chip, "s_codec.Decode(RawPage, data)")};",
                    "return !result.IsUncorrectable ? result",
                    $"    : throw new {Nand}.NandUncorrectableException(new(Info.Name, _operation!, Page: otpPage), \"the page cannot be corrected.\");")),
            build.Operation(
                OperationKind.Write,
                new Method("public void ProgramOtpPage", "Programs an OTP page with ECC. It can never be erased.", page, build.Parameters.PageData(ReadOnlyBytes, "The page's data."))
                {
                    Remarks = source,
                    Throws = [ProgramFailed, Locked],
                },
                Lines("s_codec.Encode(data, RawPage);", Enter(build.UseCorrection), "ThrowIfOtpFailed(StoreOtp(otpPage, RawPage, 0), otpPage);")),
            If(chip.Has("StartOtpLock") && chip.Has("EnterOtpLockMode"), Lock(build, source)),
            Braces($"private Status StoreOtp(int otpPage, {ReadOnlyBytes} data, int column)", ArrayAccess.Store(chip, "otpPage", isOtp: true)),
            FailureCheck(chip));
    }

    private static string Lock(OperationBuilder build, string? source)
    {
        Parameter consent = new Parameter($"{Nand}.OtpLockConsent", "consent", "The caller's word that this is meant.").And(null, Braces(
            $"if (consent != {Nand}.OtpLockConsent.LockPermanently)",
            $"throw new {Sys}.ArgumentOutOfRangeException(nameof(consent), \"Locking is permanent, so it takes OtpLockConsent.LockPermanently.\");"));
        return build.Operation(
            OperationKind.Write,
            new Method("public void LockOtp", "Makes the whole OTP area read-only for the life of the chip.", consent)
            {
                Remarks = source,
                Throws = [ProgramFailed, Locked],
            },
            Lines(
                build.UseTarget("default"),
                "EnterOtpLockMode();",
                build.Chip.IsSpi
                    ? "WriteEnable();\nStartOtpLock();\nThrowIfOtpFailed(WaitReady(), otpPage: null);"
                    : "StartOtpLock();\nWaitReady();\nThrowIfOtpFailed(ReadStatus(), otpPage: null);"));
    }

    private static string FailureCheck(Chip chip)
    {
        // On SPI parts, the bit that asks for the lock stays set once the area is locked.
        string? isLocked = chip.IsSpi && chip.Find("EnterOtpLockMode")?.Writes is { } locking
            ? $"(status.ProgramFailed && otpPage is not null && {locking.Holds})"
            : null;
        return Braces("private void ThrowIfOtpFailed(Status status, int? otpPage)", Code($$"""
            var context = new {{Nand}}.NandContext(Info.Name, _operation!, Page: otpPage, Status: status.Raw);
            bool isRefused = {{Join(" || ", [isLocked, ArrayAccess.IsRefused(chip, ArrayAccess.ProgramFailed(chip), "default")])}};
            if (isRefused)
            {
                throw new {{Nand}}.NandProtectedException(context, "the OTP area is locked, or the chip is write-protected.");
            }

            if (status.{{ArrayAccess.ProgramFailed(chip)}})
            {
                throw new {{Nand}}.NandProgramException(context, "the chip reports that the program failed.");
            }
            """));
    }
}
