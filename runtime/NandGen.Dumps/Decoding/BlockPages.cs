namespace NandGen.Dumps.Decoding;

/// <summary>Looks at a page of a block just after it was decoded.</summary>
internal delegate void PageInspector(in BlockPages block, int page, PageAttempt attempt);

/// <summary>The raw pages of one block, which decoding never changes, and the room for what they decode to.</summary>
internal readonly ref struct BlockPages
{
    private readonly ReadOnlySpan<byte> _raw;
    private readonly Span<byte> _output;
    private readonly int _rawBytes;
    private readonly int _outputBytes;
    private readonly int _firstNumber;

    public BlockPages(DumpFormat format, int block, ReadOnlySpan<byte> raw, Span<byte> output)
    {
        Block = block;
        Count = raw.Length / format.RawPageBytes;
        _raw = raw;
        _output = output;
        _rawBytes = format.RawPageBytes;
        _outputBytes = output.Length / Count;
        _firstNumber = format.FirstPage + (block * format.PagesPerBlock);
    }

    /// <summary>The block's number in the dump.</summary>
    public int Block { get; }

    /// <summary>The pages. The dump's last block may be short.</summary>
    public int Count { get; }

    /// <summary>A page's number in the chip.</summary>
    public int NumberOf(int page) => _firstNumber + page;

    public ReadOnlySpan<byte> Raw(int page) => _raw.Slice(page * _rawBytes, _rawBytes);

    public Span<byte> Output(int page) => _output.Slice(page * _outputBytes, _outputBytes);
}
