namespace NandGen.Generator.Emit.Operations;

/// <summary>Writes the block protection operations, for a table in a register or for commands that name a range.</summary>
internal static class LockOperations
{
    private static readonly (string, string) Frozen = ("NandProtectedException", "The protection is frozen.");
    private static readonly Method UnlockAll = new("public void UnlockAll", "Unlocks every block.") { Throws = [Frozen] };
    private static readonly Method LockAll = new("public void LockAll", "Locks every block.") { Throws = [Frozen] };
    private static readonly Method Freeze =
        new("public void FreezeLocks", "Keeps every block's protection as it is until power is cycled.");

    private static readonly Method IsLocked = new("public bool IsLocked", "Asks the chip whether a block is locked.", Parameters.Block())
    {
        Returns = "Whether it is. WP# is no part of the answer.",
    };

    private static readonly Parameter[] Range =
    [
        Parameters.Block("first", "The range's first block."),
        Parameters.Block("last", "Its last block.").And(null, $"{Require}.InRange(last.Index, first.Index, Blocks - 1, nameof(last));"),
    ];

    private static readonly Method LockBlocks =
        new("public void LockBlocks", "Locks a range of blocks and unlocks all others.", Range) { Throws = [Frozen] };

    public static bool CanReadLocks(Chip chip) => chip.Protection?.Register is not null || HasRangeCommands(chip);

    public static string? Emit(OperationBuilder build) =>
        build.Chip.Protection is { Register: byte register } protection ? ByRegister(build, protection, register)
        : HasRangeCommands(build.Chip) ? ByCommands(build) : null;

    private static bool HasRangeCommands(Chip chip) =>
        chip.Protection is not null && chip.Has("UnlockLower") && chip.Has("UnlockUpper") && chip.Has("ReadBlockLock");

    private static string Control(OperationBuilder build, Method method, params IEnumerable<string?> paragraphs) =>
        build.Operation(
            OperationKind.Control, method with { Remarks = Join(" ", [method.Remarks, build.Chip.SectionNote("protection")]) }, paragraphs);

    private static string ThrowFrozen(string remedy) =>
        $"throw new {Nand}.NandProtectedException(new(Info.Name, _operation!), "
            + $"{Quote($"the chip kept its protection as it was. {remedy}")});";

    private static string ByRegister(OperationBuilder build, Protection protection, byte address)
    {
        Chip chip = build.Chip;
        Register register = chip.Registers.First(candidate => candidate.Address == address);
        string? isPerBlock = chip.Has("StartUnlockAll") && chip.Has("StartLockBlock") && chip.Has("StartUnlockBlock")
            && chip.Has("ReadBlockLock")
            ? protection.PerBlockLocks?.Holds
            : null;
        string read = $"ReadFeature({Hex(address)})";
        string frozen =
            ThrowFrozen(protection.Freeze is not null ? "It is frozen until power is cycled." : "It may be frozen while WP# is low.");
        string IfPerBlock(params IEnumerable<string?> statements) =>
            If(isPerBlock is not null, Braces($"if ({isPerBlock})", statements)) ?? "";
        LockRange[] open = [.. protection.Ranges.Where(range => range.BlockCount == 0)];

        string unlockAll = Control(build, UnlockAll, chip.OnEachTarget(Blocks(
            Lines(protection.Unlock.Select(chip.Apply)),
            IfPerBlock("StartUnlockAll();", "WaitReady();", chip.HasTargets ? "continue;" : "return;"),
            If(open.Length > 0, Lines(
                $"int locks = {read};",
                Braces($"if ({Join(" && ", open.Select(range => $"(locks & {Hex(range.Mask)}) != {Hex(range.Value)}"))})", frozen))))));

        string isLocked = Control(
            build,
            IsLocked,
            Lines(build.UseTarget("block"), IfPerBlock("return ReadBlockLock(block).IsLocked;")),
            $"return Info.Protection!.Locks({read}, block.Index);");

        string? ranges = !protection.Ranges.Any(range => range.BlockCount > 0) ? null : Blocks(
            new Method(
                $"public static {register.TypeName} LockBitsFor", "Finds the register value that locks exactly a range of blocks.", Range)
            {
                Remarks = "If the part has no such range, an ArgumentException lists the nearest ones that it has.",
                Returns = "The value.",
            }.WithBody("return new(Info.Protection!.FindRange(first.Index, last.Index).Value);"),
            Control(
                build,
                LockBlocks with { Remarks = "If the part has no such range, an ArgumentException lists the nearest ones that it has." },
                IfPerBlock(
                    "StartUnlockAll();",
                    "WaitReady();",
                    Braces(
                        "for (int block = first.Index; block <= last.Index; block++)",
                        "StartLockBlock(new BlockAddress(block));",
                        "WaitReady();"),
                    "\nreturn;"),
                Lines(
                    "int locks = LockBitsFor(first, last).Raw;",
                    protection.WriteGate is { } gate ? chip.Apply(gate) : null,
                    $"UpdateFeature({Hex(address)}, keep: {Hex(chip.KeptBits(address, protection.RangeMask))}, value: locks);",
                    Braces($"if (({read} & {Hex(protection.RangeMask)}) != locks)", frozen))),
            If(protection.Ranges.Any(range => range.BlockCount == chip.Geometry.Blocks), Control(
                build,
                LockAll,
                If(chip.Has("StartLockAll"), IfPerBlock("StartLockAll();", "WaitReady();", "return;")),
                "LockBlocks(new BlockAddress(0), new BlockAddress(Blocks - 1));")));

        return Blocks(
            unlockAll,
            isLocked,
            ranges,
            protection.Freeze is { } freeze ? Control(build, Freeze, chip.OnEachTarget(chip.Apply(freeze))) : null,
            isPerBlock is null ? null : Blocks(OneBlock(build, "Lock", isPerBlock), OneBlock(build, "Unlock", isPerBlock)));
    }

