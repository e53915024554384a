using NandGen.Storage.Media;

namespace NandGen.Storage.Blocks;

/// <summary>Tries whether a block that was retired works after all.</summary>
internal static class BlockTest
{
    /// <summary>The erases that a block has had when it passes.</summary>
    public const int Erases = 3;

    // Between them, the two patterns program every cell.
    private static ReadOnlySpan<byte> Patterns => [0x55, 0xAA];

    /// <summary>Leaves a block that passes erased, and any other marked.</summary>
    public static bool Passes(Medium medium, int block)
    {
        WriteResult first = medium.EraseDespiteMark(block);
        if (first == WriteResult.Marked)
        {
            // The device keeps its own list of bad blocks, and has the last word.
            return false;
        }

        if (first == WriteResult.Done && HoldsPatterns(medium, block) && !medium.IsMarked(block, isKnownGood: false))
        {
            return true;
        }

        medium.Mark(block);
        return false;
    }

    private static bool HoldsPatterns(Medium medium, int block)
    {
        foreach (byte pattern in Patterns)
        {
            if (!Holds(medium, block, pattern) || medium.EraseDespiteMark(block) != WriteResult.Done)
            {
                return false;
            }
        }

        return true;
    }

    private static bool Holds(Medium medium, int block, byte pattern)
    {
        byte[] data = new byte[medium.Info.PageBytes];
        data.AsSpan().Fill(pattern);
        for (int page = 0; page < medium.Info.PagesPerBlock; page++)
        {
            if (medium.Program(block, page, data, readsBack: false) != WriteResult.Done)
            {
                return false;
            }
        }

        // Reading comes last, since a program can disturb the pages before it.
        for (int page = 0; page < medium.Info.PagesPerBlock; page++)
        {
            EccResult result = medium.Read(block, page, data);
            if (result.IsUncorrectable || result.ShouldRewrite || data.AsSpan().ContainsAnyExcept(pattern))
            {
                medium.CheckContact();
                return false;
            }
        }

        return true;
    }
}
