using static NandGen.Generator.Emit.Operations.OperationBuilder;

namespace NandGen.Generator.Emit.Operations;

/// <summary>Writes the erase of a block, and the reading and writing of its bad-block mark.</summary>
internal static class BlockOperations
{
    public static readonly Parameter Force =
        new("bool", "force", "Whether to erase a block that is marked bad, which destroys the mark.", "false");
    public static readonly (string, string) MarkedBad = ("NandBadBlockException", "The block is marked bad.");
    public static readonly (string, string) EraseFailed = ("NandEraseException", "The chip reports a failure.");

    public static string Emit(OperationBuilder build)
    {
        Chip chip = build.Chip;
        string prepare = Lines(build.UseTarget("block"), build.UseRaw);
        string place = $"{chip.Marker.Bytes} byte{If(chip.Marker.Bytes > 1, "s")} at spare offset {chip.Marker.Offset} "
            + $"of page {Join(" and ", chip.Marker.Pages.Select(page => $"{page}"))}";
        string remarks = Join(" ", [$"The mark is {place}.", chip.SectionNote("badBlockMarker")]);

        string erase = build.Operation(
            OperationKind.Write,
            new Method("public void EraseBlock", "Erases a block, leaving every byte FFh.", Parameters.Block(), Force)
            {
                Remarks = chip.IsSpi
                    ? build.Sequence("tBERS", "WriteEnable", "StartErase")
                    : build.Sequence("tBERS", "BeginErase", "ConfirmErase", "ReadStatus"),
                Throws = [MarkedBad, EraseFailed, Protected],
            },
            Lines(build.UseTarget("block"), Braces("if (!force)", "RefuseIfBad(block);")),
            chip.IsSpi
                ? Lines("WriteEnable();", "StartErase(block);", "ThrowIfEraseFailed(FinishWrite(), block);")
                : Lines("BeginErase(block);", "ConfirmErase();", "ThrowIfEraseFailed(FinishWrite(), block);"));

        string isBad = build.Operation(
            OperationKind.Read,
            new Method("public bool IsBadBlock", "Reads a block's bad-block mark, with ECC off.", Parameters.Block())
            {
                Remarks = remarks,
                Returns = "Whether any bit of the mark is zero.",
            },
            Lines(
                prepare,
                Braces(
                    "foreach (int page in MarkerPages)",
                    Braces($"if ({Sys}.MemoryExtensions.ContainsAnyExcept(ReadMarker(block, page), (byte)0xFF))", "return true;"))),
            "return false;");

        string mark = build.Operation(
            OperationKind.Write,
            new Method(
                "public void MarkBadBlock",
                "Programs the bad-block mark and nothing else, with ECC off. It never erases.",
                Parameters.Block())
            {
                Remarks = $"Move the block's pages first: ECC that covers the mark counts its bits as flips. {remarks}",
                Throws = [("NandProgramException", "The mark does not read back."), Protected],
            },
            Lines(prepare, Code($$"""
                foreach (int page in MarkerPages)
                {
                    if (!{{Sys}}.MemoryExtensions.ContainsAnyExcept(ReadMarker(block, page), (byte)0))
                    {
                        return; // It may be the factory's mark, and such a block must not be programmed.
                    }
                }

                // A failing block may well fail these programs too, so only the read-back counts.
                Status status = default;
                foreach (int page in MarkerPages)
                {
                    status = Store(
                        new PageAddress(block.Index, page), [{{Commas(Enumerable.Repeat("0", chip.Marker.Bytes))}}], MarkerColumn);
                }

                if (!IsBadBlock(block))
                {
                    throw {{ArrayAccess.IsRefused(chip, ArrayAccess.ProgramFailed(chip), "block")}}
                        ? Refused(At(block, status))
                        : new {{Nand}}.NandProgramException(
                            At(block, status), "the mark does not read back. Keep the block in a bad-block table.");
                }
                """)));

        return Blocks(erase, isBad, mark, Code($$"""
            private const int MarkerColumn = PageBytes + {{chip.Marker.Offset}};
            private const int MarkerBytes = {{chip.Marker.Bytes}};
            private static readonly int[] MarkerPages = [{{Commas(chip.Marker.Pages.Select(page => $"{page}"))}}];

            private {{ReadOnlyBytes}} ReadMarker(BlockAddress block, int page)
            {
                {{Bytes}} marker = RawPage.Slice(MarkerColumn, MarkerBytes);
                LoadRaw(new PageAddress(block.Index, page), marker, MarkerColumn);
                return marker;
            }

            private void RefuseIfBad(BlockAddress block)
            {
                if (IsBadBlock(block))
                {
                    throw new {{Nand}}.NandBadBlockException(At(block));
                }
            }
            """));
    }
}
