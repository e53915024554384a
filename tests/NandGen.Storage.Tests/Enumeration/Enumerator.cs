namespace NandGen.Storage.Tests;

/// <summary>
/// Runs a job under every combination of so many faults. A fault is a cut in any write with any <see cref="Tear"/>, or a block that fails
/// at any write. After a cut comes a recovery, which is a mount, a write and a flush, and the further faults fall into that.
/// </summary>
internal sealed class Enumerator(int faults)
{
    /// <summary>Enough failures in a row to use up the standby blocks.</summary>
    private const int StandbyRun = 4;

    private static readonly Tear[] Tears = Enum.GetValues<Tear>();
    private static readonly Tear[] TearsOfFailure = [Tear.Bad, Tear.GoodForOneBoot];

    private readonly Stack<string> _path = [];

    /// <summary>The histories that were run and checked.</summary>
    public long Histories { get; private set; }

    /// <summary>Whether the standby blocks all fail at the start of the first recovery. That counts as none of the faults.</summary>
    public bool FailsStandby { get; init; }

    public void Run(SnapshotDevice start, Finding before, Action<SnapshotDevice, Ledger> job) =>
        Explore(new Boot(start, [before], job, Cuts: 0), faults);

    private static void Recover(SnapshotDevice device, Ledger ledger)
    {
        if (ledger.Mount(device) is not { } volume)
        {
            return;
        }

        // With no further write, it stays when the torn pages decay, and when the first block of each pair is lost as well.
        SnapshotDevice later = device.AfterCut();
        later.LoseFirstCopies();
        new Ledger(ledger.Allowed).Mount(later, isReadOnly: true);

        ledger.Put(volume, 1, 9999);
        ledger.Flush(volume);
    }

    private static void CheckMarks(SnapshotDevice before, SnapshotDevice after)
    {
        for (int block = 0; block < after.Device.Blocks; block++)
        {
            Assert.False(after.IsBadBlock(block) && !before.IsBadBlock(block) && !after.HasFailed(block), "A good block is marked.");
        }
    }

    private void Explore(Boot boot, int faultsLeft)
    {
        int writes = RunOnce(boot, failure: null, faultsLeft);
        for (int write = 0; faultsLeft > 0 && !FailsStandby && write < writes; write++)
        {
            foreach (Tear tear in TearsOfFailure)
            {
                _path.Push($"write {write} fails and reads {tear}");
                RunOnce(boot, new Failure(write, tear), faultsLeft - 1);
                _path.Pop();
            }
        }
    }

    /// <summary>Runs a boot to its end, and branches off at each write for the cuts in it. It returns the number of writes.</summary>
    private int RunOnce(Boot boot, Failure? failure, int faultsLeft)
    {
        SnapshotDevice device = boot.Device.Copy();
        var ledger = new Ledger(boot.Allowed);
        int failingErases = FailsStandby && boot.Cuts == 1 ? StandbyRun : 0;
        int writes = 0;
        device.BeforeWrite = step =>
        {
            // The cuts before a failure are those of the run without it.
            if (faultsLeft > 0 && writes > (failure?.Write ?? -1))
            {
                Cut(device, ledger, step, boot.Cuts, faultsLeft, $"cut in write {writes} ({step})");
            }

            if (writes++ == failure?.Write)
            {
                return failure.Tear;
            }

            return step is { Data: null, IsMark: false } && failingErases-- > 0 ? Tear.Bad : null;
        };

        try
        {
            boot.Job(device, ledger);
            new Ledger(ledger.Allowed).Mount(device.AfterCut(), isReadOnly: true);
            CheckMarks(boot.Device, device);
        }
        catch (Exception broken) when (broken is not BrokenHistoryException)
        {
            throw new BrokenHistoryException($"After: {string.Join("; ", _path.Reverse())}", broken);
        }

        Histories++;
        return writes;
    }

    private void Cut(SnapshotDevice device, Ledger ledger, WriteStep step, int cutsBefore, int faultsLeft, string name)
    {
        foreach (Tear tear in Tears)
        {
            _path.Push($"{name} reads {tear}");
            Explore(new Boot(device.AfterCut(step, tear), ledger.Allowed, Recover, cutsBefore + 1), faultsLeft - 1);
            _path.Pop();
        }
    }

    private sealed record Boot(SnapshotDevice Device, Finding[] Allowed, Action<SnapshotDevice, Ledger> Job, int Cuts);

    private sealed record Failure(int Write, Tear Tear);

    private sealed class BrokenHistoryException(string message, Exception cause) : Exception(message, cause);
}
