using static NandGen.Generator.Emit.Operations.OperationBuilder;

namespace NandGen.Generator.Emit.Operations;

/// <summary>Declares the reads, programs and lock of the OTP area.</summary>
internal static class OtpOperations
{
    private static readonly (string, string)[] WriteFailures =
        [ProgramFailed, ("NandProtectedException", "The area is locked, or the chip is write-protected.")];

    public static string? Emit(OperationBuilder build)
    {
        Chip chip = build.Chip;
        if (chip.Otp is null)
        {
            return null;
        }

        Parameter page = build.Parameters.OtpPage();
        string Operation(Method method) => build.Operation(method with { Remarks = chip.SectionNote("otp") });
        bool canLock = chip.Has(CommandNames.StartOtpLock) && chip.Has(CommandNames.EnterOtpLockMode);
        bool showsLock = chip.IsSpi
            && (chip.Find(CommandNames.EnterOtpLockMode)?.Writes?.Value & ~chip.Find(CommandNames.EnterOtpMode)?.Writes?.Value) > 0;

        return Blocks(
            Operation(new Method(
                $"public {EccResult} ReadOtpPage",
                "Reads an OTP page and corrects it.",
                page,
                build.Parameters.PageData(Bytes, "Filled with the page's data."))
            {
                Returns = "What was corrected.",
                Throws = [Uncorrectable],
            }),
            Operation(new Method(
                "public void ProgramOtpPage",
                "Programs an OTP page with ECC. It can never be erased.",
                page,
                build.Parameters.PageData(ReadOnlyBytes, "The page's data."))
            {
                Throws = WriteFailures,
            }),
            Operation(new Method(
                "public void ReadOtpPageRaw", "Reads bytes of an OTP page with no ECC.", PageOperations.RawRead(build.Parameters, page))),
            Operation(new Method(
                "public void ProgramOtpPageRaw",
                "Programs bytes of an OTP page with no ECC. They can never be erased.",
                PageOperations.RawProgram(build.Parameters, page))
            {
                Throws = WriteFailures,
            }),
            !canLock ? null : Operation(new Method(
                "public void LockOtp",
                "Makes the whole OTP area read-only for the life of the chip.",
                new Parameter($"{Nand}.OtpLockConsent", "consent", "The caller's word that this is meant."))
            {
                Throws = WriteFailures,
            }),
            !canLock || !showsLock ? null : build.UnlessTaken(
                new Method("public bool IsOtpLocked", "Asks the chip whether its OTP area is locked.") { Returns = "Whether it is." }));
    }
}
