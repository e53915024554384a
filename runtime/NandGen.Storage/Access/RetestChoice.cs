using NandGen.Storage.Blocks;
using NandGen.Storage.Space;
using NandGen.Storage.State;
using static System.FormattableString;

namespace NandGen.Storage.Access;

/// <summary>Decides which bad blocks may be tested. The test erases a mark, and a factory's mark can never be found again.</summary>
internal static class RetestChoice
{
    /// <summary>The blocks that the volume has retired and marked.</summary>
    public static int[] Retired(SectorStore store) =>
        [.. Enumerable.Range(0, store.Shape.Blocks).Where(block => store.State.ConditionOf(block) == Condition.Retired)];

    public static bool HasUnmarked(SectorStore store) =>
        Enumerable.Range(0, store.Shape.Blocks).Any(block => store.State.ConditionOf(block) == Condition.Failed);

    /// <summary>The volume's numbers for blocks of the device that a user has named. It throws if any may not be tested.</summary>
    public static int[] Named(SectorStore store, IEnumerable<int> blocks)
    {
        int[] named = [.. blocks.Distinct()];
        foreach (int block in named)
        {
            if (FindObjection(store, block - store.Medium.FirstBlock) is { } objection)
            {
                throw new ArgumentException(Invariant($"Block {block} {objection}. No block was tested."), nameof(blocks));
            }
        }

        return [.. named.Select(block => block - store.Medium.FirstBlock)];
    }

    private static string? FindObjection(SectorStore store, int block)
    {
        if (block < 0 || block >= store.Shape.Blocks || store.State.ConditionOf(block) == Condition.Good)
        {
            return "is not one of the volume's bad blocks";
        }

        if (store.Pool.Uses[block] != BlockUse.Bad)
        {
            return "still holds something that the volume needs";
        }

        bool wasNeverUsed = store.State.ConditionOf(block) == Condition.Bad && store.State.ErasesOf(block) == 0;
        return wasNeverUsed ? "was bad before the volume ever used it, so its mark may be the factory's" : null;
    }
}
