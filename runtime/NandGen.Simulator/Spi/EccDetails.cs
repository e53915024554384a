using System.Numerics;
using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>What one target says of its last read's flips beyond the status: in registers, and to commands of their own.</summary>
internal sealed class EccDetails(EccInfo ecc)
{
    private readonly EccStatusTable[] _tables = [.. new[] { ecc.Detail, ecc.OtherDetail }.OfType<EccStatusTable>()];
    private readonly int?[] _sectorFlips = new int?[ecc.SectorFlips.Count];

    /// <summary>The worst sector's flips. Like a sector's own count, it is <see langword="null"/> if ECC failed.</summary>
    public int? WorstFlips { get; private set; }

    public void Clear() => Note(worstFlips: 0, []);

    public void Note(int? worstFlips, ReadOnlySpan<int?> sectorFlips)
    {
        WorstFlips = worstFlips;

        // A page that was read at the wrong level fails as a whole, whatever its cells hold.
        bool failsAsAWhole = worstFlips is null && !HasFailure(sectorFlips);
        for (int sector = 0; sector < _sectorFlips.Length; sector++)
        {
            int? flips = sector < sectorFlips.Length ? sectorFlips[sector] : 0;
            _sectorFlips[sector] = failsAsAWhole ? null : flips;
        }
    }

    public bool LiesIn(byte address) => _tables.Any(table => table.Register == address);

    /// <summary>Puts the details that lie in a register into its value.</summary>
    public byte Overlay(byte address, byte value)
    {
        foreach (EccStatusTable table in _tables)
        {
            if (table.Register == address)
            {
                value = (byte)((value & ~table.Mask) | EccReport.DetailFor(table, WorstFlips));
            }
        }

        for (int sector = 0; sector < _sectorFlips.Length; sector++)
        {
            RegisterSetting field = ecc.SectorFlips[sector];
            if (field.Address == address)
            {
                value = (byte)((value & ~field.Mask) | Encode(field, _sectorFlips[sector]));
            }
        }

        return value;
    }

    public byte AnswerTo(string command) => (byte)_tables.Where(table => table.Command == command)
        .Aggregate(0, (bits, table) => bits | EccReport.DetailFor(table, WorstFlips));

    private static bool HasFailure(ReadOnlySpan<int?> sectorFlips)
    {
        foreach (int? flips in sectorFlips)
        {
            if (flips is null)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A field's <see cref="RegisterSetting.Value"/> is its code for a failure. A larger count stays at its top.</summary>
    private static int Encode(RegisterSetting field, int? flips) =>
        flips is int count ? Math.Min(count << BitOperations.TrailingZeroCount(field.Mask), field.Mask) : field.Value;
}
