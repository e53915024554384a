using System.Runtime.CompilerServices;
using NandGen.CompilerServices;
using NandGen.Driving.Access;
using NandGen.Ecc;

namespace NandGen.Driving.Operations;

/// <summary>The checks of the operations' arguments. They come before anything is sent.</summary>
internal readonly struct Arguments(ChipInfo part)
{
    private readonly PageLayout _layout = part.Layout;
    private readonly int _blocks = part.Blocks;
    private readonly int _pagesPerBlock = part.PagesPerBlock;
    private readonly int _pageBytes = part.PageBytes;
    private readonly int _rawPageBytes = part.RawPageBytes;
    private readonly int _freeBytes = part.Layout.FreeBytes;
    private readonly bool _movesWords = part.BusWidth == 16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Block(int block, string name = "block")
    {
        Require.InRange(block, 0, _blocks - 1, name);
        return block;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Place Page(int block, int page)
    {
        Block(block);
        Require.InRange(page, 0, _pagesPerBlock - 1);
        return new(block, page);
    }

    public void Blocks(int first, int last) => Require.InRange(last, Block(first, nameof(first)), _blocks - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RawBytes(int column, int length, string name)
    {
        Require.InRange(column, 0, _rawPageBytes - 1);
        Require.Fits(column, length, _rawPageBytes, name);
        if (_movesWords)
        {
            Require.WholeWords(column, nameof(column));
            Require.WholeWords(length, name);
        }
    }

    public void RawData(int column, ReadOnlySpan<byte> data)
    {
        RawBytes(column, data.Length, nameof(data));
        Require.Length(data.Length, 1, _rawPageBytes, nameof(data));
    }

    public void PageData(ReadOnlySpan<byte> data, ReadOnlySpan<byte> freeSpare = default)
    {
        Require.Length(data.Length, _pageBytes, _pageBytes, nameof(data));
        FreeSpare(freeSpare);
    }

    public void FreeSpare(ReadOnlySpan<byte> freeSpare) => Require.Length(freeSpare.Length, 0, _freeBytes, nameof(freeSpare));

    public void Run(Place first, ReadOnlySpan<byte> data)
    {
        Require.Length(data.Length, 0, int.MaxValue, nameof(data), _pageBytes);
        int pagesToEnd = ((_blocks - first.Block) * _pagesPerBlock) - first.Page;
        Require.InRange(data.Length / _pageBytes, 0, pagesToEnd, nameof(data));
    }

    public SectorRange Sectors(int firstStep, ReadOnlySpan<byte> data, ReadOnlySpan<byte> protectedSpare)
    {
        int sectorBytes = _layout.StepBytes;
        _layout.RequireSeparateSteps();
        Require.InRange(firstStep, 0, _layout.Steps.Count - 1);
        Require.Length(data.Length, sectorBytes, _layout.PageBytes, nameof(data), sectorBytes);
        Require.Fits(firstStep * sectorBytes, data.Length, _layout.PageBytes, nameof(data));
        int count = data.Length / sectorBytes;
        Require.Length(protectedSpare.Length, 0, _layout.CountProtectedFreeBytes(firstStep, count), nameof(protectedSpare));
        return new SectorRange(firstStep, count);
    }
}
