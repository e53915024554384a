using NandGen.Generator.Emit.Protocol;

namespace NandGen.Generator.Emit.Operations;

/// <summary>Writes the scope that every operation runs in: the guard on the way in, and the usual modes again on every way out.</summary>
internal static class OperationScope
{
    public static string Emit(Chip chip, GuardEmitter guard, string driver)
    {
        bool hasOtpMode = chip.HasState("mode", "otp");
        bool hasModes = hasOtpMode || chip.EccSwitch is not null;
        return Code($$"""
            // The outermost operation under way, for messages.
            private string? _operation;

            {{Blocks(Enum.GetValues(typeof(OperationKind)).Cast<OperationKind>().Select(kind => Begin(chip, guard, kind)))}}

            private {{Nand}}.NandContext At(PageAddress page, Status? status = null) =>
                new(Info.Name, _operation!, page.Block.Index, page.Page, status?.Raw);

            private {{Nand}}.NandContext At(BlockAddress block, Status? status = null) =>
                new(Info.Name, _operation!, block.Index, null, status?.Raw);

            private readonly ref struct OperationScope
            {
                private readonly {{driver}} _driver;
                private readonly GuardState _endVariables;
                private readonly GuardState _endValues;
                private readonly bool _isOutermost;
                {{If(hasModes, "private readonly GuardState _leftOverModes;")}}

                {{Inlined}}
                public OperationScope({{driver}} driver, string operation, GuardState variables, GuardState values)
                {
                    _driver = driver;
                    _endVariables = variables;
                    _endValues = values;
                    _isOutermost = driver._operation is null;
                    {{If(hasModes, "_leftOverModes = GuardState.ModeInDoubt"
                        + If(hasOtpMode, $" | ({GuardEmitter.Flag("mode", "otp")} & ~driver._state)") + ";")}}
                    driver._operation ??= operation;
                }

                {{Inlined}}
                public void Dispose()
                {
                    if (_isOutermost)
                    {
                        _driver._operation = null;
                        {{If(hasModes, Braces($"if ({ModesDiffer(chip)})", "_driver.RestoreModes();"))}}
                    }

                    _driver._state = (_driver._state & ~_endVariables) | _endValues;
                }
            }

            {{If(hasModes, RestoreModes(chip, hasOtpMode))}}
            """);
    }

    private static string ModesDiffer(Chip chip) =>
        "(_driver._state & _leftOverModes) != 0" + If(chip.EccSwitch is not null, " || _driver._isEccOn == !_driver._wantsEcc");

    private static string Begin(Chip chip, GuardEmitter guard, OperationKind kind)
    {
        Contract contract = OperationBuilder.ContractOf(chip, kind);

        // A page read leaves what its steps leave, and nothing if it fails before them.
        IEnumerable<string> changes = guard.Merge(kind == OperationKind.PageRead ? [] : contract.LeadsTo).Select(transition =>
        {
            string variables = GuardEmitter.Variables(transition);
            string change = Lines($"variables |= {variables};", $"values = (values & ~({variables})) | {GuardEmitter.Values(transition)};");
            return transition.When.Count == 0 ? change : Braces($"if ({GuardEmitter.Test(transition.When)})", change);
        });

        return Braces(
            Lines(Inlined, $"private OperationScope Begin{kind}Operation({CallerName} string operation = \"\")"),
            Blocks(
                guard.Checks($"Any{kind}Operation", contract, needsKnownModes: true, "operation"),
                Lines(
                    [
                        "GuardState variables = 0;",
                        "GuardState values = 0;",
                        .. changes,
                        "return new(this, operation, variables, values);",
                    ])));
    }

    private static string RestoreModes(Chip chip, bool hasOtpMode) => Code($$"""
        private void RestoreModes()
        {
            bool hasFailed = Is(GuardState.Interrupted | GuardState.ModeInDoubt) || !{{GuardEmitter.Is("chip", "ready")}};
            try
            {
                if (hasFailed)
                {
                    // A program that is still running must not be cut short: an OTP page can never be erased.
                    _bus.Delay({{chip.BusyNanoseconds("tPROG")}}); // tPROG
                    StartReset();
                    WaitReady();
                    SetModes();
                    return;
                }

                {{If(hasOtpMode, Braces($"if ({GuardEmitter.Is("mode", "otp")})", "LeaveOtpMode();"))}}

                {{If(chip.EccSwitch is not null, "UseEcc(_wantsEcc);")}}
            }
            catch ({{Sys}}.Exception)
            {
                _state |= GuardState.ModeInDoubt;

                // The failure that ended the operation is the one to report.
                if (!hasFailed)
                {
                    throw;
                }
            }
        }
        """);
}
