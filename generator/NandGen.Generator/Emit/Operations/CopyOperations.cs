using NandGen.Generator.Emit.Protocol;
using static NandGen.Generator.Emit.Operations.OperationBuilder;

namespace NandGen.Generator.Emit.Operations;

/// <summary>Writes <c>CopyPage</c>, which moves a page on the chip where the part's rules allow and otherwise through the host.</summary>
internal static class CopyOperations
{
    public static string Emit(OperationBuilder build)
    {
        Chip chip = build.Chip;
        Command? move = chip.IsSpi ? chip.CorrectsOnDie ? chip.Find("StartProgram") : null
            : chip.Has("StartCopyBackRead") ? chip.Find("BeginCopyBackProgram") : null;
        string staysOnChip = move is null ? "" : Join(" && ", move.Contract.Relations.Select(relation => relation.Name)
            .Concat(chip.Geometry.Planes > 1 ? ["samePlane"] : [])
            .Concat(chip.Geometry.Dies * chip.Geometry.Targets > 1 ? ["sameDie"] : [])
            .Distinct().Select(relation => GuardEmitter.Holds(relation, "target", "source")));
        string onChip = "CopyOnChip(source, target, offset, patch)";
        string throughHost = "CopyThroughHost(source, target, offset, patch)";

        var copy = new Method(
            $"public {EccResult} CopyPage",
            "Copies a page, corrected and with its free spare bytes, but never its bad-block mark.",
            Parameters.Page("source", "The page to copy."),
            Parameters.Page("target", "The erased page to program."))
        {
            Remarks = move is null ? "This part cannot copy on the chip, so the data goes through the host."
                : Join(" ",
                [
                    $"The data stays on the chip{If(staysOnChip.Length > 0, " where the two addresses allow it")}.",
                    chip.SourceNote(move.Source),
                ]),
            Returns = "What was corrected in the source."
                + If(chip.IsSpi && move is not null, " A page that stays on the chip is not read out, so it never counts as erased."),
            Throws = [("NandUncorrectableException", "The source cannot be corrected. Nothing was programmed."), ProgramFailed, Protected],
        };
        Parameter offset = build.Parameters.Ranged(
            new Parameter("int", "offset", "Where the patch goes in the page's data."), "argument-range", 0, chip.Geometry.PageBytes - 1);
        Parameter patch = new Parameter(ReadOnlyBytes, "patch", "Bytes that take the place of the source's.").And(
            build.Protocol.Length("transfer-past-page-end", 0, chip.Geometry.PageBytes, from: "offset"),
            $"{Require}.Fits(offset, patch.Length, PageBytes, nameof(patch));");
        bool usesHost = move is null || staysOnChip.Length > 0;

        return Blocks(
            build.Declare(OperationKind.Write, copy).Forwarding("CopyPage(source, target, 0, default)"),
            build.Operation(
                OperationKind.Write,
                copy with { Parameters = [.. copy.Parameters, offset, patch] },
                Lines(
                    build.UseTarget("source.Block"),
                    build.UseCorrection,
                    move is null
                        ? $"return {throughHost};"
                        : !usesHost ? $"return {onChip};" : $"return {staysOnChip}\n    ? {onChip}\n    : {throughHost};")),
            If(usesHost || !chip.IsSpi, Buffers(chip)),
            If(usesHost, ThroughHost),
            move is null ? null : chip.IsSpi ? DataMove(chip) : CopyBack(chip));
    }

    private static string Head(string name) =>
        $"private {EccResult} {name}(PageAddress source, PageAddress target, int offset, {ReadOnlyBytes} patch)";

    private static string RefuseUncorrectable =>
        Braces("if (result.IsUncorrectable)", $"throw new {Nand}.NandUncorrectableException(At(source));");

    private static string Buffers(Chip chip) => Lines(
        "private readonly byte[] _copyData = new byte[PageBytes];",
        "private readonly byte[] _copySpare = new byte[Info.Layout.FreeBytes];",
        If(!chip.IsSpi && chip.Has("BeginCopyBackProgram"), "private readonly byte[] _copyAsRead = new byte[RawPageBytes];"));

    private static string Patch => $"patch.CopyTo(new {Bytes}(_copyData, offset, patch.Length));";

    private static string ThroughHost => Braces(Head("CopyThroughHost"), Blocks(
        Lines($"{EccResult} result = LoadCorrected(source, _copyData, _copySpare);", RefuseUncorrectable),
        Lines(Patch, "ProgramPage(target, _copyData, _copySpare);", "return result;")));

    private static string CopyBack(Chip chip) => Braces(Head("CopyOnChip"), Code($$"""
        StartCopyBackRead(source);
        WaitReady();
        ReadData(_copyAsRead);
        _copyAsRead.CopyTo(_rawPage, 0);
        {{EccResult}} result = s_codec.Decode(RawPage, _copyData, _copySpare);
        {{RefuseUncorrectable}}

        {{Patch}}
        s_codec.Encode(_copyData, RawPage, _copySpare);

        // The chip holds the page as it was read, so only the span that flips, the patch or a mark made differ is sent.
        int start = {{Sys}}.MemoryExtensions.CommonPrefixLength<byte>(RawPage, _copyAsRead){{If(chip.IsX16, " & ~1")}};
        int end = RawPageBytes;
        while (end > start && _rawPage[end - 1] == _copyAsRead[end - 1])
        {
            end--;
        }

        {{If(chip.IsX16, "end += end & 1;")}}
        BeginCopyBackProgram(target, end > start ? start : 0);
        WriteData(RawPage.Slice(start, end - start));
        ConfirmProgram();
        ThrowIfProgramFailed(FinishWrite(), target);
        return result;
        """));

    private static string DataMove(Chip chip) => Braces(Head("CopyOnChip"), Code($$"""
        StartRead(source);
        {{EccResult}} result = ReadEccResult(WaitReady());
        {{RefuseUncorrectable}}

        {{If(chip.Spi!.EnablesWriteBeforeLoad, "WriteEnable();")}}
        if ({{Sys}}.Array.IndexOf(MarkerPages, target.Page) >= 0)
        {
            ProgramLoadRandom(MarkerColumn, [{{Commas(Enumerable.Repeat("0xFF", chip.Marker.Bytes))}}]);
        }

        if (!patch.IsEmpty)
        {
            ProgramLoadRandom(offset, patch);
        }

        {{If(!chip.Spi.EnablesWriteBeforeLoad, "WriteEnable();")}}
        StartProgram(target);
        ThrowIfProgramFailed(FinishWrite(), target);
        return result;
        """));
}
