using NandGen.Storage.Space;
using NandGen.Storage.State;

namespace NandGen.Storage.Access;

/// <summary>Sums up a volume's state for its user.</summary>
internal static class HealthReport
{
    public static NandVolumeHealth Of(SectorStore store)
    {
        VolumeState state = store.State;
        int[] OnDevice(IEnumerable<int> blocks) => [.. blocks.Select(block => store.Medium.FirstBlock + block)];
        IEnumerable<int> BlocksThatAre(params Condition[] conditions) =>
            Enumerable.Range(0, state.Shape.Blocks).Where(block => conditions.Contains(state.ConditionOf(block)));

        int[] erases = [.. BlocksThatAre(Condition.Good).Select(state.ErasesOf).DefaultIfEmpty()];
        return new NandVolumeHealth
        {
            UsedSectors = state.Shape.Sectors - state.CountEmpty(),
            LostSectors = state.CountLost(),
            LostRecords = store.LostRecords,
            BadBlocks = OnDevice(BlocksThatAre(Condition.Failed, Condition.Bad, Condition.Retired)),
            RetiredBlocks = OnDevice(BlocksThatAre(Condition.Failed, Condition.Retired)),
            SetAsideBlocks = OnDevice(store.Health.Suspects),
            SpareBlocks = store.Health.SpareBlocks,
            IsWornOut = store.Health.IsWornOut,
            MinErases = erases.Min(),
            MeanErases = erases.Average(),
            MaxErases = erases.Max(),
            CorrectedReads = state[Counter.CorrectedReads],
            MaxBitFlips = (int)state[Counter.MaxBitFlips],
            RewrittenSectors = state[Counter.RewrittenSectors],
            FailedReads = state[Counter.FailedReads],
        };
    }
}
