using System.Numerics;
using System.Runtime.InteropServices;

namespace NandGen.Detection;

/// <summary>A raw page, and its number in the chip.</summary>
internal sealed record SamplePage(int Number, ReadOnlyMemory<byte> Raw);

/// <summary>A bounded part of a dump: its start, where boot code lies, and written stretches from all over the rest.</summary>
internal sealed class DumpSample
{
    private const int HeadBytes = 4 << 20;
    private const int WindowBytes = 256 << 10;
    private const int Strata = 32;
    private const int EnoughWrittenWindows = 4;
    private const int ChunkBytes = 2048;

    // A window that is found by searching starts this much before its first written byte, so that it holds that page whole.
    private const int LeadBytes = 32 << 10;

    private readonly List<(long Offset, byte[] Bytes)> _windows = [];
    private readonly int _firstPage;

    public DumpSample(Stream dump, int firstPage, CancellationToken cancellation)
    {
        long start = dump.Position;
        (_firstPage, Length) = (firstPage, Math.Max(0, dump.Length - start));
        long head = Length <= HeadBytes + (Strata * WindowBytes) ? Length : HeadBytes;
        _windows.Add((0, Read(0, new byte[head])));
        long stratum = (Length - head) / Strata;
        byte[] buffer = new byte[stratum == 0 ? 0 : WindowBytes];
        List<int> blank = [];
        for (int index = 0; index < Strata && stratum > 0; index++)
        {
            if (!TryKeep(head + (index * stratum)))
            {
                blank.Add(index);
            }
        }

        // On a chip that is mostly erased the written pages must be looked for.
        for (int i = 0; i < blank.Count && _windows.Count <= EnoughWrittenWindows; i++)
        {
            long end = blank[i] == Strata - 1 ? Length : head + ((blank[i] + 1) * stratum);
            for (long offset = head + (blank[i] * stratum) + WindowBytes; offset < end; offset += WindowBytes)
            {
                cancellation.ThrowIfCancellationRequested();
                long from = Math.Min(offset, Length - WindowBytes);
                if (FindWritten(Read(from, buffer)) is >= 0 and int first)
                {
                    TryKeep(Math.Min(from + first - LeadBytes, Length - WindowBytes));
                    break;
                }
            }
        }

        dump.Position = start;

        bool TryKeep(long offset)
        {
            bool isWritten = FindWritten(Read(offset, buffer)) >= 0;
            if (isWritten)
            {
                _windows.Add((offset, [.. buffer]));
            }

            return isWritten;
        }

        byte[] Read(long offset, byte[] bytes)
        {
            dump.Position = start + offset;
            dump.ReadExactly(bytes);
            return bytes;
        }
    }

    /// <summary>The bytes in the whole dump.</summary>
    public long Length { get; }

    public IReadOnlyList<(long Offset, byte[] Bytes)> Windows => _windows;

    public bool IsBlank => _windows.All(window => FindWritten(window.Bytes) < 0);

    /// <summary>Whether bytes are other than all ones or all zeros, by more than flips explain.</summary>
    public static bool IsWritten(ReadOnlySpan<byte> bytes)
    {
        (int ones, int zeros, int limit) = (0, 0, Math.Max(8, bytes.Length / 32));
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(bytes))
        {
            ones += BitOperations.PopCount(word);
            zeros += BitOperations.PopCount(~word);
            if (ones > limit && zeros > limit)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The same pages always, in an order that has no period, so that any few of the first are a fair sample.</summary>
    public static SamplePage[] Shuffle(IEnumerable<SamplePage> pages) => [.. pages.OrderBy(page => Mix((uint)page.Number))];

    /// <summary>The whole pages, in rising order within each window.</summary>
    public IEnumerable<SamplePage> Pages(PageSize size) =>
        _windows.SelectMany(window => PagesOf(window, size.Raw)).DistinctBy(page => page.Number);

    public IEnumerable<SamplePage> WrittenPages(PageSize size) => Pages(size).Where(page => IsWritten(page.Raw.Span));

    private static uint Mix(uint number)
    {
        number = (number ^ (number >> 15)) * 0x2C1B3C6D;
        number = (number ^ (number >> 12)) * 0x297A2D39;
        return number ^ (number >> 15);
    }

    private static int FindWritten(ReadOnlySpan<byte> bytes)
    {
        for (int offset = 0; offset < bytes.Length; offset += ChunkBytes)
        {
            ReadOnlySpan<byte> chunk = bytes.Slice(offset, Math.Min(ChunkBytes, bytes.Length - offset));
            if (chunk.ContainsAnyExcept(byte.MaxValue) && IsWritten(chunk))
            {
                return offset;
            }
        }

        return -1;
    }

    private IEnumerable<SamplePage> PagesOf((long Offset, byte[] Bytes) window, int rawBytes)
    {
        for (long page = (window.Offset + rawBytes - 1) / rawBytes; (page + 1) * rawBytes <= window.Offset + window.Bytes.Length; page++)
        {
            yield return new SamplePage(
                (int)((page + _firstPage) & int.MaxValue), window.Bytes.AsMemory((int)((page * rawBytes) - window.Offset), rawBytes));
        }
    }
}
