using static NandGen.Generator.Emit.Operations.OperationBuilder;

namespace NandGen.Generator.Emit.Operations;

/// <summary>Writes the reads and programs of one page: raw, corrected, and by ECC step.</summary>
internal static class PageOperations
{
    public static string Emit(OperationBuilder build) => Blocks(Raw(build), Reads(build), Programs(build), Steps(build));

    public static Parameter[] RawRead(Parameters parameters, Parameter page) =>
        InCheckOrder(
            page, parameters.AtColumn(new Parameter(Bytes, "buffer", "Filled with the bytes.")), parameters.Column(isOptional: true));

    public static Parameter[] RawProgram(Parameters parameters, Parameter page) => InCheckOrder(
        page,
        parameters.AtColumn(new Parameter(ReadOnlyBytes, "data", "The bytes."))
            .And(null, $"{Require}.Length(data.Length, 1, RawPageBytes, nameof(data));"),
        parameters.Column(isOptional: true));

    // The span's checks build on the column's, though the column is declared after it.
    private static Parameter[] InCheckOrder(Parameter page, Parameter span, Parameter column) =>
        [page, span with { Checks = [] }, column with { Checks = [.. column.Checks, .. span.Checks] }];

    private static string Raw(OperationBuilder build)
    {
        string ecc = build.Chip.OnDieEcc is null ? "with no ECC"
            : build.Chip.EccSwitch is null ? "with no host ECC. The chip's own ECC cannot be switched off"
            : "with on-die ECC switched off meanwhile";
        string prepare = Lines(build.UseTarget("page.Block"), build.UseRaw);
        return Blocks(
            build.Operation(
                OperationKind.PageRead,
                new Method("public void ReadPageRaw", $"Reads bytes of a page, {ecc}.", RawRead(build.Parameters, Parameters.Page()))
                {
                    Remarks = build.ReadSequence,
                },
                Lines(prepare, "LoadRaw(page, buffer, column);")),
            build.Operation(
                OperationKind.Write,
                new Method(
                    "public void ProgramPageRaw", $"Programs bytes of a page, {ecc}.", RawProgram(build.Parameters, Parameters.Page()))
                {
                    Remarks = build.ProgramSequence,
                    Throws = [ProgramFailed, Protected],
                },
                Lines(prepare, "ThrowIfProgramFailed(Store(page, data, column), page);")));
    }

    private static string Reads(OperationBuilder build)
    {
        Parameter[] pageAndData = [Parameters.Page(), build.Parameters.PageData(Bytes, "Filled with the page's data.")];
        Parameter freeSpare = FreeSpare(Bytes, "Filled with as many of the layout's free spare bytes as it holds.");
        var result = new Parameter($"out {EccResult}", "result", "What was corrected.");
        string load = Lines(build.UseTarget("page.Block"), build.UseCorrection, "result = LoadCorrected(page, data, freeSpare);");

        var read = new Method($"public {EccResult} ReadPage", "Reads a page and corrects it.", pageAndData)
        {
            Remarks = build.ReadSequence,
            Returns = "What was corrected.",
            Throws = [Uncorrectable],
        };
        var tryRead = new Method(
            "public bool TryReadPage",
            "Reads a page and corrects what it can. The rest is handed back as it was read.",
            [.. pageAndData, result])
        {
            Returns = "Whether the data is right.",
        };

        return Blocks(
            build.Declare(OperationKind.PageRead, read).Forwarding("ReadPage(page, data, default)"),
            build.Operation(
                OperationKind.PageRead,
                read with { Parameters = [.. pageAndData, freeSpare] },
                Lines(
                    $"return TryReadPage(page, data, out {EccResult} result, freeSpare)",
                    "    ? result",
                    $"    : throw new {Nand}.NandUncorrectableException(At(page));")),
            build.Declare(OperationKind.PageRead, tryRead).Forwarding("TryReadPage(page, data, out result, default)"),
            build.Operation(
                OperationKind.PageRead,
                tryRead with { Parameters = [.. pageAndData, result, freeSpare] },
                Lines(load, "return !result.IsUncorrectable;")));
    }

