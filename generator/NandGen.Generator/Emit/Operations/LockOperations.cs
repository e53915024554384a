namespace NandGen.Generator.Emit.Operations;

/// <summary>Declares the block protection operations that the part's scheme has.</summary>
internal static class LockOperations
{
    private const string NoSuchRange = "If the part has no such range, an ArgumentException lists the nearest ones that it has.";

    private static readonly (string, string)[] Frozen = [("NandProtectedException", "The protection is frozen.")];

    private static readonly Parameter[] Range =
    [
        Parameters.Block("first", "The range's first block."),
        Parameters.Block("last", "Its last block.").And(null, $"{Require}.InRange(last.Index, first.Index, Blocks - 1, nameof(last));"),
    ];

    public static string? Emit(OperationBuilder build)
    {
        Chip chip = build.Chip;
        if (!chip.HasLocks)
        {
            return null;
        }

        Protection protection = chip.Protection!;
        Register? register = chip.Registers.FirstOrDefault(candidate => candidate.Address == protection.Register);
        string? pin = If(protection.NeedsEnablePin, "It works only if the protection pin was high at power-up.");
        string? Operation(bool exists, Method method, string? remark = null) =>
            exists ? build.Operation(method with { Remarks = Join(" ", [remark, chip.SectionNote("protection")]) }) : null;
        string? OneBlock(string verb) => Operation(
            chip.HasPerBlockLocks,
            new Method(
                $"public void {verb}Block", $"{verb}s one block. Per-block locks must be on; a reset sets them all again.",
                Parameters.Block())
            {
                Throws = [("NandSequenceException", "Per-block locks are off.")],
            });

        return Blocks(
            Operation(true, new Method("public void UnlockAll", "Unlocks every block.") { Throws = Frozen }),
            Operation(
                register is null
                    ? chip.Has(CommandNames.LockEveryBlock)
                    : protection.Ranges.Any(range => range.BlockCount == chip.Geometry.Blocks),
                new Method("public void LockAll", "Locks every block.") { Throws = Frozen },
                pin),
            Operation(true, new Method("public bool IsLocked", "Asks the chip whether a block is locked.", Parameters.Block())
            {
                Returns = "Whether it is. WP# is no part of the answer.",
            }),
            Operation(
                chip.LocksRanges,
                new Method("public void LockBlocks", "Locks a range of blocks and unlocks all others.", Range) { Throws = Frozen },
                register is null ? pin : NoSuchRange),
            Operation(
                register is null,
                new Method("public void UnlockBlocks", "Unlocks a range of blocks and locks all others.", Range) { Throws = Frozen }),
            register is null || !chip.LocksRanges ? null : new Method(
                $"public static {register.TypeName} LockBitsFor", "Finds the register value that locks exactly a range of blocks.", Range)
            {
                Remarks = NoSuchRange,
                Returns = "The value.",
            }.WithBody("return new(Info.Protection!.FindRange(first.Index, last.Index).Value);"),
            OneBlock("Lock"),
            OneBlock("Unlock"),
            Operation(
                register is null ? chip.Has(CommandNames.SolidLock) : protection.Freeze is not null,
                new Method("public void FreezeLocks", "Keeps every block's protection as it is until power is cycled.")
                {
                    Throws = register is null ? [("NandProtectedException", "WP# is low.")] : [],
                },
                pin));
    }
}
