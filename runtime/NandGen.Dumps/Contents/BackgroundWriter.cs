using System.Buffers;
using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace NandGen.Boards;

/// <summary>Writes to files on a thread of its own, with a few blocks waiting at most.</summary>
internal sealed class BackgroundWriter : IDisposable
{
    private const int MaxWaiting = 16;

    private readonly BlockingCollection<Job> _jobs = new(MaxWaiting);
    private readonly Thread _thread;
    private volatile ExceptionDispatchInfo? _failure;

    public BackgroundWriter()
    {
        _thread = new Thread(Work) { IsBackground = true };
        _thread.Start();
    }

    /// <summary>Copies the bytes and returns. It throws the failure of an earlier write.</summary>
    public void Write(Stream file, long offset, ReadOnlySpan<byte> bytes)
    {
        _failure?.Throw();
        byte[] copy = ArrayPool<byte>.Shared.Rent(bytes.Length);
        bytes.CopyTo(copy);
        _jobs.Add(new Job(file, offset, copy, bytes.Length));
    }

    /// <summary>Waits until all is written, and throws if anything failed.</summary>
    public void Finish()
    {
        Stop();
        _failure?.Throw();
    }

    public void Dispose()
    {
        Stop();
        _jobs.Dispose();
    }

    private void Stop()
    {
        _jobs.CompleteAdding();
        _thread.Join();
    }

    // It goes on taking jobs after a failure, so that no writer waits for ever.
    private void Work()
    {
        foreach (Job job in _jobs.GetConsumingEnumerable())
        {
            try
            {
                job.File.Position = job.Offset;
                job.File.Write(job.Bytes, 0, job.Count);
                ArrayPool<byte>.Shared.Return(job.Bytes);
            }
            catch (Exception failure)
            {
                _failure ??= ExceptionDispatchInfo.Capture(failure);
            }
        }
    }

    private readonly record struct Job(Stream File, long Offset, byte[] Bytes, int Count);
}
