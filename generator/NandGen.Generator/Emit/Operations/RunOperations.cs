using static NandGen.Generator.Emit.Operations.OperationBuilder;

namespace NandGen.Generator.Emit.Operations;

/// <summary>Writes the reads and programs of consecutive pages, which use the cache commands where the part has them.</summary>
internal static class RunOperations
{
    public static bool HasCacheProgram(Chip chip) =>
        chip.Has("ConfirmCacheProgram") && chip.HasStatusBit("PreviousFailed") && chip.HasStatusBit("IsArrayReady");

    public static string Emit(OperationBuilder build)
    {
        Chip chip = build.Chip;
        bool cachesReads = chip.Has("StartCacheReadNext") && chip.Has("StartCacheReadEnd");
        Parameter[] List(string type, string summary) =>
        [
            Parameters.Page("first", "The first page. The run may go on into later blocks; bad ones are not skipped."),
            build.Parameters.Sized(new Parameter(type, "data", summary), 0, int.MaxValue, chip.Geometry.PageBytes)
                .And(null, $"{Require}.InRange(data.Length / PageBytes, 0, (Blocks * PagesPerBlock) - first.Index, nameof(data));"),
        ];

        string read = build.Operation(
            OperationKind.Read,
            new Method(
                $"public {EccResult} ReadPages",
                $"Reads and corrects consecutive pages{If(cachesReads, ", fetching each while the one before is read out")}.",
                List(Bytes, "Filled with the data of a whole number of pages."))
            {
                Returns = "The worst page's result.",
                Throws = [("NandUncorrectableException", "It names the first page that could not be corrected; those before it "
                    + "were read.")],
            },
            Lines(
                $"var worst = new {EccResult} {{ IsErased = !data.IsEmpty }};",
                cachesReads
                    ? EachBlock("worst = worst.Combine(ReadCached(page, run));")
                    : EachPage("worst = worst.Combine(ReadPage(page, run));")),
            "return worst;");

        string program = build.Operation(
            OperationKind.Write,
            new Method(
                "public void ProgramPages",
                $"Programs consecutive pages with ECC{If(HasCacheProgram(chip), ", loading each while the one before is programmed")}.",
                List(ReadOnlyBytes, "The data of a whole number of pages."))
            {
                Throws = [("NandProgramException", "It names the first page that failed; those before it are stored."), Protected],
            },
            HasCacheProgram(chip) ? EachBlock("ProgramCached(page, run);") : EachPage("ProgramPage(page, run);"));

        return Blocks(read, program, If(cachesReads, ReadCached(build)), If(HasCacheProgram(chip), ProgramCached(build)));
    }

    private static string EachPage(string statement) => Braces(
        "for (int done = 0; done < data.Length; done += PageBytes)",
        "var page = PageAddress.FromIndex(first.Index + (done / PageBytes));",
        "var run = data.Slice(done, PageBytes);",
        statement);

    private static string EachBlock(string statement) => Braces(
        "for (int done = 0; done < data.Length;)",
        "// A pipeline stays within one block.",
        "var page = PageAddress.FromIndex(first.Index + (done / PageBytes));",
        $"var run = data.Slice(done, {Sys}.Math.Min((data.Length - done) / PageBytes, PagesPerBlock - page.Page) * PageBytes);",
        statement,
        "done += run.Length;");

    private static string ReadCached(OperationBuilder build) => Code($$"""
        private {{EccResult}} ReadCached(PageAddress first, {{Bytes}} data)
        {
            int pages = data.Length / PageBytes;
            if (pages == 1)
            {
                return ReadPage(first, data);
            }

            {{build.UseCorrection}}
            StartRead(first);
            WaitReady();
            var worst = new {{EccResult}} { IsErased = true };
            for (int index = 0; index < pages; index++)
            {
                bool isLast = index == pages - 1;
                if (isLast)
                {
                    StartCacheReadEnd();
                }
                else
                {
                    StartCacheReadNext();
                }

                WaitReady();
                ReadData(RawPage);
                worst = worst.Combine(s_codec.Decode(RawPage, data.Slice(index * PageBytes, PageBytes)));
                if (worst.IsUncorrectable)
                {
                    if (!isLast)
                    {
                        StartCacheReadEnd();
                        WaitReady();
                    }

                    throw new {{Nand}}.NandUncorrectableException(At(PageAddress.FromIndex(first.Index + index)));
                }
            }

            return worst;
        }
        """);

    private static string ProgramCached(OperationBuilder build) => Code($$"""
        private void ProgramCached(PageAddress first, {{ReadOnlyBytes}} data)
        {
            {{build.UseCorrection}}
            int pages = data.Length / PageBytes;
            for (int index = 0; index < pages; index++)
            {
                var page = PageAddress.FromIndex(first.Index + index);
                LoadForProgram(page, data.Slice(index * PageBytes, PageBytes));
                Status status = ConfirmQueued(isLast: index == pages - 1);
                if (index > 0 && status.PreviousFailed && !status.IsWriteProtected)
                {
                    WaitForArray();
                    throw new {{Nand}}.NandProgramException(At(PageAddress.FromIndex(page.Index - 1), status));
                }

                if (status.IsArrayReady || status.IsWriteProtected || index == pages - 1)
                {
                    ThrowIfProgramFailed(status.IsArrayReady ? status : WaitForArray(), page);
                }
            }
        }

        private Status ConfirmQueued(bool isLast)
        {
            if (isLast)
            {
                ConfirmProgram();
            }
            else
            {
                ConfirmCacheProgram();
            }

            return FinishWrite();
        }

        // R/B# shows only that the cache is free, so this must poll.
        private Status WaitForArray()
        {
            const long Limit = {{build.Chip.BusyNanoseconds("tPROG")}}; // tPROG
            for (long waited = 0; ; waited += PollNanoseconds(Limit))
            {
                Status status = ReadStatus();
                if (status.IsArrayReady)
                {
                    return status;
                }

                if (waited >= TimeoutNanoseconds(Limit))
                {
                    throw TimedOut(Limit, status.Raw);
                }

                _bus.Delay(PollNanoseconds(Limit));
            }
        }

        {{LoadForProgram}}
        """);

    public static string LoadForProgram => Braces(
        $"private void LoadForProgram(PageAddress page, {ReadOnlyBytes} data)",
        "s_codec.Encode(data, RawPage);",
        "BeginProgram(page);",
        "WriteData(RawPage);");
}
