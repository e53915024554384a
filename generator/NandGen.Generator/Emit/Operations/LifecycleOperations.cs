using NandGen.Generator.Emit.Protocol;

namespace NandGen.Generator.Emit.Operations;

/// <summary>Writes <c>Initialize</c>, which brings chip and driver from any state to a known one.</summary>
internal static class LifecycleOperations
{
    public static string Emit(OperationBuilder build)
    {
        Chip chip = build.Chip;
        string idCheck = chip.IsIdAssumed
            ? $"// The source gives no ID for this part, so any chip that answers is accepted.\nif "
                + $"({Nand}.IdPattern.IsSilence(id.ToArray()))"
            : "if (!id.IsThisPart)";

        string initialize = new Method(
            "public void Initialize",
            "Waits out power-up, resets the chip, checks its ID and sets the modes that the driver needs. It never unlocks.")
        {
            Remarks = "It assumes nothing about the chip's state, so it also recovers from a timeout or a bus failure.",
            Attributes = build.Protocol.ForStep(chip.Protocol.Initialize),
            Throws =
            [
                ("NandIdMismatchException", "No chip answers, or another part does."), ("NandTimeoutException", "The chip stays busy."),
            ],
        }.WithBody(Code($$"""
            _operation = nameof(Initialize);
            bool isDone = false;
            try
            {
                {{chip.Delay("tPowerUp", "tPUW")}}
                StartReset();
                WaitOutReset();

                _state &= ~GuardState.ModeInDoubt;
                Identity id = ReadId();
                {{idCheck}}
                {
                    throw new {{Nand}}.NandIdMismatchException(new(Info.Name, _operation), id.ToArray(), Info.Ids[0].ToString());
                }

                {{If(chip.EccSwitch is not null, $"_wantsEcc = {Bool(chip.CorrectsOnDie)};")}}
                SetModes();
                {{build.Guard.Changes(chip.Protocol.Initialize.LeadsTo)}}
                isDone = true;
            }
            finally
            {
                _operation = null;
                _state |= isDone ? 0 : GuardState.ModeInDoubt;
            }
            """));

        return Code($$"""
            {{initialize}}

            private void WaitOutReset()
            {
                try
                {
                    WaitReady();
                }
                catch ({{Nand}}.NandTimeoutException timeout)
                {
                    // An empty bus reads all ones or all zeros, and one of the two looks like a busy chip.
                    byte status = timeout.Status ?? ReadStatus().Raw;
                    if ({{Nand}}.IdPattern.IsSilence([status]))
                    {
                        throw new {{Nand}}.NandIdMismatchException(
                            new(Info.Name, nameof(Initialize), Status: status), [status], Info.Ids[0].ToString());
                    }

                    throw;
                }
            }

            {{SetModes(chip, build.Guard)}}

            {{If(chip.HasTargets, Braces("private void UseTargetOf(BlockAddress block)", Braces(
                "if (_target != block.Target)",
                If(chip.EccSwitch is not null, Braces("if (_isEccOn == !_wantsEcc)", "UseEcc(_wantsEcc);") + "\n"),
                "SelectTarget(block.Target);")))}}
            """);
    }

    private static string SetModes(Chip chip, GuardEmitter guard)
    {
        string? quad = chip.Spi?.QuadEnable is not { } enable ? null : Lines(
            "// With it set, WP# and HOLD# are data lanes, so it is set only for a bus that uses them.",
            $"UpdateFeature({Hex(enable.Address)}, keep: {Hex(chip.KeptBits(enable.Address, enable.Mask))}, "
                + $"value: _bus.MaxLanes >= 4 ? {Hex(enable.Value)} : {Hex(enable.Value ^ enable.Mask)});");
        string settings = Lines(
            If(chip.Has("LeaveOtpMode"), "LeaveOtpMode();"),
            Lines(chip.StartUp.Select(chip.Apply)),
            If(chip.EccSwitch is not null, "_isEccOn = null;\nUseEcc(_wantsEcc);"),
            quad);
        return Braces(
            "// These modes survive a reset.\nprivate void SetModes()",
            "_state &= ~GuardState.ModeInDoubt;",
            chip.HasTargets && chip.HasState("mode", "otp")
                ? $"{guard.Become("mode", "array")} // Each target leaves OTP mode below."
                : null,
            If(settings.Length > 0, chip.OnEachTarget(settings)));
    }
}
