namespace NandGen.Detection;

/// <summary>Reads the windows of a <see cref="DumpSample"/>: the dump's head, and one from each written stratum of the rest.</summary>
internal sealed class SampleReader(Stream dump, CancellationToken cancellation)
{
    private const int HeadBytes = 4 << 20;
    private const int WindowBytes = 256 << 10;
    private const int Strata = 32;
    private const int EnoughWrittenWindows = 4;

    // A window that is found by searching starts this much before its first written byte, so that it holds that page whole.
    private const int LeadBytes = 32 << 10;

    private readonly long _start = dump.Position;
    private readonly long _length = Math.Max(0, dump.Length - dump.Position);
    private readonly List<SampleWindow> _windows = [];

    // Windows in which only a few bytes are written. They are kept in case the dump has no better ones.
    private readonly List<SampleWindow> _sparse = [];

    private delegate bool ChunkTest(ReadOnlySpan<byte> chunk);

    /// <summary>Reads from the stream's position on, and leaves it there.</summary>
    public List<SampleWindow> Read()
    {
        if (_length <= HeadBytes + (Strata * WindowBytes))
        {
            _windows.Add(ReadWindow(0, (int)_length));
        }
        else
        {
            _windows.Add(ReadWindow(0, HeadBytes));
            ReadStrata();
        }

        dump.Position = _start;
        return _windows.Count > EnoughWrittenWindows ? _windows : [.. _windows, .. _sparse];
    }

    private static int Find(ReadOnlySpan<byte> bytes, ChunkTest test)
    {
        for (int offset = 0; offset < bytes.Length; offset += DumpSample.ChunkBytes)
        {
            if (test(bytes.Slice(offset, Math.Min(DumpSample.ChunkBytes, bytes.Length - offset))))
            {
                return offset;
            }
        }

        return -1;
    }

    private void ReadStrata()
    {
        long stratumBytes = (_length - HeadBytes) / Strata;
        byte[] buffer = new byte[WindowBytes];
        List<int> blank = [];
        for (int stratum = 0; stratum < Strata; stratum++)
        {
            long offset = HeadBytes + (stratum * stratumBytes);
            if (Find(ReadInto(buffer, offset), Blankness.IsWritten) >= 0)
            {
                _windows.Add(new SampleWindow(offset, [.. buffer]));
            }
            else
            {
                blank.Add(stratum);
            }
        }

        // On a chip that is mostly erased the written pages must be looked for.
        foreach (int stratum in blank.TakeWhile(_ => _windows.Count <= EnoughWrittenWindows))
        {
            long start = HeadBytes + (stratum * stratumBytes);
            Search(buffer, start, stratum == Strata - 1 ? _length : start + stratumBytes);
        }
    }

    private void Search(byte[] buffer, long start, long end)
    {
        for (long offset = start; offset < end; offset += WindowBytes)
        {
            cancellation.ThrowIfCancellationRequested();
            long from = Math.Min(offset, _length - WindowBytes);
            if (Find(ReadInto(buffer, from), Blankness.IsWritten) is >= 0 and int written)
            {
                _windows.Add(WindowAround(from + written));
                return;
            }

            if (_sparse.Count < EnoughWrittenWindows && Find(buffer, Blankness.HasAnythingWritten) is >= 0 and int sparse)
            {
                _sparse.Add(WindowAround(from + sparse));
            }
        }
    }

    private SampleWindow WindowAround(long offset) => ReadWindow(Math.Min(offset - LeadBytes, _length - WindowBytes), WindowBytes);

    private SampleWindow ReadWindow(long offset, int count) => new(offset, ReadInto(GC.AllocateUninitializedArray<byte>(count), offset));

    private byte[] ReadInto(byte[] bytes, long offset)
    {
        dump.Position = _start + offset;
        dump.ReadExactly(bytes);
        return bytes;
    }
}
