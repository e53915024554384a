using System.Runtime.ExceptionServices;

namespace NandGen.Dumps.Decoding;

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

/// <summary>What one thread of a <see cref="BlockPipeline"/> does with each of its pieces.</summary>
internal interface IPieceWork
{
    /// <summary>Fills the piece's output. Other threads convert theirs meanwhile.</summary>
    void Convert(Piece piece);

    /// <summary>Has the last word on the output, once every earlier piece is finished and before any later one is settled.</summary>
    void Settle(Piece piece);

    /// <summary>Is told that the piece is written, before any later one is settled.</summary>
    void Finish(Piece piece);
}

/// <summary>Converts a stream in constant memory. Each thread reads a piece, converts it, and waits its turn to write it.</summary>
internal sealed class BlockPipeline(int inputBlockBytes, int outputBlockBytes, int mostThreads)
{
    // A piece stays in one core's cache from its read to its write.
    private const int PieceBytes = 256 * 1024;
    private const int MaxMemory = 48 << 20;

    private readonly int _blocksInPiece = Math.Max(1, PieceBytes / Math.Min(inputBlockBytes, outputBlockBytes));
    private readonly object _reading = new();
    private readonly object _turn = new();
    private long _readBytes;
    private long _writtenUpTo;
    private bool _hasEnded;
    private volatile ExceptionDispatchInfo? _failure;

    /// <summary>Runs to the input's end, and gives its length.</summary>
    public long Run(Stream input, Stream output, Func<IPieceWork> createWork, CancellationToken cancellation)
    {
        long memory = _blocksInPiece * ((long)inputBlockBytes + outputBlockBytes);
        var helpers = new Thread[Math.Clamp(MaxMemory / memory, 1, mostThreads) - 1];
        for (int index = 0; index < helpers.Length; index++)
        {
            helpers[index] = new Thread(() => Work(input, output, createWork, cancellation)) { IsBackground = true };
            helpers[index].Start();
        }

        Work(input, output, createWork, cancellation);
        Array.ForEach(helpers, helper => helper.Join());
        _failure?.Throw();
        return _readBytes;
    }

    private void Work(Stream input, Stream output, Func<IPieceWork> createWork, CancellationToken cancellation)
    {
        try
        {
            IPieceWork work = createWork();
            var piece = new Piece(_blocksInPiece * inputBlockBytes, _blocksInPiece * outputBlockBytes);
            while (TryRead(input, piece))
            {
                cancellation.ThrowIfCancellationRequested();
                work.Convert(piece);
                if (!AwaitTurn(piece))
                {
                    return;
                }

                work.Settle(piece);
                output.Write(piece.Output, 0, piece.OutputBytes);
                work.Finish(piece);
                PassTurnOn(piece);
            }
        }
        catch (Exception failure)
        {
            lock (_turn)
            {
                _failure ??= ExceptionDispatchInfo.Capture(failure);
                Monitor.PulseAll(_turn);
            }
        }
    }

    private bool TryRead(Stream input, Piece piece)
    {
        lock (_reading)
        {
            if (_hasEnded || _failure is not null)
            {
                return false;
            }

            piece.Offset = _readBytes;
            piece.InputBytes = input.ReadAtLeast(piece.Input, piece.Input.Length, throwOnEndOfStream: false);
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

    private void PassTurnOn(Piece piece)
    {
        lock (_turn)
        {
            _writtenUpTo += piece.InputBytes;
            Monitor.PulseAll(_turn);
        }
    }
}
