using NandGen.Generator.Emit.Protocol;
using static NandGen.Generator.Emit.Operations.OperationBuilder;

namespace NandGen.Generator.Emit.Operations;

/// <summary>Writes the program and erase of two planes at once, with each failure laid on its own plane.</summary>
internal static class TwoPlaneOperations
{
    public static string? Emit(OperationBuilder build) =>
        build.Chip is { IsSpi: false, Geometry.Planes: > 1 } chip && chip.Has("ConfirmPlaneProgram") && chip.Has("ConfirmPlaneErase")
            ? Blocks(Program(build), Erase(build), Blame(build))
            : null;

    private static string Program(OperationBuilder build)
    {
        Chip chip = build.Chip;
        bool isCached = RunOperations.HasCacheProgram(chip);
        Parameter firstData = build.Parameters
            .Sized(
                new Parameter(ReadOnlyBytes, "firstData", "The first block's data, in whole pages."),
                chip.Geometry.PageBytes,
                int.MaxValue,
                chip.Geometry.PageBytes)
            .And(null, $"{Require}.InRange(firstData.Length / PageBytes, 1, PagesPerBlock - first.Page, nameof(firstData));");
        Parameter secondData = new Parameter(ReadOnlyBytes, "secondData", "The second block's data, of the same length.")
            .And(null, $"{Require}.Length(secondData.Length, firstData.Length, firstData.Length, nameof(secondData));");
        (Parameter second, string checks) = Second(
            build, "BeginProgram", Parameters.Page("second", "The same page of a block in another plane."), "");

        string outcome = !isCached
            ? "ConfirmProgram();\nThrowIfPlaneProgramFailed(FinishWrite(), one, other, ofPrevious: false);"
            : Code($$"""
            Status status = ConfirmQueued(isLast: index == pages - 1);
            if (index > 0 && status.PreviousFailed && !status.IsWriteProtected)
            {
                WaitForArray();
                ThrowIfPlaneProgramFailed(
                    status, PageAddress.FromIndex(one.Index - 1), PageAddress.FromIndex(other.Index - 1), ofPrevious: true);
            }

            if (status.IsArrayReady || status.IsWriteProtected || index == pages - 1)
            {
                ThrowIfPlaneProgramFailed(status.IsArrayReady ? status : WaitForArray(), one, other, ofPrevious: false);
            }
            """);

        string program = build.Operation(
            OperationKind.Write,
            new Method(
                "public void ProgramTwoPlanes",
                $"Programs the same consecutive pages of two blocks at once, with ECC{If(isCached, " and by cache program")}.",
                Parameters.Page("first", "The first page in one block."),
                firstData,
                second,
                secondData)
            {
                Remarks = build.Sequence("tPROG", "ConfirmPlaneProgram", "ConfirmProgram"),
                Throws = [("NandProgramException", "It names the first page that failed; the pairs before it are stored."), Protected],
            },
            Lines(checks, build.UseCorrection),
            Code($$"""
                int pages = firstData.Length / PageBytes;
                for (int index = 0; index < pages; index++)
                {
                    var one = PageAddress.FromIndex(first.Index + index);
                    var other = PageAddress.FromIndex(second.Index + index);
                    LoadForProgram(one, firstData.Slice(index * PageBytes, PageBytes));
                    ConfirmPlaneProgram();
                    WaitReady();
                    LoadForProgram(other, secondData.Slice(index * PageBytes, PageBytes));
                    {{outcome}}
                }
                """));
        return Blocks(program, If(!isCached, RunOperations.LoadForProgram));
    }

    private static string Erase(OperationBuilder build)
    {
        (Parameter second, string checks) = Second(
            build, "BeginErase", Parameters.Block("second", "A block in another plane."), ".FirstPage");
        return build.Operation(
            OperationKind.Write,
            new Method(
                "public void EraseTwoPlanes",
                "Erases two blocks at once.",
                Parameters.Block("first", "One block."),
                second,
                BlockOperations.Force)
            {
                Remarks = build.Sequence("tBERS", "ConfirmPlaneErase", "ConfirmErase"),
                Throws = [BlockOperations.MarkedBad, BlockOperations.EraseFailed, Protected],
            },
            checks,
            Braces("if (!force)", "RefuseIfBad(first);", "RefuseIfBad(second);"),
            Lines("BeginErase(first);", "ConfirmPlaneErase();", "WaitReady();", "BeginErase(second);", "ConfirmErase();"),
            Code($$"""
                Status status = FinishWrite();
                ThrowIfPlaneRefused(status, first, second);
                if (status.Failed)
                {
                    (BlockAddress failed, int? alsoFailed) = FailedPlanes(first, second, ofPrevious: false);
                    throw new {{Nand}}.NandEraseException(At(failed, status)) { SecondBlock = alsoFailed };
                }
                """));
    }

    /// <summary>The second half's address, and the checks that it pairs with the first before either is sent.</summary>
    private static (Parameter Parameter, string Checks) Second(OperationBuilder build, string command, Parameter second, string asPage)
    {
        Relation[] relations =
            [.. build.Chip.Find(command)!.Contract.Relations.Where(relation => relation.Name is "otherPlane" or "samePage")];
        string Breaks(string relation) => GuardEmitter.Breaks(relation, "second" + asPage, "first" + asPage);
        return (
            second with { Attributes = [.. relations.Select(relation => build.Protocol.Relates(relation, to: "first"))] },
            Lines(
                Lines(relations.Select(relation => build.Guard.Forbid(Breaks(relation.Name), relation.Rule))),
                build.Chip.Geometry.Dies == 1 ? null : build.Guard.Forbid(
                    Breaks("sameDie"), "two-plane-same-die", "the halves lie in different dies", "pair blocks of one die")));
    }

    private static string Blame(OperationBuilder build)
    {
        Chip chip = build.Chip;
        string Failed(string status) =>
            RunOperations.HasCacheProgram(chip) ? $"ofPrevious ? {status}.PreviousFailed : {status}.Failed" : $"{status}.Failed";
        string planes = !chip.Has("ReadStatusEnhanced")
            ? "// This part does not say which plane failed.\nreturn (first, second.Index);"
            : Code($$"""
            Status one = ReadStatusEnhanced(first);
            Status other = ReadStatusEnhanced(second);
            bool hasFirstFailed = {{Failed("one")}};
            bool hasSecondFailed = {{Failed("other")}};

            // If neither plane owns up to the failure, neither can be trusted.
            return hasFirstFailed == hasSecondFailed ? (first, second.Index) : (hasFirstFailed ? first : second, null);
            """);

        return Code($$"""
            private void ThrowIfPlaneProgramFailed(Status status, PageAddress first, PageAddress second, bool ofPrevious)
            {
                ThrowIfPlaneRefused(status, first.Block, second.Block);
                if ({{Failed("status")}})
                {
                    (BlockAddress failed, int? alsoFailed) = FailedPlanes(first.Block, second.Block, ofPrevious);
                    throw new {{Nand}}.NandProgramException(
                        At(new PageAddress(failed.Index, first.Page), status)) { SecondBlock = alsoFailed };
                }
            }

            private void ThrowIfPlaneRefused(Status status, BlockAddress first, BlockAddress second)
            {
                if (status.IsWriteProtected)
                {
                    throw Refused(At({{(
                        LockOperations.CanReadLocks(chip) ? "IsLocked(second) && !IsLocked(first) ? second : first" : "first")}}, status));
                }
            }

            {{Braces(
                "private (BlockAddress Failed, int? AlsoFailed) FailedPlanes(BlockAddress first, BlockAddress second, bool ofPrevious)",
                planes)}}
            """);
    }
}
