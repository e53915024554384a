using NandGen.Generator.Emit.Protocol;
using NandGen.Generator.Emit.Types;

namespace NandGen.Generator.Emit.Steps;

/// <summary>The steps of an SPI part: one frame each, split to fit the bus, in the widest form that the bus and the chip allow.</summary>
internal sealed class SpiSteps(Chip chip, ProtocolAttributes protocol, GuardEmitter guard, Parameters parameters)
    : StepEmitter(chip, protocol, guard, parameters)
{
    private SpiTraits Spi => Chip.Spi!;

    protected override string Step(Command command)
    {
        var options = new FrameOptions(Chip, command);
        List<Parameter> required = [.. Parameters.OperandsOf(command), .. FixedBuffer(command), .. Transfer(command, options)];

        // Only a fresh load chooses a plane; everything else goes on in the cache that is already in use.
        Parameter[] plane = options.PlaneBit is not null && command.Name == "ProgramLoad" ? [options.Plane(Parameters)] : [];
        if (!options.HasForms && !options.HasWraps)
        {
            return Body(command, options, [.. required, .. plane]);
        }

        string[] arguments = [.. required.Select(parameter => Identifier(parameter.Name))];
        string? widest = If(options.HasForms, $"Widest{options.FormType}");
        Parameter[] choices = [.. options.Choices(isFormOptional: false)];
        if (!options.HasForms)
        {
            return Body(command, options, [.. required, .. choices, .. plane]);
        }

        return Blocks(
            Declare(command, [.. required, .. plane])
                .Forwarding($"{command.Name}({Commas([.. arguments, widest, If(plane.Length > 0, "plane: plane")])})"),
            Body(command, options, [.. required, .. choices, .. plane]),
            WidestForm(command, options));
    }

    protected override string Waiting() => Code($$"""
        {{WaitReady()}}

        {{EccResultStep()}}

        {{If(Spi.TargetSelect is not null, SelectTargetByRegister())}}

        {{If(Chip.HasTargets, "// The target that takes commands, or -1 if a reset has left that unknown.\nprivate int _target;")}}

        {{If(Chip.HasPlaneBit, "// The plane whose cache was last loaded.\nprivate int _plane;")}}

        private int MaxTransfer => {{Sys}}.Math.Max(_bus.MaxDataBytes, 1);

        private void Send(in {{Nand}}.SpiOperation operation, {{ReadOnlyBytes}} write = default, {{Bytes}} read = default)
        {
            _bus.Execute(operation, write, read);
            {{Chip.Delay("tSHSL")}}
        }
        """);

    private string WaitReady() => new Method("public Status WaitReady", "Polls status until the chip is ready.")
    {
        Returns = "The last status, which holds the operation's result.",
        Attributes = Protocol.ForStep(LeadsToReady),
        Throws = [("NandTimeoutException", "The chip is still busy after four times the datasheet's longest time.")],
    }.WithBody(Code($$"""
        for (long waited = 0; ; waited += PollNanoseconds(_busyNanoseconds))
        {
            Status status = ReadStatus();
            if (status.IsReady)
            {
                return status;
            }

            if (waited >= TimeoutNanoseconds(_busyNanoseconds))
            {
                throw TimedOut(_busyNanoseconds, status.Raw);
            }

            _bus.Delay(PollNanoseconds(_busyNanoseconds));
        }
        """));

    private string Body(Command command, FrameOptions options, List<Parameter> list)
    {
        bool loadsCache = command.Busy is not null && command.Name is "StartRead" or "StartOtpRead";
        bool waits = command.Busy is { Waits: true };
        string? block = command.AddressName == "page" ? "page.Block" : command.AddressName;
        return Declare(command, list).WithBody(
            If(options.HasWraps, "int wrapBytes = WrapWindow(column, wrap);"),
            Lines(
                Refusals(command),
                LaneChecks(command, options),
                command.Name == "SelectTarget" ? TargetChecks() : null,
                If(Chip.HasTargets && block is not null && !loadsCache, Guard.Forbid(
                    $"{block}.Target != _target", "target-not-selected", "the block lies in another target", "call SelectTarget first")),
                If(Chip.HasPlaneBit && command.Name == "StartProgram", Guard.Forbid(
                    "page.Block.Plane != _plane",
                    "plane-mismatch",
                    "the cache of another plane was loaded",
                    "pass the page's plane to ProgramLoad"))),
            If(Chip.HasTargets && block is not null && loadsCache, $"UseTargetOf({block});"),
            Lines("_state |= GuardState.Interrupted;", Frames(command, options), Delays(command)),
            If(
                waits,
                Lines(
                    "_state &= ~GuardState.Interrupted;",
                    $"_busyNanoseconds = {Chip.BusyNanoseconds(command.Busy?.Timing ?? "")};",
                    Guard.Become("chip", "busy"),
                    "WaitReady();")),
            Conclusion(
                command,
                If(Chip.HasPlaneBit && loadsCache, $"_plane = {(block is null ? "0" : $"{block}.Plane")};"),
                If(options.PlaneBit is not null && command.Name == "ProgramLoad", "_plane = plane;"),
                If(command.Name == "SelectTarget" && Chip.HasTargets, TargetRecord()),
                If(command.Resets, ResetRecord())))
            + If(options.HasWraps, "\n\n" + WrapWindow());
    }

    private string Delays(Command command) => Lines(command.Phases.OfType<DelayPhase>().Select(delay => Chip.Delay(delay.Timings)));

    private IEnumerable<Parameter> Transfer(Command command, FrameOptions options)
    {
        if (!command.ReadsData && !command.WritesData)
        {
            return [];
        }

        Parameter span = command.ReadsData
            ? new(Bytes, "buffer", "Filled with the bytes read.")
            : new(ReadOnlyBytes, "data", "The bytes to send.");
        return !command.HasColumn ? [span.And(null, $"{Require}.Length({span.Name}.Length, 0, MaxTransfer, nameof({span.Name}));")]
            : options.HasWraps ? [span]
            : [Parameters.AtColumn(span)];
    }

    private string Frames(Command command, FrameOptions options)
    {
        string plane = command.Name == "ProgramLoad" ? "plane" : "_plane";
        if (command.HasColumn && (command.ReadsData || command.WritesData))
        {
            return SplitFrames(command, options, plane);
        }

        string frame = options.Frame(Parameters, "column", plane);
        if (command.Read is { } read)
        {
            (string target, string? declaration) = ReadTarget(read);
            return Lines(declaration, $"Send({frame}, read: {target});");
        }

        string? written = command.Phases.OfType<WritePhase>().FirstOrDefault() switch
        {
            null => null,
            { Operands.Count: 0 } => "data",
            var write => Cycles.ByteList(write.Operands.SelectMany(operand => Cycles.LowByteFirst(command, [operand], "column").Reverse())),
        };
        return $"Send({Commas(frame, written)});";
    }

    private string SplitFrames(Command command, FrameOptions options, string plane)
    {
        string span = command.ReadsData ? "buffer" : "data";
        string column = options.HasWraps
            ? "column - (column % wrapBytes) + (((column % wrapBytes) + moved) % wrapBytes)"
            : "column + moved";
        string frame = options.Frame(Parameters, "nextColumn", plane);
        if (command.Name == "ProgramLoad")
        {
            // A second fresh load may clear the cache, so the rest of the data patches it.
            var patch = new FrameOptions(Chip, Chip.Find("ProgramLoadRandom")!);
            frame = $"moved == 0 ? {frame} : {patch.Frame(Parameters, "nextColumn", plane, form: $"Widest{patch.FormType}")}";
        }

        return Code($$"""
            int moved = 0;
            do
            {
                int nextColumn = {{column}};
                int chunkBytes = {{Sys}}.Math.Min({{span}}.Length - moved, MaxTransfer);
                Send({{frame}}, {{(command.ReadsData ? "read" : "write")}}: {{span}}.Slice(moved, chunkBytes));
                moved += chunkBytes;
            }
            while (moved < {{span}}.Length);
            """);
    }

    private string? LaneChecks(Command command, FrameOptions options)
    {
        if (command.Forms.All(form => form.Lanes == 1))
        {
            return null;
        }

        string lanes = options.HasForms
            ? $"form switch {{ "
                + $"{Commas([.. command.Forms.Where(form => form.Lanes > 1)
                    .Select(form => $"{options.FormType}.{form.Name} => {form.Lanes}"), "_ => 1"])} }}"
            : $"{command.Forms[0].Lanes}";
        return Lines(
            $"int neededLanes = {lanes};",
            Guard.Forbid(
                "neededLanes > _bus.MaxLanes", "bus-lanes", "the command needs more lanes than the bus has", "use a narrower form"),
            If(Spi.QuadEnable is not null, Guard.Forbid(
                "neededLanes == 4 && !_isQuadEnabled",
                "quad-needs-qe",
                "four-lane commands are not enabled",
                "call Initialize, or set the quad-enable bit")));
    }

    private string WidestForm(Command command, FrameOptions options)
    {
        // Of forms that need the same lanes, the one that also sends its address on them takes the fewest clocks.
        IEnumerable<string> wider = command.Forms.Where(form => form.Lanes > 1)
            .OrderByDescending(form => form.DataLanes).ThenByDescending(form => form.AddressLanes)
            .GroupBy(form => form.Lanes).Select(forms => forms.First())
            .Select(form => $"_bus.MaxLanes >= {form.Lanes}{If(form.Lanes == 4 && Spi.QuadEnable is not null, " && _isQuadEnabled")} "
                + $"? {options.FormType}.{form.Name} :");
        return Code($"""
            private {options.FormType} Widest{options.FormType} =>
                {Lines(wider)}
                {options.FormType}.{command.Forms[0].Name};
            """);
    }

    private string WrapWindow() => Code($$"""
        private static int WrapWindow(int column, CacheWrap wrap)
        {
            int window = wrap switch
            {
                {{Lines(Spi.Wraps.Select(wrap => $"CacheWrap.{FrameOptions.WrapName(wrap)} => {wrap.Bytes},"))}}
                _ => throw new {{Sys}}.ArgumentOutOfRangeException(nameof(wrap)),
            };

            // A window that does not fit in the page has no defined place to wrap to.
            {{Require}}.InRange(column, 0, RawPageBytes - (RawPageBytes % window) - 1);
            return window;
        }
        """);

    // The guard knows one mode, so a target must not be left behind in another.
    private string? TargetChecks() =>
        Chip.HasState("mode", "otp") ? Guard.Forbid(GuardEmitter.Is("mode", "otp"), "otp-mode-not-left") : null;

    private string TargetRecord() => Lines(
        "_target = target;",
        If(Chip.EccSwitch is not null, "_isEccOn = null;"),
        Guard.Changes(TargetChange.LeadsTo));

    // Each target has its own latch and cache.
    private static Contract TargetChange => Contract.Empty with
    {
        LeadsTo = [new Transition([], [new Assignment("latch", "clear"), new Assignment("cache", "empty")])],
    };

    private string ResetRecord() => Lines(
        If(Chip.HasTargets, "_target = -1;"),
        If(IsClearedByReset(Chip.EccSwitch), "_isEccOn = null;"),
        If(IsClearedByReset(Spi.QuadEnable), "_isQuadEnabled = false;"),
        If(Chip.StartUp.Any(IsClearedByReset), "_state |= GuardState.ModeInDoubt; // The reset undid the start-up settings."));

    private bool IsClearedByReset(Setting? setting) =>
        Chip.Registers.Any(register => register.Address == setting?.Address && register.IsClearedByReset);

    private string? SelectTargetByRegister()
    {
        if (Spi.TargetSelect is not { } select)
        {
            return null;
        }

        Contract write = Chip.Find("SetFeature")!.Contract;
        Parameter target = Parameters.Ranged(new Parameter("int", "target", "The target."), "argument-range", 0, Chip.Geometry.Targets - 1);
        return new Method("public void SelectTarget", "Chooses the die that takes the commands that follow.", target)
        {
            Attributes = Protocol.ForStep(write with { LeadsTo = [.. write.LeadsTo, .. TargetChange.LeadsTo] }),
        }.WithBody(Lines(
            TargetChecks(),
            $"UpdateFeature({Hex(select.Address)}, keep: {Hex(Chip.KeptBits(select.Address, select.Mask))}, value: "
                + $"{ShiftLeft("target", LowestBit(select.Mask))});",
            TargetRecord()));
    }

    private string? EccResultStep()
    {
        if (Chip.OnDieEcc is not { } ecc)
        {
            return null;
        }

        string? detail = ecc.Detail is not { } table ? null : Braces(
            $"if (code.Outcome == {Nand}.EccOutcome.SeeDetail)",
            $"int detail = {DetailRead(table)};",
            $"code = Info.Ecc.Detail!.Codes[{ShiftRight($"(detail & {Hex(table.Mask)})", LowestBit(table.Mask))}];");
        return new Method(
            $"public {EccResult} ReadEccResult",
            "Says what on-die ECC found in the page just read. Where the part keeps the count apart from the status, it reads that too.",
            new Parameter("Status", "status", "The status that ended the page read."))
        {
            Returns = "The result. A status that has no defined meaning counts as uncorrectable.",
            Attributes = Protocol.ForStep(Contract.Empty with { LeadsTo = Chip.Status.EccContract.LeadsTo }),
        }.WithBody(
            Lines($"{Nand}.EccStatusCode code = status.Ecc;", detail),
            Code($"""
                return code.Outcome == {Nand}.EccOutcome.Good
                    ? {EccResult}.Corrected(code.MaxFlips, strength: {Chip.Ecc.Strength})
                    : {EccResult}.Uncorrectable;
                """));
    }

    private string DetailRead(EccTable table) => table.Register is { } register
        ? $"ReadFeature({Hex(register)})"
        : $"{table.Command}(){If(Chip.Find(table.Command!)!.Read!.Kind == ReadKind.Reply, ".Raw")}";
}
