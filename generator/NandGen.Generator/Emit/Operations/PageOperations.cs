using static NandGen.Generator.Emit.Operations.OperationBuilder;

namespace NandGen.Generator.Emit.Operations;

/// <summary>Declares the reads, programs and copies of pages.</summary>
internal static class PageOperations
{
    private const string OutsideEcc =
        "Some may lie outside ECC, where a flip goes unnoticed. ProgramPageProtected and ReadPageProtected use only those that it covers.";

    public static string Emit(OperationBuilder build) =>
        Blocks(Reads(build), Programs(build), Runs(build), Copies(build), Raw(build), Sectors(build));

    public static Parameter[] RawRead(Parameters parameters, Parameter page) =>
        [page, parameters.AtColumn(new Parameter(Bytes, "buffer", "Filled with the bytes.")), parameters.Column(isOptional: true)];

    public static Parameter[] RawProgram(Parameters parameters, Parameter page) =>
        [page, parameters.AtColumn(new Parameter(ReadOnlyBytes, "data", "The bytes.")), parameters.Column(isOptional: true)];

    private static string Reads(OperationBuilder build)
    {
        Parameter[] pageAndData = [Parameters.Page(), build.Parameters.PageData(Bytes, "Filled with the page's data.")];
        var freeSpare = new Parameter(Bytes, "freeSpare", $"Filled with the first free spare bytes. {OutsideEcc}");
        var read = new Method($"public {EccResult} ReadPage", "Reads a page and corrects it.", pageAndData)
        {
            Remarks = build.ReadSequence,
            Returns = "What was corrected.",
            Throws = [Uncorrectable],
        };
        var tryRead = new Method(
            "public bool TryReadPage",
            "Reads a page and corrects what it can. The rest is handed back as it was read.",
            [.. pageAndData, new Parameter($"out {EccResult}", "result", "What was corrected.")])
        {
            Returns = "Whether the data is right.",
        };
        var readSpare = new Method(
            $"public {EccResult} ReadFreeSpare", "Reads a page's free spare bytes without its data.", Parameters.Page(), freeSpare)
        {
            Returns = "What was corrected. It counts as erased if the bytes read are all FFh.",
            Throws = [Uncorrectable],
        };
        return Blocks(
            build.WithShortForm(read, "default", freeSpare), build.WithShortForm(tryRead, "default", freeSpare),
            build.UnlessTaken(readSpare));
    }

    private static string Programs(OperationBuilder build) => build.WithShortForm(
        new Method(
            "public void ProgramPage",
            "Programs a page with ECC.",
            Parameters.Page(),
            build.Parameters.PageData(ReadOnlyBytes, "The page's data."))
        {
            Remarks = build.ProgramSequence,
            Throws = [ProgramFailed, Protected],
        },
        "default",
        new Parameter(ReadOnlyBytes, "freeSpare", $"The first free spare bytes; the rest stay FFh. {OutsideEcc}"));

    private static string Runs(OperationBuilder build)
    {
        Chip chip = build.Chip;
        bool cachesReads = chip.Has(CommandNames.StartCacheReadNext) && chip.Has(CommandNames.StartCacheReadEnd);
        Parameter[] List(string type, string summary) =>
        [
            Parameters.Page("first", "The first page. The run may go on into later blocks; bad ones are not skipped."),
            build.Parameters.Sized(new Parameter(type, "data", summary), 0, int.MaxValue, chip.Geometry.PageBytes),
        ];

        return Blocks(
            build.Operation(new Method(
                $"public {EccResult} ReadPages",
                $"Reads and corrects consecutive pages{If(cachesReads, ", fetching each while the one before is read out")}.",
                List(Bytes, "Filled with the data of a whole number of pages."))
            {
                Returns = "The worst page's result.",
                Throws =
                    [("NandUncorrectableException", "It names the first page that could not be corrected; those before it were read.")],
            }),
            build.Operation(new Method(
                "public void ProgramPages",
                $"Programs consecutive pages with ECC{If(chip.HasCacheProgram, ", loading each while the one before is programmed")}.",
                List(ReadOnlyBytes, "The data of a whole number of pages."))
            {
                Throws = [("NandProgramException", "It names the first page that failed; those before it are stored."), Protected],
            }));
    }