    private static string Programs(OperationBuilder build)
    {
        var program = new Method(
            "public void ProgramPage",
            "Programs a page with ECC.",
            Parameters.Page(),
            build.Parameters.PageData(ReadOnlyBytes, "The page's data."))
        {
            Remarks = build.ProgramSequence,
            Throws = [ProgramFailed, Protected],
        };
        Parameter freeSpare = FreeSpare(ReadOnlyBytes, "The first of the layout's free spare bytes. The rest stay FFh.");
        return Blocks(
            build.Declare(OperationKind.Write, program).Forwarding("ProgramPage(page, data, default)"),
            build.Operation(
                OperationKind.Write,
                program with { Parameters = [.. program.Parameters, freeSpare] },
                Lines(
                    "s_codec.Encode(data, RawPage, freeSpare);",
                    build.UseTarget("page.Block"),
                    build.UseCorrection,
                    "ThrowIfProgramFailed(Store(page, RawPage), page);")));
    }

    private static string Steps(OperationBuilder build)
    {
        Chip chip = build.Chip;
        int stepBytes = chip.HostEcc?.StepBytes ?? chip.OnDieEcc!.Segments[0].Data.Length;
        int steps = chip.Geometry.PageBytes / stepBytes;
        Parameter firstStep =
            build.Parameters.Ranged(new Parameter("int", "firstStep", "The first ECC step."), "argument-range", 0, steps - 1);
        Parameter[] List(string type) =>
        [
            Parameters.Page(),
            firstStep,
            build.Parameters.Sized(
                new Parameter(type, "data", $"The data of whole steps of {stepBytes} bytes."),
                stepBytes,
                chip.Geometry.PageBytes,
                stepBytes)
                .And(null, $"{Require}.Fits(firstStep * {stepBytes}, data.Length, PageBytes, nameof(data));"),
            new Parameter(
                type, "protectedSpare", "The free spare bytes that those steps protect, in order, or the first of them.", "default"),
        ];

        string read = build.Operation(
            OperationKind.PageRead,
            new Method($"public {EccResult} ReadSteps", "Reads and corrects some ECC steps of a page.", List(Bytes))
            {
                Returns = chip.CorrectsOnDie ? "What was corrected. The chip reports on the whole page." : "What was corrected.",
                Throws = [Uncorrectable],
            },
            Lines(
                build.UseTarget("page.Block"),
                build.UseCorrection,
                "StartRead(page);",
                ArrayAccess.Fetch(chip),
                $"{EccResult} result = {ArrayAccess.Result(chip, "s_codec.DecodeSteps(firstStep, RawPage, data, protectedSpare)")};",
                $"return result.IsUncorrectable ? throw new {Nand}.NandUncorrectableException(At(page)) : result;"));

        string program = build.Operation(
            OperationKind.Write,
            new Method(
                "public void ProgramSteps", "Programs some ECC steps of a page and leaves the others as they are.", List(ReadOnlyBytes))
            {
                Remarks = $"The part allows {chip.ProgramsPerPage} program{If(chip.ProgramsPerPage > 1, "s")} of a page between erases, "
                    + "and each step only one.",
                Throws =
                [
                    ("NandSequenceException", "This driver has used up the page's programs, or has programmed one of these steps."),
                    ProgramFailed,
                    Protected,
                ],
            },
            Code($$"""
                ref PartialPrograms done = ref _partialPrograms[page.Block.Index];
                if (done.Page != page.Page)
                {
                    done = new PartialPrograms { Page = page.Page };
                }

                // A page has at most 128 steps.
                var steps = ({{Sys}}.UInt128.MaxValue >> (128 - (data.Length / {{stepBytes}}))) << firstStep;
                {{build.Guard.Forbid(
                    $"done.Count >= {chip.ProgramsPerPage}",
                    "partial-program-count",
                    "the page has had all the programs that it takes",
                    "program more steps at once")}}
                {{build.Guard.Forbid(
                    "(done.Steps & steps) != 0", "ecc-segment-whole", "a step cannot be programmed twice", "erase the block first")}}
                """),
            Lines(
                "s_codec.EncodeSteps(firstStep, data, RawPage, protectedSpare);",
                build.UseTarget("page.Block"),
                build.UseCorrection,
                "ThrowIfProgramFailed(Store(page, RawPage), page);",
                "done.Count++;",
                "done.Steps |= steps;"));

        return Blocks(read, program, Code($$"""
            // Pages are programmed in order, so only the latest of each block can be programmed again.
            private readonly PartialPrograms[] _partialPrograms = new PartialPrograms[Blocks];

            private struct PartialPrograms
            {
                public int Page;
                public int Count;
                public {{Sys}}.UInt128 Steps;
            }
            """));
    }
}
