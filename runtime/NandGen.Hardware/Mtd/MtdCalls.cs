using System.Runtime.InteropServices;
using NandGen.Ecc;

namespace NandGen.Hardware;

/// <summary>The kernel's requests as methods. Each returns a negative error number if it fails.</summary>
internal static class MtdCalls
{
    private const int MostFreeRuns = 8;
    private const int FirstFreeRunWord = 66;

    public static int Ask<T>(this IMtdFile file, uint request, ref T argument)
        where T : unmanaged => file.Control(request, MemoryMarshal.AsBytes(new Span<T>(ref argument)));

    /// <summary>Moves one page's data and spare bytes, either of which may be empty, by MEMREAD or MEMWRITE.</summary>
    public static unsafe int Transfer(
        this IMtdFile file, uint request, long offset, ReadOnlySpan<byte> data, ReadOnlySpan<byte> spare, ref MtdTransfer transfer)
    {
        fixed (byte* dataAddress = data, spareAddress = spare)
        {
            transfer.Offset = offset;
            transfer.DataBytes = data.Length;
            transfer.SpareBytes = spare.Length;

            // Through nuint, so that the upper half of a 32-bit address stays zero.
            transfer.DataAddress = (nuint)dataAddress;
            transfer.SpareAddress = (nuint)spareAddress;
            return file.Ask(request, ref transfer);
        }
    }

    public static unsafe int ReadSpare(this IMtdFile file, long offset, Span<byte> spare)
    {
        fixed (byte* address = spare)
        {
            var read = new MtdSpareRead { Offset = offset, Bytes = spare.Length, Address = (nuint)address };
            int outcome = file.Ask(MtdRequest.ReadSpare, ref read);
            return outcome >= 0 && read.Bytes != spare.Length ? Errno.InputOutput : outcome;
        }
    }

    public static int Erase(this IMtdFile file, long offset, long bytes)
    {
        Span<long> range = [offset, bytes];
        return file.Control(MtdRequest.Erase, MemoryMarshal.AsBytes(range));
    }

    /// <summary>Few drivers can tell, and the request reaches only the first 4 GiB.</summary>
    public static bool IsKnownLocked(this IMtdFile file, long offset, long bytes)
    {
        Span<uint> range = [(uint)offset, (uint)bytes];
        return offset + bytes <= uint.MaxValue && file.Control(MtdRequest.IsLocked, MemoryMarshal.AsBytes(range)) == 1;
    }

    /// <summary>The free spare bytes, as columns of the raw page. The kernel tells of eight runs at most.</summary>
    public static ByteRange[] FreeColumns(this IMtdFile file, int pageBytes)
    {
        Span<int> layout = stackalloc int[FirstFreeRunWord + (2 * MostFreeRuns)];
        if (file.Control(MtdRequest.GetEccLayout, MemoryMarshal.AsBytes(layout)) < 0)
        {
            return [];
        }

        List<ByteRange> runs = [];
        for (int word = FirstFreeRunWord; word < layout.Length && layout[word + 1] > 0; word += 2)
        {
            runs.Add(new ByteRange(pageBytes + layout[word], layout[word + 1]));
        }

        return [.. runs];
    }
}
