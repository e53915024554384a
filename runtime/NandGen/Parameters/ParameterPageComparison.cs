using System.Numerics;
using static System.FormattableString;

namespace NandGen;

/// <summary>Holds a parameter page against a definition.</summary>
internal sealed class ParameterPageComparison(ParameterPage page, ChipInfo info)
{
    private readonly List<ParameterPageDifference> _differences = [];

    public static IReadOnlyList<ParameterPageDifference> Compare(ParameterPage page, ChipInfo info)
    {
        var comparison = new ParameterPageComparison(page, info);
        comparison.CompareSizes();
        if (info.Bus == NandBusKind.Parallel)
        {
            comparison.CompareAddressing();
        }

        comparison.CompareRatings();
        return [.. comparison._differences.OrderByDescending(difference => difference.IsGeometry)];
    }

    private void CompareSizes()
    {
        Add(nameof(page.PageBytes), page.PageBytes, info.PageBytes, isGeometry: true);
        Add(nameof(page.PagesPerBlock), page.PagesPerBlock, info.PagesPerBlock, isGeometry: true);

        // A part with on-die ECC may count only the spare bytes that it leaves visible.
        if (page.SpareBytes != info.SpareBytes - info.Ecc.HiddenSpareBytes)
        {
            Add(nameof(page.SpareBytes), page.SpareBytes, info.SpareBytes, isGeometry: true);
        }

        // Where a command selects the die, some parts describe that die and others the whole package.
        if (page.Blocks != info.Blocks / info.Targets)
        {
            Add(nameof(page.Blocks), page.Blocks, info.Blocks, isGeometry: true);
        }
    }

    private void CompareAddressing()
    {
        Add(nameof(page.BusWidth), page.BusWidth, info.BusWidth, isGeometry: true);
        AddIfStated(nameof(page.ColumnCycles), page.ColumnCycles, info.Address.ColumnCycles, isGeometry: true);
        AddIfStated(nameof(page.RowCycles), page.RowCycles, info.Address.RowCycles, isGeometry: true);

        // With a power of two of blocks in a die, the die bits merely continue the block number.
        Add(nameof(page.Luns), page.Luns, info.Dies, isGeometry: !BitOperations.IsPow2(page.BlocksPerLun));
        Add(nameof(page.Planes), page.Planes, info.Planes);
    }

    private void CompareRatings()
    {
        CompareName(nameof(page.Manufacturer), page.Manufacturer, info.ParameterPage?.Manufacturer);
        CompareName(nameof(page.Model), page.Model, info.ParameterPage?.Model);
        if (page.ManufacturerId != 0 && !info.IsIdAssumed && info.Ids.All(id => id.Bytes.IsEmpty || id.Bytes[0] != page.ManufacturerId))
        {
            Add(nameof(page.ManufacturerId), SpacedHex.Format([page.ManufacturerId]),
                SpacedHex.Format(info.Id[..Math.Min(1, info.Id.Length)]));
        }

        AddIfStated(nameof(page.EccStrength), page.EccStrength, info.Ecc.IsOnDie ? null : info.Ecc.Strength);

        // A datasheet may count a step's spare bytes with it: 528 where the page says 512.
        if (page.EccStrength > 0 && info.Ecc is { IsOnDie: false, Strength: > 0, StepBytes: > 0 })
        {
            Add(nameof(page.EccStepBytes), page.EccStepBytes, 1 << BitOperations.Log2((uint)info.Ecc.StepBytes));
        }

        AddIfStated(nameof(page.ProgramsPerPage), page.ProgramsPerPage, info.ProgramsPerPage);
        AddIfStated(nameof(page.Endurance), page.Endurance, info.Endurance);
        AddIfStated(
            nameof(page.MaxBadBlocksPerLun), page.MaxBadBlocksPerLun, (info.Blocks - info.MinGoodBlocks) / (info.Dies * info.Targets));
        CompareTime(nameof(page.MaxReadMicroseconds), page.MaxReadMicroseconds, "tR");
        CompareTime(nameof(page.MaxProgramMicroseconds), page.MaxProgramMicroseconds, "tPROG");
        CompareTime(nameof(page.MaxEraseMicroseconds), page.MaxEraseMicroseconds, "tBERS");
    }

    private void CompareName(string field, string stated, string? defined)
    {
        if (defined is not null && !stated.Equals(defined.Trim(), StringComparison.OrdinalIgnoreCase))
        {
            Add(field, stated, defined);
        }
    }

    // A definition that allows more time than the chip needs is only patient.
    private void CompareTime(string field, int microseconds, string timing)
    {
        if (info.FindTiming(timing)?.MaxNanoseconds / 1000 is double defined && defined < microseconds)
        {
            Add(field, microseconds, defined);
        }
    }

    private void AddIfStated(string field, long stated, int? defined, bool isGeometry = false)
    {
        if (stated != 0 && defined > 0)
        {
            Add(field, stated, defined.Value, isGeometry);
        }
    }

    private void Add<T>(string field, T stated, T defined, bool isGeometry = false)
    {
        if (!EqualityComparer<T>.Default.Equals(stated, defined))
        {
            _differences.Add(new ParameterPageDifference(field, Invariant($"{stated}"), Invariant($"{defined}"), isGeometry));
        }
    }
}