    private static string Copies(OperationBuilder build)
    {
        Chip chip = build.Chip;
        Command? move = FindMoveWithinChip(chip);
        var copy = new Method(
            $"public {EccResult} CopyPage",
            "Copies a page, corrected and with its free spare bytes, but never its bad-block mark.",
            Parameters.Page("source", "The page to copy."),
            Parameters.Page("target", "The erased page to program."))
        {
            Remarks = move is null
                ? "This part cannot copy on the chip, so the data goes through the host."
                : Join(" ", ["The data stays on the chip where the two addresses allow it.", chip.SourceNote(move.Source)]),
            Returns = "What was corrected in the source."
                + If(chip.IsSpi && move is not null, " A page that stays on the chip is not read out, so it never counts as erased."),
            Throws = [("NandUncorrectableException", "The source cannot be corrected. Nothing was programmed."), ProgramFailed, Protected],
        };
        int pageBytes = chip.Geometry.PageBytes;
        return build.WithShortForm(
            copy,
            "0, default",
            build.Parameters.Ranged(new("int", "offset", "Where the patch goes in the page's data."), "argument-range", 0, pageBytes - 1),
            new Parameter(ReadOnlyBytes, "patch", "Bytes that take the place of the source's.")
                .And(build.Protocol.Length("transfer-past-page-end", 0, pageBytes, from: "offset"), null));
    }

    /// <summary>The command that programs a page which the chip has loaded itself, if the part can copy so.</summary>
    private static Command? FindMoveWithinChip(Chip chip)
    {
        if (chip.IsSpi)
        {
            return chip.CorrectsOnDie ? chip.Find(CommandNames.StartProgram) : null;
        }

        return chip.Has(CommandNames.StartCopyBackRead) ? chip.Find(CommandNames.BeginCopyBackProgram) : null;
    }

    private static string DescribeRawEcc(Chip chip)
    {
        if (chip.OnDieEcc is null)
        {
            return "with no ECC";
        }

        return chip.EccSwitch is null
            ? "with no host ECC. The chip's own ECC cannot be switched off"
            : "with on-die ECC switched off meanwhile";
    }

    private static string Raw(OperationBuilder build)
    {
        string ecc = DescribeRawEcc(build.Chip);
        return Blocks(
            build.Operation(
                new Method("public void ReadPageRaw", $"Reads bytes of a page, {ecc}.", RawRead(build.Parameters, Parameters.Page()))
                {
                    Remarks = build.ReadSequence,
                }),
            build.Operation(new Method(
                "public void ProgramPageRaw", $"Programs bytes of a page, {ecc}.", RawProgram(build.Parameters, Parameters.Page()))
            {
                Remarks = build.ProgramSequence,
                Throws = [ProgramFailed, Protected],
            }));
    }

    private static string Sectors(OperationBuilder build)
    {
        Chip chip = build.Chip;
        int bytes = chip.HostEcc?.StepBytes ?? chip.OnDieEcc!.Segments[0].Data.Length;
        int pageBytes = chip.Geometry.PageBytes;
        Parameter[] List(string type) =>
        [
            Parameters.Page(),
            build.Parameters.Ranged(new("int", "firstStep", "The first ECC sector."), "argument-range", 0, (pageBytes / bytes) - 1),
            build.Parameters.Sized(new(type, "data", $"The data of whole sectors of {bytes} bytes."), bytes, pageBytes, bytes),
            new(type, "protectedSpare", "The free spare bytes that those sectors protect, in order, or the first of them.", "default"),
        ];

        return Blocks(
            build.Operation(new Method($"public {EccResult} ReadSteps", "Reads and corrects some ECC sectors of a page.", List(Bytes))
            {
                Returns = chip.CorrectsOnDie ? "What was corrected. The chip reports on the whole page." : "What was corrected.",
                Throws = [Uncorrectable],
            }),
            build.Operation(new Method(
                "public void ProgramSteps", "Programs some ECC sectors of a page and leaves the others as they are.", List(ReadOnlyBytes))
            {
                Remarks = $"The part allows {chip.ProgramsPerPage} program{If(chip.ProgramsPerPage > 1, "s")} of a page between erases, "
                    + "and each sector only one.",
                Throws =
                [
                    ("NandSequenceException", "This driver has used up the page's programs, or has programmed one of these sectors."),
                    ProgramFailed,
                    Protected,
                ],
            }));
    }
}
