using NandGen;

namespace FaultTesting;

/// <summary>The code under test: one number that must survive a power cut. It is kept in two blocks, written in turn.</summary>
internal sealed class SettingsStore(INandChip flash)
{
    private static readonly int[] Blocks = [1, 2];
    private readonly byte[] _page = new byte[flash.Info.PageBytes];

    public int? Load() => Newest()?.Value;

    public void Save(int value)
    {
        (int Block, int Version, int Value)? newest = Newest();
        int block = Blocks.First(candidate => candidate != newest?.Block);

        Array.Clear(_page);
        BitConverter.TryWriteBytes(_page, (newest?.Version ?? 0) + 1);
        BitConverter.TryWriteBytes(_page.AsSpan(4), value);
        flash.EraseBlock(block);
        flash.ProgramPage(block, 0, _page);
    }

    private (int Block, int Version, int Value)? Newest()
    {
        (int Block, int Version, int Value)? newest = null;
        foreach (int block in Blocks)
        {
            // A torn page can look like a correctable one, so the padding is checked too.
            bool isWhole = flash.TryReadPage(block, 0, _page, out _) && !_page.AsSpan(8).ContainsAnyExcept((byte)0);
            if (isWhole && BitConverter.ToInt32(_page) > (newest?.Version ?? 0))
            {
                newest = (block, BitConverter.ToInt32(_page), BitConverter.ToInt32(_page, 4));
            }
        }

        return newest;
    }
}
