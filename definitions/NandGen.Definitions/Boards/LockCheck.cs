using NandGen.Definitions.Binding;
using NandGen.Definitions.Model;

namespace NandGen.Definitions.Boards;

/// <summary>Checks that a chip can lock exactly the partitions that a board wants locked.</summary>
internal static class LockCheck
{
    private const int RangesSuggested = 3;

    public static void Check(Value partitions, Placement placement, Chip chip)
    {
        if (placement.LockedBlocks is not var (first, last))
        {
            return;
        }

        PlacedPartition[] locked = [.. placement.Partitions.Where(partition => partition.IsLocked)];
        Value place = partitions[locked[locked.Length - 1].Name]["locked"];
        if (locked.Sum(partition => partition.BlockCount) != last - first + 1)
        {
            place.Conflict(
                $"leaves unlocked blocks among blocks {first}-{last}. A chip locks one range, so put locked partitions side by side.");
        }
        else if (Obstacle(chip, first, last) is { } obstacle)
        {
            place.Conflict($"asks {chip.Name} to lock blocks {first}-{last}, which it cannot. {obstacle}");
        }
    }

    private static string? Obstacle(Chip chip, int first, int last)
    {
        const string NoProtection = "Its definition has no block protection.";
        if (chip.Protection is not { } protection)
        {
            return NoProtection;
        }

        if (protection.Register is null)
        {
            // With no table, commands name the two ends of any range.
            return chip.Commands.Any(command => command.Name == "UnlockUpper") ? null : NoProtection;
        }

        (int First, int Last)[] nearest =
        [
            .. protection.Ranges
                .Where(range => range.BlockCount > 0)
                .Select(range => (First: range.FirstBlock, Last: range.FirstBlock + range.BlockCount - 1))
                .Distinct()
                .OrderBy(range => Math.Abs(range.First - first) + Math.Abs(range.Last - last))
                .Take(RangesSuggested),
        ];
        if (nearest.Length == 0)
        {
            return "Its definition lists no range that it locks.";
        }

        string choices = string.Join(", ", nearest.Select(range => $"{range.First}-{range.Last}"));
        return nearest[0] == (first, last) ? null : $"The nearest ranges that it locks are {choices}.";
    }
}
