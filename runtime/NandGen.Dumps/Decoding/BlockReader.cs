using NandGen.Description;
using NandGen.Dumps.Opening;

namespace NandGen.Dumps.Decoding;

/// <summary>Reads a dump's blocks and pages in any order. It is thread-safe.</summary>
internal sealed class BlockReader
{
    private readonly OpenedDump _dump;
    private readonly DumpFormat _format;
    private readonly LayoutLearner _learner;
    private readonly BlockJudge _judge;
    private readonly BadBlockMarker _marker;
    private readonly long _pages;
    private readonly object _reading = new();

    // By whether the spare is kept. Each holds the block that it decoded last.
    private readonly Workspace?[] _workspaces = new Workspace?[2];

    public BlockReader(OpenedDump dump)
    {
        _dump = dump;
        _format = dump.Format;
        _pages = dump.Length / _format.RawPageBytes
            ?? throw new InvalidOperationException($"{dump.Name} is a pipe, so it can only be decoded from its start to its end.");
        _learner = new LayoutLearner(dump);
        _judge = new BlockJudge(dump);
        _marker = _format.FindMarker();
        Blocks = (int)((_pages + _format.PagesPerBlock - 1) / _format.PagesPerBlock);
    }

    /// <summary>The blocks, a last short one included.</summary>
    public int Blocks { get; }

    public BlockResult ReadBlock(int block, Span<byte> data, bool withSpare)
    {
        lock (_reading)
        {
            Workspace space = WorkspaceFor(withSpare);
            RequireLength(data, space.Output.Length);
            DecodedBlock decoded = Decode(block, space);
            space.Output.CopyTo(data);
            return decoded.Result;
        }
    }

    public EccResult ReadPage(int block, int page, Span<byte> data, bool withSpare)
    {
        lock (_reading)
        {
            Workspace space = WorkspaceFor(withSpare);
            RequireLength(data, space.Blocks.OutputPageBytes);
            if (!Has(block, page))
            {
                data.Fill(byte.MaxValue);
                return EccResult.Uncorrectable;
            }

            if (space.Decoded?.Result.Block != block && TryReadAlone(block, page, data, space) is { } alone)
            {
                return alone;
            }

            Decode(block, space);
            space.Output.AsSpan(page * data.Length, data.Length).CopyTo(data);
            DecodedPage result = space.Blocks.Pages[page];
            return result.Attempt.Ecc with { IsUncorrectable = result.IsLost };
        }
    }

    public void ReadRawPage(int block, int page, Span<byte> raw)
    {
        RequireLength(raw, _format.RawPageBytes);
        if (!Has(block, page))
        {
            raw.Fill(byte.MaxValue);
            return;
        }

        if (_dump.Reads.Count == 1)
        {
            _dump.Reads[0].ReadAt(OffsetOf(block, page), raw);
            return;
        }

        lock (_reading)
        {
            Workspace space = WorkspaceFor(withSpare: false);
            Decode(block, space);
            space.Blocks.Merge(_learner.Layouts, block, FirstRead(block, space)).Slice(page * raw.Length, raw.Length).CopyTo(raw);
        }
    }

    public void ReadRawColumns(int block, int page, Span<byte> buffer, int column)
    {
        byte[] raw = new byte[_format.RawPageBytes];
        ReadRawPage(block, page, raw);
        raw.AsSpan(column, buffer.Length).CopyTo(buffer);
    }

    public BlockResult ReadCorrectedRaw(int block, Span<byte> raw)
    {
        RequireLength(raw, _format.RawBlockBytes);
        lock (_reading)
        {
            Workspace space = WorkspaceFor(withSpare: false);
            DecodedBlock decoded = Decode(block, space);
            raw.Fill(byte.MaxValue);
            space.Blocks.Merge(_learner.Layouts, block, FirstRead(block, space)).CopyTo(raw);
            byte[] data = new byte[_format.Layout.PageBytes];
            for (int page = 0; page < decoded.Pages; page++)
            {
                Span<byte> rawPage = raw.Slice(page * _format.RawPageBytes, _format.RawPageBytes);
                PageAttempt attempt = space.Blocks.Pages[page].Attempt;
                if (attempt.Ecc.IsErased)
                {
                    rawPage.Fill(byte.MaxValue);
                }
                else
                {
                    attempt.Layout.Codec.Decode(NumberOf(block, page), rawPage, data.AsSpan(0, attempt.Layout.DataBytes));
                }
            }

            return decoded.Result;
        }
    }