    private static string OneBlock(OperationBuilder build, string verb, string isPerBlock) => Control(
        build,
        new Method(
            $"public void {verb}Block", $"{verb}s one block. Per-block locks must be on; a reset sets them all again.", Parameters.Block())
        {
            Throws = [("NandSequenceException", "Per-block locks are off.")],
        },
        Lines(
            build.UseTarget("block"),
            build.Guard.Forbid(
                $"!({isPerBlock})",
                "lock-scheme-select",
                "per-block locks are off, so this would have no effect",
                "switch them on in the chip's register"),
            $"Start{verb}Block(block);",
            "WaitReady();"));

    private static string ByCommands(OperationBuilder build)
    {
        Chip chip = build.Chip;
        string pin = If(chip.Protection!.NeedsEnablePin, "It works only if the protection pin was high at power-up.") ?? "";
        Method WithPin(Method method) => method with { Remarks = pin };
        string Bounds(bool invert) => Lines("UnlockLower(first);", $"UnlockUpper(last, invert: {Bool(invert)});");

        return Blocks(
            Control(build, UnlockAll, "UnlockBlocks(new BlockAddress(0), new BlockAddress(Blocks - 1));"),
            Control(
                build,
                new Method("public void UnlockBlocks", "Unlocks a range of blocks and locks all others.", Range) { Throws = [Frozen] },
                Lines(Bounds(invert: false), "VerifyLocks(first.Index, last.Index, areLocked: false);")),
            Control(build, WithPin(LockBlocks), Lines(Bounds(invert: true), "VerifyLocks(first.Index, last.Index, areLocked: true);")),
            If(
                chip.Has("LockEveryBlock"),
                Control(build, WithPin(LockAll), "LockEveryBlock();\nVerifyLocks(0, Blocks - 1, areLocked: true);")),
            If(chip.Has("SolidLock"), Control(
                build,
                WithPin(Freeze) with { Throws = [("NandProtectedException", "WP# is low.")] },
                If(chip.HasStatusBit("IsWriteProtected"), Lines(
                    "// A refused write leaves the same status bit low, and only a reset is sure to clear that.",
                    Braces("if (ReadStatus().IsWriteProtected)", "StartReset();", "WaitReady();"),
                    "\n" + Braces(
                        "if (ReadStatus().IsWriteProtected)",
                        $"throw new {Nand}.NandProtectedException(new(Info.Name, _operation!), \"WP# must be high for this. "
                            + "Raise it.\");"))),
                Lines(
                    "SolidLock();",
                    Braces("if (ReadBlockLock(default) is not { IsFrozen: true, IsNotFrozen: false })", "throw LocksIgnored();")))),
            Control(build, IsLocked, "var locks = ReadBlockLock(block);\nreturn locks.IsLocked && locks.IsFrozen != locks.IsNotFrozen;"),
            Code($$"""
                private void VerifyLocks(int first, int last, bool areLocked)
                {
                    var locks = ReadBlockLock(new BlockAddress(first));
                    if (locks.IsFrozen == locks.IsNotFrozen)
                    {
                        // A chip that does not answer locks nothing, which is right only if nothing was to be locked.
                        if (areLocked || last - first + 1 < Blocks)
                        {
                            throw LocksIgnored();
                        }

                        return;
                    }

                    if (!locks.IsFrozen && (locks.IsLocked != areLocked || ReadBlockLock(new BlockAddress(last)).IsLocked != areLocked))
                    {
                        throw LocksIgnored();
                    }

                    // A frozen chip has ignored the commands, but may have been as asked already.
                    for (int block = 0; locks.IsFrozen && block < Blocks; block++)
                    {
                        if (ReadBlockLock(new BlockAddress(block)).IsLocked != (areLocked == (block >= first && block <= last)))
                        {
                            {{ThrowFrozen("It is frozen until power is cycled.")}}
                        }
                    }
                }

                private {{Nand}}.NandException LocksIgnored() =>
                    new(new(Info.Name, _operation!), {{Quote($"the chip ignored the protection command. {pin}".TrimEnd())}});
                """));
    }
}
