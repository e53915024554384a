using NandGen.Boards;
using NandGen.Dumps.Opening;
using NandGen.Dumps.Pictures;

namespace NandGen.Dumps.Decoding;

/// <summary>Decodes a whole dump on several threads.</summary>
/// <remarks>
/// Threads decode ahead with the layouts that are known. Layouts are learnt only in the order of the blocks, and a piece is decoded
/// again if one was added meanwhile. So the data and the report are those that one thread would give.
/// </remarks>
internal sealed class DecodeRun
{
    private readonly OpenedDump _dump;
    private readonly DecodeOptions _options;
    private readonly CancellationToken _cancellation;
    private readonly LayoutLearner _learner;
    private readonly DecodeTally _tally;
    private readonly RepeatWatch _repeats = new();
    private readonly WrongLayoutWatch _wrongLayout;
    private readonly DumpPicture? _picture;
    private bool _mayBeRemapped;

    public DecodeRun(OpenedDump dump, DecodeOptions options, CancellationToken cancellation)
    {
        _dump = dump;
        _options = options;
        _cancellation = cancellation;
        _learner = new LayoutLearner(dump);
        _tally = new DecodeTally(dump, options.OnWarning);
        _wrongLayout = new WrongLayoutWatch(dump, _tally.Warn, cancellation);
        _picture = options.DrawsPicture ? new DumpPicture(dump.Format) : null;
    }

    public DecodeReport Run(Stream output)
    {
        DumpFormat format = _dump.Format;
        int outputPageBytes = _options.HasSpare ? format.RawPageBytes : format.Layout.PageBytes;
        var pipeline = new BlockPipeline(format.RawBlockBytes, format.PagesPerBlock * outputPageBytes, _options.Threads);
        long bytes = pipeline.Run(_dump.Reads[0].FromStart(), output, () => new Work(this), _cancellation);
        if (_dump.Length is null)
        {
            StatedFormat.RequireWholePages(_dump.Name, bytes, format);
        }

        _wrongLayout.Finish();
        foreach (DumpWarning doubt in _learner.Doubts)
        {
            _tally.Warn(doubt);
        }

        WarnOfBoard();
        return _tally.Finish(format.SpareBytes == 0 ? null : _repeats.FindPeriod(), _picture?.Draw(_options.Scope?.Map));
    }

    private void WarnOfBoard()
    {
        foreach (DumpWarning warning in _options.Scope?.Warnings ?? [])
        {
            _tally.Warn(warning);
        }

        // Chosen blocks are written in the board's order.
        if (_mayBeRemapped && _options.Scope?.Blocks is null && _dump.Length is not null
            && Remapping.Find(new DumpDevice(_dump, new BlockReader(_dump))).Doubt is { } doubt)
        {
            _tally.Warn(DumpWarning.Doubt(DumpWarningKind.Remapped, doubt));
        }
    }

    private sealed class Work(DecodeRun run) : IPieceWork
    {
        private readonly DumpFormat _format = run._dump.Format;
        private readonly BlockDecoder _decoder = new(run._dump, run._options.HasSpare);
        private readonly List<DecodedBlock> _blocks = [];
        private readonly List<ulong> _prints = [];
        private DumpLayout[] _layouts = [];

        public void Convert(Piece piece)
        {
            _layouts = run._learner.Layouts;
            _blocks.Clear();
            _prints.Clear();
            piece.OutputBytes = 0;
            int firstBlock = (int)(piece.Offset / _format.RawBlockBytes);
            for (int index = 0; RawBlock(piece, index) is { IsEmpty: false } raw; index++)
            {
                int pages = raw.Length / _format.RawPageBytes;
                Span<byte> output = piece.Output.AsSpan(piece.OutputBytes, pages * _decoder.OutputPageBytes);
                DecodedBlock block = _decoder.Decode(_layouts, firstBlock + index, raw, output);
                if (Remapping.MayBeginTable(output))
                {
                    run._mayBeRemapped = true;
                }

                _blocks.Add(block);
                _prints.AddRange(_decoder.Prints[..pages]);
                piece.OutputBytes += HandleBadBlock(block, output);
            }
        }

        public void Settle(Piece piece)
        {
            while (_layouts != run._learner.Layouts || TryLearn(piece))
            {
                Convert(piece);
            }
        }

        public void Finish(Piece piece)
        {
            run._repeats.Add(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_prints));
            for (int index = 0; index < _blocks.Count; index++)
            {
                DecodedBlock block = _blocks[index];
                run._tally.Add(block);
                run._wrongLayout.Add(block, RawBlock(piece, index));
                run._picture?.Add(block);
                long done = piece.Offset + Math.Min(piece.InputBytes, (index + 1) * _format.RawBlockBytes);
                run._options.Progress?.Report(new BlockProgress(done, run._dump.Length, block.Result));
            }
        }

        // The whole pages of one of the piece's blocks. Past the piece's end there are none.
        private ReadOnlySpan<byte> RawBlock(Piece piece, int index)
        {
            int start = Math.Min(piece.InputBytes, index * _format.RawBlockBytes);
            int pages = Math.Min(_format.RawBlockBytes, piece.InputBytes - start) / _format.RawPageBytes;
            return piece.Input.AsSpan(start, pages * _format.RawPageBytes);
        }

        // Gives the bytes that stand for the block in the output.
        private int HandleBadBlock(DecodedBlock block, Span<byte> output)
        {
            if (run._options.Scope?.Blocks?.Contains(block.Result.Block) == false)
            {
                block.Result = block.Result with { Outcome = BlockOutcome.Skipped, UncorrectablePages = [] };
                return 0;
            }

            // As with nanddump, the blocks that Linux keeps for its table go the way of the bad ones.
            bool isReserved = run._dump.LinuxTable?.ReservedBlocks.Contains(block.Result.Block) == true;
            if ((block.Result.State == BlockState.Good && !isReserved) || run._options.BadBlocks == BadBlockHandling.Dump)
            {
                return output.Length;
            }

            block.Result = block.Result with { Outcome = BlockOutcome.Skipped };
            output.Fill(byte.MaxValue);
            return run._options.BadBlocks == BadBlockHandling.Skip ? 0 : output.Length;
        }

        private bool TryLearn(Piece piece)
        {
            for (int index = 0; index < _blocks.Count; index++)
            {
                DecodedBlock block = _blocks[index];
                if (!run._learner.WouldSearch(block))
                {
                    continue;
                }

                ReadOnlySpan<byte> merged = _decoder.Merge(_layouts, block.Result.Block, RawBlock(piece, index));
                if (run._learner.TryLearn(block, merged, run._cancellation))
                {
                    return true;
                }
            }

            return false;
        }
    }
}