    public BlockGrade GradeOf(int block)
    {
        RequireBlock(block);
        if (_judge.Listed(block) is { } listed)
        {
            return listed;
        }

        if (_dump.Reads.Count == 1 && AreMarkersErased(block))
        {
            return new BlockGrade(BlockState.Good, MarkGrade.None, IsListed: false);
        }

        // Only the pages' layout can tell a mark from data.
        lock (_reading)
        {
            return Decode(block, WorkspaceFor(withSpare: false)).Grade;
        }
    }

    private static void RequireLength(Span<byte> buffer, int length)
    {
        if (buffer.Length != length)
        {
            throw new ArgumentException($"The buffer must hold {length} bytes, but holds {buffer.Length}.", nameof(buffer));
        }
    }

    private void RequireBlock(int block)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(block);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(block, Blocks);
    }

    private bool Has(int block, int page)
    {
        RequireBlock(block);
        ArgumentOutOfRangeException.ThrowIfNegative(page);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(page, _format.PagesPerBlock);
        return ((long)block * _format.PagesPerBlock) + page < _pages;
    }

    private int NumberOf(int block, int page) => _format.FirstPage + (block * _format.PagesPerBlock) + page;

    private long OffsetOf(int block, int page) => (((long)block * _format.PagesPerBlock) + page) * _format.RawPageBytes;

    private Workspace WorkspaceFor(bool withSpare) => _workspaces[withSpare ? 1 : 0] ??= new Workspace(_dump, withSpare);

    private bool AreMarkersErased(int block) => _marker.Pages.Where(page => Has(block, page)).All(page =>
        !_dump.Reads[0].ReadAt(OffsetOf(block, page) + _marker.Column, _marker.Bytes).AsSpan().ContainsAnyExcept(byte.MaxValue));

    private Span<byte> FirstRead(int block, Workspace space)
    {
        long pages = Math.Min(_format.PagesPerBlock, _pages - ((long)block * _format.PagesPerBlock));
        Span<byte> raw = space.Raw.AsSpan(0, (int)pages * _format.RawPageBytes);
        _dump.Reads[0].ReadAt(OffsetOf(block, 0), raw);
        return raw;
    }

    // Most pages need nothing of their block: those that are blank, and those that prove the main layout.
    private EccResult? TryReadAlone(int block, int page, Span<byte> data, Workspace space)
    {
        if (_dump.Reads.Count > 1)
        {
            return null;
        }

        Span<byte> raw = space.Raw.AsSpan(0, _format.RawPageBytes);
        _dump.Reads[0].ReadAt(OffsetOf(block, page), raw);
        DumpLayout[] layouts = _learner.Layouts;
        PageAttempt attempt = space.Pages.Decode(layouts[0], NumberOf(block, page), raw, data);
        bool isBeyondDoubt = attempt.Ecc.BitFlips == 0 && (layouts.Length == 1 || attempt.Ecc.IsErased);
        if (!attempt.IsRight || FailedReader.IsConstant(raw) || !(isBeyondDoubt || space.Pages.Evidence() >= LayoutPicker.AmpleBits))
        {
            return null;
        }

        DumpForm.SwapWords(data[.._format.Layout.PageBytes], _dump.Form.SwappedDataWordBytes);
        return attempt.Ecc;
    }

    private DecodedBlock Decode(int block, Workspace space)
    {
        RequireBlock(block);
        if (space.Decoded?.Result.Block == block)
        {
            return space.Decoded;
        }

        space.Decoded = null;
        Span<byte> raw = FirstRead(block, space);
        int outputBytes = raw.Length / _format.RawPageBytes * space.Blocks.OutputPageBytes;
        space.Output.AsSpan(outputBytes).Fill(byte.MaxValue);
        while (true)
        {
            DumpLayout[] layouts = _learner.Layouts;
            DecodedBlock decoded = space.Blocks.Decode(layouts, block, raw, space.Output.AsSpan(0, outputBytes));
            if (!_learner.WouldSearch(decoded) || !_learner.TryLearn(decoded, space.Blocks.Merge(layouts, block, raw), default))
            {
                return space.Decoded = decoded;
            }
        }
    }

    private sealed class Workspace
    {
        public Workspace(OpenedDump dump, bool withSpare)
        {
            Blocks = new BlockDecoder(dump, withSpare);
            Pages = new PageDecoder(dump.Format, withSpare);
            Raw = new byte[dump.Format.RawBlockBytes];
            Output = new byte[dump.Format.PagesPerBlock * Blocks.OutputPageBytes];
        }

        public BlockDecoder Blocks { get; }

        public PageDecoder Pages { get; }

        public byte[] Raw { get; }

        public byte[] Output { get; }

        /// <summary>The block whose pages <see cref="Output"/> holds.</summary>
        public DecodedBlock? Decoded { get; set; }
    }
}
