using NandGen.CompilerServices;
using NandGen.Description;
using NandGen.Driving.Access;
using NandGen.Driving.Plans;

namespace NandGen.Driving.Operations;

/// <summary>The program and erase of two planes at once, with each failure laid on its own plane.</summary>
internal sealed class TwoPlaneOperations(
    Lifecycle lifecycle, ParallelArray array, PagePrograms programs, BlockOperations blocks, LockOperations locks, WriteResults results)
{
    private readonly ParallelSteps _steps = array.Steps;
    private readonly DriverGuard _guard = lifecycle.Guard;
    private readonly ChipInfo _part = lifecycle.Part;
    private readonly StatusBits _bits = array.Steps.Plan.Status;
    private readonly ProgramQueue _queue = new(array);

    public void Program(Place first, ReadOnlySpan<byte> firstData, Place second, ReadOnlySpan<byte> secondData)
    {
        int pageBytes = _part.PageBytes;
        int pages = firstData.Length / pageBytes;
        Require.Length(firstData.Length, pageBytes, int.MaxValue, nameof(firstData), pageBytes);
        Require.InRange(pages, 1, _part.PagesPerBlock - first.Page, nameof(firstData));
        Require.Length(secondData.Length, firstData.Length, firstData.Length, nameof(secondData));
        using OperationScope scope = lifecycle.Begin(Operation.ProgramTwoPlanes);
        CheckPair(CommandNames.BeginProgram, first, second);
        array.PrepareCorrected(first.Block);

        for (int index = 0; index < pages; index++)
        {
            Place firstPage = first.Plus(index, _part);
            Place secondPage = second.Plus(index, _part);
            ReadOnlySpan<byte> firstBytes = firstData.Slice(index * pageBytes, pageBytes);
            ReadOnlySpan<byte> secondBytes = secondData.Slice(index * pageBytes, pageBytes);
            if (programs.IsReplaced)
            {
                // Only the user's method knows the code, and it takes one page at a time.
                programs.Program(firstPage, firstBytes, default);
                programs.Program(secondPage, secondBytes, default);
                continue;
            }

            _queue.Load(firstPage, firstBytes);
            _steps.ConfirmPlaneProgram();
            _steps.WaitReady();
            _queue.Load(secondPage, secondBytes);
            ConfirmPair(firstPage, second.Block, isFirst: index == 0, isLast: index == pages - 1);
        }
    }

    public void Erase(int first, int second, bool force)
    {
        using OperationScope scope = lifecycle.Begin(Operation.EraseTwoPlanes);
        CheckPair(CommandNames.BeginErase, new Place(first), new Place(second));
        if (!force)
        {
            blocks.RefuseIfBad(first);
            blocks.RefuseIfBad(second);
        }

        _steps.BeginErase(first);
        _steps.ConfirmPlaneErase();
        _steps.WaitReady();
        byte status = array.Erase(second);
        if (FindFailure(status, _bits.Failed, first, second) is { } failure)
        {
            throw new NandEraseException(_guard.At(failure.Block, status)) { SecondBlock = failure.SecondBlock };
        }
    }

    private void ConfirmPair(Place first, int secondBlock, bool isFirst, bool isLast)
    {
        QueueState state = _queue.Confirm(isFirst, isLast, out byte status);
        if (state == QueueState.Queued)
        {
            return;
        }

        bool isOfPrevious = state == QueueState.PreviousFailed;
        if (FindFailure(status, isOfPrevious ? _bits.PreviousFailed : _bits.Failed, first.Block, secondBlock) is { } failure)
        {
            var page = new Place(failure.Block, isOfPrevious ? first.Page - 1 : first.Page);
            throw new NandProgramException(_guard.At(page, status)) { SecondBlock = failure.SecondBlock };
        }
    }

    // The pair is checked before either half is sent.
    private void CheckPair(string command, Place first, Place second)
    {
        IReadOnlyList<RelationInfo> relations = _steps.Plan.RelationsOf(command);
        for (int index = 0; index < relations.Count; index++)
        {
            RelationInfo needed = relations[index];
            if (needed.Relation is "otherPlane" or "samePage" && !second.Relates(needed.Relation, first, _part))
            {
                _guard.Forbid(needed.Rule, command);
            }
        }

        if (!second.Relates("sameDie", first, _part))
        {
            throw _guard.Refusal("two-plane-same-die", "the halves lie in different dies", "pair blocks of one die");
        }
    }

    /// <summary>Null if both halves worked. A refusal is thrown.</summary>
    private Failure? FindFailure(byte status, ReplyBit failed, int first, int second)
    {
        if (_bits.IsWriteProtected.In(status))
        {
            bool isOnlySecondLocked = locks.HasLocks && locks.IsLockedAsReplaced(second) && !locks.IsLockedAsReplaced(first);
            throw results.Refusal(_guard.At(isOnlySecondLocked ? second : first, status));
        }

        if (!failed.In(status))
        {
            return null;
        }

        // If the part does not say which plane failed, or neither owns up to it, neither can be trusted.
        bool tellsPlanes = _steps.Plan.Has(CommandNames.ReadStatusEnhanced);
        bool hasFirstFailed = tellsPlanes && failed.In(_steps.ReadStatusEnhanced(first));
        bool hasSecondFailed = tellsPlanes && failed.In(_steps.ReadStatusEnhanced(second));
        if (hasFirstFailed == hasSecondFailed)
        {
            return new Failure(first, second);
        }

        return new Failure(hasFirstFailed ? first : second, SecondBlock: null);
    }

    /// <summary>The block that failed, and the other one if both did.</summary>
    private sealed record Failure(int Block, int? SecondBlock);
}
