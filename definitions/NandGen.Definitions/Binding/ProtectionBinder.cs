using NandGen.Definitions.Language;
using NandGen.Definitions.Model;

namespace NandGen.Definitions.Binding;

/// <summary>Binds block protection.</summary>
internal static class ProtectionBinder
{
    public static Protection? Bind(Value root, RegisterFile registers, Geometry geometry, Report report)
    {
        Value section = root["protection"];
        if (!section.Exists)
        {
            return null;
        }

        int faultsBefore = report.Faults;
        (Register Register, Field Field)[] by =
            [.. section["by"].Items.Select(item => registers.Find(item.Text!, item)).OfType<(Register, Field)>()];
        int[] bits = [.. by.SelectMany(pair => pair.Field.Bits)];
        if (by.Any(pair => pair.Register.Name != by[0].Register.Name) || bits.Distinct().Count() < bits.Length)
        {
            section["by"].Conflict("must name different fields of one register.");
        }
        else if (section["by"].Items.Count == 0 && section["ranges"].Exists)
        {
            section["by"].Fail(ProblemKind.Missing, "must name the register fields that choose one of the ranges.");
        }

        bool hasTable = by.Length > 0 && report.Faults == faultsBefore;
        var protection = new Protection(
            hasTable ? by[0].Register.Address : null,
            FieldBinder.Place(bits, byte.MaxValue),
            hasTable ? BindRanges(section, bits, root["geometry"]["blocks"], geometry.Blocks) : [],
            registers.BindSettings(hasTable ? section["unlock"].Required() : section["unlock"]),
            registers.BindSetting(section["writeGate"]),
            registers.BindOptionalSetting(section["freeze"]),
            registers.BindOptionalSetting(section["freezeWithPin"]),
            registers.BindSetting(section["perBlockLocks"]),
            section["needsEnablePin"].IsTrue(),
            section["refusedStatus"].HexByte());
        if (hasTable && report.Faults == faultsBefore)
        {
            UnlockLiftsEveryLock(section, protection);
        }

        return protection;
    }

    private static EquatableArray<LockRange> BindRanges(Value section, int[] bits, Value blocksValue, int blocks)
    {
        List<(LockRange Range, string Key)> rows = [];

        // A definition may give a built-in part fewer blocks. Shares that no longer fit are dropped, and so count as locking all.
        bool Applies(Value row) => !row.IsBuiltIn || ReadBlocks(row.Text!, blocks) is not null;
        foreach (Value row in section["ranges"].Required().Entries.Where(Applies))
        {
            (int, int)? blockRange =
                row.Read(text => ReadBlocks(text, blocks), "none, all, blocks such as 0-31, or a share such as upper 1/64");
            if (FieldBinder.BindPattern(row, bits.Length, section["by"]) is not var (mask, value) || blockRange is not var (first, count))
            {
                continue;
            }

            var range = new LockRange(FieldBinder.Place(bits, mask), FieldBinder.Place(bits, value), first, count);

            // A table for another size of part is one fault, not one in each row.
            if (IsPastTheEnd(range) && !rows.Any(other => IsPastTheEnd(other.Range)))
            {
                row.Conflict($"locks blocks {row.Text}, but the part has {blocks}.", blocksValue);
            }
            else if (rows.Find(other => Contradict(other.Range, range)).Key is { } key)
            {
                row.AtKey.Conflict($"shares a value with '{key}', which locks other blocks.");
            }

            rows.Add((range, row.Key));
        }

        return [.. rows.Select(row => row.Range)];

        bool IsPastTheEnd(LockRange range) => (long)range.FirstBlock + range.BlockCount > blocks;
    }

    private static bool Contradict(LockRange one, LockRange other) =>
        ((one.Value ^ other.Value) & one.Mask & other.Mask) == 0
            && (one.FirstBlock, one.BlockCount) != (other.FirstBlock, other.BlockCount);

    private static (int First, int Count)? ReadBlocks(string text, int blocks)
    {
        if (Literals.Words(text) is [string end, string share] && (end.Is("upper") || end.Is("lower")))
        {
            int? count = share.Split('/').Select(Literals.Number).ToArray() is [int part and > 0, int whole] && part <= whole
                && blocks % whole == 0
                ? blocks / whole * part
                : null;
            return count is null ? null : (end.Is("upper") ? blocks - count.Value : 0, count.Value);
        }

        return text.Is("none") ? (0, 0)
            : text.Is("all") ? (0, blocks)
            : Literals.Range(text) is var (first, last) && first <= last && last < int.MaxValue ? (first, last - first + 1)
            : null;
    }

    private static void UnlockLiftsEveryLock(Value section, Protection protection)
    {
        Setting[] writes = [.. protection.Unlock.Where(setting => setting.Address == protection.Register)];
        for (int before = 0; before <= byte.MaxValue; before++)
        {
            int after = writes.Aggregate(before, (value, write) => (value & ~write.Mask) | write.Value);
            if (protection.Ranges.FirstOrDefault(range => (after & range.Mask) == range.Value) is not { BlockCount: 0 })
            {
                section["unlock"].Conflict(
                    $"can leave the register at {after:X2}h, which 'ranges' does not list as none.", section["ranges"]);
                return;
            }
        }
    }
}
