using static NandGen.Generator.Emit.Operations.OperationBuilder;

namespace NandGen.Generator.Emit.Operations;

/// <summary>Declares the operations on whole blocks, and those on two planes at once.</summary>
internal static class BlockOperations
{
    private static readonly Parameter Force =
        new("bool", "force", "Whether to erase a block that is marked bad, which destroys the mark.", "false");

    private static readonly (string, string)[] EraseFailures =
        [("NandBadBlockException", "The block is marked bad."), ("NandEraseException", "The chip reports a failure."), Protected];

    public static string Emit(OperationBuilder build)
    {
        Chip chip = build.Chip;
        string place = $"{chip.Marker.Bytes} byte{If(chip.Marker.Bytes > 1, "s")} at spare offset {chip.Marker.Offset} "
            + $"of page {Join(" and ", chip.Marker.Pages.Select(page => $"{page}"))}";
        string remarks = Join(" ", [$"The mark is {place}.", chip.SectionNote("badBlockMarker")]);

        return Blocks(
            build.Operation(new Method("public void EraseBlock", "Erases a block, leaving every byte FFh.", Parameters.Block(), Force)
            {
                Remarks = chip.IsSpi
                    ? build.Sequence("tBERS", CommandNames.WriteEnable, CommandNames.StartErase)
                    : build.Sequence("tBERS", CommandNames.BeginErase, CommandNames.ConfirmErase, CommandNames.ReadStatus),
                Throws = EraseFailures,
            }),
            build.Operation(new Method("public bool IsBadBlock", "Reads a block's bad-block mark, with ECC off.", Parameters.Block())
            {
                Remarks = remarks,
                Returns = "Whether any bit of the mark is zero.",
            }),
            build.Operation(new Method(
                "public void MarkBadBlock", "Programs the bad-block mark and nothing else, with ECC off. It never erases.",
                Parameters.Block())
            {
                Remarks = $"Move the block's pages first: ECC that covers the mark counts its bits as flips. {remarks}",
                Throws = [("NandProgramException", "The mark does not read back."), Protected],
            }),
            chip.HasTwoPlanes ? TwoPlanes(build) : null);
    }

    private static string TwoPlanes(OperationBuilder build)
    {
        Chip chip = build.Chip;
        int pageBytes = chip.Geometry.PageBytes;
        Parameter Second(string command, Parameter second) => second with
        {
            Attributes =
            [
                .. chip.Find(command)!.Contract.Relations.Where(relation => relation.Name is "otherPlane" or "samePage")
                    .Select(relation => Protocol.ProtocolAttributes.Relates(relation, to: "first")),
            ],
        };

        return Blocks(
            build.Operation(new Method(
                "public void ProgramTwoPlanes",
                $"Programs the same consecutive pages of two blocks at once, with ECC{If(chip.HasCacheProgram, " and by cache program")}.",
                Parameters.Page("first", "The first page in one block."),
                build.Parameters.Sized(
                    new(ReadOnlyBytes, "firstData", "The first block's data, in whole pages."), pageBytes, int.MaxValue, pageBytes),
                Second(CommandNames.BeginProgram, Parameters.Page("second", "The same page of a block in another plane.")),
                new Parameter(ReadOnlyBytes, "secondData", "The second block's data, of the same length."))
            {
                Remarks = build.Sequence("tPROG", CommandNames.ConfirmPlaneProgram, CommandNames.ConfirmProgram),
                Throws = [("NandProgramException", "It names the first page that failed; the pairs before it are stored."), Protected],
            }),
            build.Operation(new Method(
                "public void EraseTwoPlanes",
                "Erases two blocks at once.",
                Parameters.Block("first", "One block."),
                Second(CommandNames.BeginErase, Parameters.Block("second", "A block in another plane.")),
                Force)
            {
                Remarks = build.Sequence("tBERS", CommandNames.ConfirmPlaneErase, CommandNames.ConfirmErase),
                Throws = EraseFailures,
            }));
    }
}
