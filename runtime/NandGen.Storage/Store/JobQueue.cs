namespace NandGen.Storage;

/// <summary>Runs callers' jobs one at a time and in order, on a thread of the pool. Jobs that run in one turn share one commit.</summary>
/// <param name="commit">Stores all changes.</param>
internal sealed class JobQueue(Action commit)
{
    // Callers that keep the queue busy must not put off a commit for ever.
    private const int MostJobsInATurn = 1024;

    private readonly Queue<IJob> _jobs = new();
    private readonly object _turn = new();
    private bool _hasWorker;
    private bool _isClosed;

    private interface IJob
    {
        /// <summary>Does the work, and says whether the answer must wait for a commit. If not, the caller has it.</summary>
        bool Run();

        void Succeed();

        void Fail(Exception failure);
    }

    /// <summary>For a job that needs no commit, or makes its own.</summary>
    public static bool Never() => false;

    /// <summary>Queues a job. Cancelling takes it out until it starts, and has no effect after that.</summary>
    /// <param name="work">The job.</param>
    /// <param name="needsCommit">Asked after the work: whether the result rests on something that a power cut would take.</param>
    /// <param name="cancellationToken">Cancels the wait for its turn.</param>
    public ValueTask<T> RunAsync<T>(Func<T> work, Func<bool> needsCommit, CancellationToken cancellationToken)
    {
        lock (_jobs)
        {
            ObjectDisposedException.ThrowIf(_isClosed, typeof(NandStore));
            var job = new Job<T>(work, needsCommit, cancellationToken);
            _jobs.Enqueue(job);
            if (!_hasWorker)
            {
                _hasWorker = true;
                ThreadPool.UnsafeQueueUserWorkItem(_ => Work(), null);
            }

            return new ValueTask<T>(job.Task);
        }
    }

    /// <summary>Queues a job that has no result.</summary>
    public ValueTask RunAsync(Action work, Func<bool> needsCommit, CancellationToken cancellationToken)
    {
        return new ValueTask(RunAsync(WithResult, needsCommit, cancellationToken).AsTask());

        bool WithResult()
        {
            work();
            return true;
        }
    }

    /// <summary>Does work on the caller's thread, between two turns. It needs no thread of the pool, so it cannot starve there.</summary>
    public T Run<T>(Func<T> work)
    {
        RefuseReentry();
        lock (_turn)
        {
            lock (_jobs)
            {
                ObjectDisposedException.ThrowIf(_isClosed, typeof(NandStore));
            }

            return work();
        }
    }

    /// <summary>Refuses new jobs, finishes those that are queued, and then does the last work.</summary>
    public void Close(Action last)
    {
        RefuseReentry();
        lock (_jobs)
        {
            _isClosed = true;
        }

        lock (_turn)
        {
            while (RunTurn() > 0)
            {
                // Nothing is added any more, so this ends.
            }

            last();
        }
    }

    /// <summary>An event's handler runs in the middle of a job, where the lock would let it in.</summary>
    private void RefuseReentry()
    {
        if (Monitor.IsEntered(_turn))
        {
            throw new InvalidOperationException("The store cannot be used or disposed of by a handler of its own event.");
        }
    }

    private void Work()
    {
        while (true)
        {
            lock (_turn)
            {
                RunTurn();
            }

            lock (_jobs)
            {
                if (_jobs.Count == 0)
                {
                    _hasWorker = false;
                    return;
                }
            }
        }
    }

    /// <summary>Runs the jobs that are queued, commits once for all that need it, and returns their number.</summary>
    private int RunTurn()
    {
        List<IJob> waiting = [];
        int count = 0;
        for (; count < MostJobsInATurn && Take() is { } job; count++)
        {
            if (job.Run())
            {
                waiting.Add(job);
            }
        }

        if (waiting.Count > 0)
        {
            CommitFor(waiting);
        }

        return count;
    }

    private void CommitFor(List<IJob> waiting)
    {
        try
        {
            commit();
        }
        catch (Exception failure)
        {
            waiting.ForEach(job => job.Fail(failure));
            return;
        }

        waiting.ForEach(job => job.Succeed());
    }

    private IJob? Take()
    {
        lock (_jobs)
        {
            return _jobs.TryDequeue(out IJob? job) ? job : null;
        }
    }

    private sealed class Job<T> : TaskCompletionSource<T>, IJob
    {
        private readonly Func<T> _work;
        private readonly Func<bool> _needsCommit;
        private readonly CancellationTokenRegistration _cancellation;
        private int _isTaken;
        private T? _result;

        public Job(Func<T> work, Func<bool> needsCommit, CancellationToken cancellationToken)
            : base(TaskCreationOptions.RunContinuationsAsynchronously)
        {
            _work = work;
            _needsCommit = needsCommit;
            _cancellation = cancellationToken.Register(() => Cancel(cancellationToken));
        }

        public bool Run()
        {
            if (!TryTake())
            {
                return false;
            }

            _cancellation.Dispose();
            try
            {
                _result = _work();
            }
            catch (OperationCanceledException cancelled)
            {
                TrySetCanceled(cancelled.CancellationToken);
                return false;
            }
            catch (Exception failure)
            {
                Fail(failure);
                return false;
            }

            if (_needsCommit())
            {
                return true;
            }

            Succeed();
            return false;
        }

        public void Succeed() => SetResult(_result!);

        public void Fail(Exception failure) => SetException(failure);

        private void Cancel(CancellationToken token)
        {
            if (TryTake())
            {
                TrySetCanceled(token);
            }
        }

        /// <summary>The worker and the token race for the job, and only one gets it.</summary>
        private bool TryTake() => Interlocked.Exchange(ref _isTaken, 1) == 0;
    }
}
