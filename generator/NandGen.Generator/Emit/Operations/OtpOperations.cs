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
                new Method(
                    "public void ReadOtpPageRaw",
                    "Reads bytes of an OTP page with no ECC.",
                    PageOperations.RawRead(build.Parameters, page))
                { Remarks = source },
                Lines(Enter(build.UseRaw), ArrayAccess.Load(chip, "StartOtpRead", "otpPage"))),
            build.Operation(
                OperationKind.Write,
                new Method(
                    "public void ProgramOtpPageRaw",
                    "Programs bytes of an OTP page with no ECC. They can never be erased.",
                    PageOperations.RawProgram(build.Parameters, page))
                {
                    Remarks = source,
                    Throws = [ProgramFailed, Locked],
                },
                Lines(Enter(build.UseRaw), Program(chip, "data", "column"))),
            build.Operation(
                OperationKind.Read,
                new Method(
                    $"public {EccResult} ReadOtpPage",
                    "Reads an OTP page and corrects it.",
                    page,
                    build.Parameters.PageData(Bytes, "Filled with the page's data."))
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
                    $"    : throw new {Nand}.NandUncorrectableException(new(Info.Name, _operation!, Page: otpPage), \"the page cannot be "
                        + "corrected.\");")),
            build.Operation(
                OperationKind.Write,
                new Method(
                    "public void ProgramOtpPage",
                    "Programs an OTP page with ECC. It can never be erased.",
                    page,
                    build.Parameters.PageData(ReadOnlyBytes, "The page's data."))
                {
                    Remarks = source,
                    Throws = [ProgramFailed, Locked],
                },
                Lines("s_codec.Encode(data, RawPage);", Enter(build.UseCorrection), Program(chip, "RawPage", "0"))),
            If(chip.Has("StartOtpLock") && chip.Has("EnterOtpLockMode"), Lock(build, source)),
            Braces(
                $"private Status StoreOtp(int otpPage, {ReadOnlyBytes} data, int column)", ArrayAccess.Store(chip, "otpPage", isOtp: true)),
            FailureCheck(chip),
            If(!chip.IsSpi, ReadBack));
    }

    private static string Program(Chip chip, string data, string column) => Lines(
        $"ThrowIfOtpFailed(StoreOtp(otpPage, {data}, {column}), otpPage);",
        If(!chip.IsSpi, $"ThrowIfOtpIgnored(otpPage, {data}, {column});"));

    private static string ReadBack => Code($$"""
        // A locked area need not say so in the status. A few flips are not taken for a refusal.
        private void ThrowIfOtpIgnored(int otpPage, {{ReadOnlyBytes}} data, int column)
        {
            {{Bytes}} stored = stackalloc byte[64];
            (int wanted, int missing) = (0, 0);
            StartOtpRead(otpPage, column);
            WaitReady();
            for (int index = 0; index < data.Length; index++)
            {
                if (index % stored.Length == 0)
                {
                    ReadData(stored.Slice(0, {{Sys}}.Math.Min(stored.Length, data.Length - index)));
                }

                uint zeros = data[index] ^ 0xFFu;
                wanted += {{Sys}}.Numerics.BitOperations.PopCount(zeros);
                missing += {{Sys}}.Numerics.BitOperations.PopCount(zeros & stored[index % stored.Length]);
            }

            if (4 * missing > wanted)
            {
                throw new {{Nand}}.NandProtectedException(
                    new(Info.Name, _operation!, Page: otpPage), "the data does not read back: the OTP area is locked.");
            }
        }
        """);

    private static string Lock(OperationBuilder build, string? source)
    {
        Parameter consent = new Parameter($"{Nand}.OtpLockConsent", "consent", "The caller's word that this is meant.").And(null, Braces(
            $"if (consent != {Nand}.OtpLockConsent.LockPermanently)",
            $"throw new {Sys}.ArgumentOutOfRangeException(nameof(consent), \"Locking is permanent, so it takes "
                + "OtpLockConsent.LockPermanently.\");"));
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
                If(build.Chip.IsSpi, "WriteEnable();"),
                "StartOtpLock();",
                "ThrowIfOtpFailed(FinishWrite(), otpPage: null);"));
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
