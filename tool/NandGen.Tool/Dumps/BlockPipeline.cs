using System.Runtime.ExceptionServices;

namespace NandGen.Tool.Dumps;

/// <summary>Some whole blocks of a stream, but for the last piece, on their way through a <see cref="BlockPipeline"/>.</summary>
internal sealed class Piece(int inputBytes, int outputBytes)
{
    public byte[] Input { get; } = GC.AllocateUninitializedArray<byte>(inputBytes);

    public byte[] Output { get; } = GC.AllocateUninitializedArray<byte>(outputBytes);

    /// <summary>Where in the input it begins.</summary>
    public long Offset { get; set; }

    public int InputBytes { get; set; }

    public int OutputBytes { get; set; }
}

/// <summary>
/// Converts a stream on every core, in constant memory. Each thread reads a piece, converts it, and waits its turn to write it.
/// </summary>
internal sealed class BlockPipeline(int inputBlockBytes, int outputBlockBytes)
{
    // A piece stays in one core's cache from its read to its write.
    private const int PieceBytes = 256 * 1024;
    private const int MaxMemory = 48 << 20;

    private readonly Lock _reading = new();
    private readonly object _turn = new();
    private long _readBytes;
    private long _writtenUpTo;
    private bool _hasEnded;
    private volatile ExceptionDispatchInfo? _failure;

    /// <summary>Runs to the input's end, and gives its length.</summary>
    /// <param name="input">What is read.</param>
    /// <param name="output">What is written.</param>
    /// <param name="convert">Fills a piece's output. Many run at once.</param>
    /// <param name="finish">Is given each conversion's result once its piece is written: one at a time, and in order.</param>
    /// <param name="cancellation">Stops the work between pieces.</param>
    public long Run<T>(Stream input, Stream output, Func<Piece, T> convert, Action<Piece, T> finish, CancellationToken cancellation)
    {
        int blocks = Math.Max(1, PieceBytes / Math.Min(inputBlockBytes, outputBlockBytes));
        long memory = blocks * ((long)inputBlockBytes + outputBlockBytes);
        var helpers = new Thread[Math.Clamp(MaxMemory / memory, 1, Environment.ProcessorCount) - 1];
        for (int index = 0; index < helpers.Length; index++)
        {
            (helpers[index] = new Thread(Work) { IsBackground = true }).Start();
        }

        Work();
        Array.ForEach(helpers, helper => helper.Join());
        _failure?.Throw();
        InputFile.RequireTrueEnd(input, cancellation);
        return _readBytes;

        void Work()
        {
            try
            {
                var piece = new Piece(blocks * inputBlockBytes, blocks * outputBlockBytes);
                while (TryRead(input, piece))
                {
                    cancellation.ThrowIfCancellationRequested();
                    T result = convert(piece);
                    if (AwaitTurn(piece))
                    {
                        output.Write(piece.Output, 0, piece.OutputBytes);
                        finish(piece, result);
                        Announce(() => _writtenUpTo += piece.InputBytes);
                    }
                }
            }
            catch (Exception failure)
            {
                Announce(() => _failure ??= ExceptionDispatchInfo.Capture(failure));
            }
        }
    }

    private bool TryRead(Stream input, Piece piece)
    {
        lock (_reading)
        {
            piece.Offset = _readBytes;
            piece.InputBytes = _hasEnded || _failure is not null
                ? 0
                : input.ReadAtLeast(piece.Input, piece.Input.Length, throwOnEndOfStream: false);
            _hasEnded = piece.InputBytes < piece.Input.Length;
            _readBytes += piece.InputBytes;
            return piece.InputBytes > 0;
        }
    }

    private bool AwaitTurn(Piece piece)
    {
        lock (_turn)
        {
            while (_writtenUpTo != piece.Offset && _failure is null)
            {
                Monitor.Wait(_turn);
            }

            return _failure is null;
        }
    }

    private void Announce(Action change)
    {
        lock (_turn)
        {
            change();
            Monitor.PulseAll(_turn);
        }
    }
}
