using System.Numerics;
using NandGen.Ecc;

namespace NandGen.Tool.Dumps;

/// <summary>What decoding found in one block. The samples are raw pages that could not be corrected.</summary>
internal sealed record DecodedBlock(BlockResult Result, int Pages, int ErasedPages, int CorrectedPages, int CorrectedBits, byte[]? Sample);

/// <summary>Corrects the blocks of a raw dump. It is thread-safe.</summary>
internal sealed class DumpDecoder(DumpFormat format, BadBlockHandling badBlocks, BadBlockTable? table)
{
    private readonly PageCodec _codec = new(format.Layout);
    private readonly int _pageBytes = format.Sizes.PageBytes;
    private readonly int _rawBytes = format.Sizes.RawPageBytes;

    public List<DecodedBlock> Decode(Piece piece)
    {
        List<DecodedBlock> blocks = [];
        int blockBytes = format.Sizes.PagesPerBlock * _rawBytes;
        piece.OutputBytes = 0;
        for (int start = 0; start + _rawBytes <= piece.InputBytes; start += blockBytes)
        {
            int pages = Math.Min(blockBytes, piece.InputBytes - start) / _rawBytes;
            int block = (int)((piece.Offset + start) / blockBytes);
            Span<byte> raw = piece.Input.AsSpan(start, pages * _rawBytes);
            Span<byte> data = piece.Output.AsSpan(piece.OutputBytes, pages * _pageBytes);
            BlockState state = block < table?.Info.Blocks ? table[block] : ReadMarkers(raw);
            if (state == BlockState.Good || badBlocks == BadBlockHandling.Dump)
            {
                blocks.Add(Correct(block, state, raw, data));
            }
            else
            {
                data.Fill(0xFF);
                blocks.Add(new DecodedBlock(new BlockResult(block, BlockOutcome.Skipped, state), 0, 0, 0, 0, Sample: null));
            }

            piece.OutputBytes += state != BlockState.Good && badBlocks == BadBlockHandling.Skip ? 0 : data.Length;
        }

        return blocks;
    }

    private DecodedBlock Correct(int block, BlockState state, Span<byte> raw, Span<byte> data)
    {
        Span<int> stepFlips = stackalloc int[format.Layout.Steps.Count];
        (int pages, int erased, int corrected, int bits) = (raw.Length / _rawBytes, 0, 0, 0);
        EccResult worst = default;
        List<int>? lost = null;
        for (int page = 0; page < pages; page++)
        {
            EccResult result =
                _codec.Decode(raw.Slice(page * _rawBytes, _rawBytes), data.Slice(page * _pageBytes, _pageBytes), default, stepFlips);
            erased += result.IsErased ? 1 : 0;
            if (result.IsUncorrectable)
            {
                (lost ??= []).Add(page);
            }

            if (result.BitFlips > 0)
            {
                worst = worst.Combine(result);
                corrected += result.IsUncorrectable ? 0 : 1;
                foreach (int flips in stepFlips)
                {
                    bits += Math.Max(flips, 0);
                }
            }
        }

        var outcome = new BlockResult(block, BlockOutcome.Done, state) { Ecc = worst, UncorrectablePages = lost ?? [] };
        return new DecodedBlock(
            outcome, pages, erased, corrected, bits, lost is null ? null : raw.Slice(lost[0] * _rawBytes, _rawBytes).ToArray());
    }

    private BlockState ReadMarkers(ReadOnlySpan<byte> raw)
    {
        int zeroBits = 0;
        foreach (int page in format.Marker.Pages)
        {
            foreach (byte value in page * _rawBytes < raw.Length
                ? raw.Slice((page * _rawBytes) + format.Marker.Column, format.Marker.Bytes)
                : [])
            {
                zeroBits += BitOperations.PopCount((byte)~value);
            }
        }

        return zeroBits switch { 0 => BlockState.Good, 1 => BlockState.Doubtful, _ => BlockState.Marked };
    }
}
