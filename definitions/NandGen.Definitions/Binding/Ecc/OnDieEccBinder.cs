using NandGen.Definitions.Language;
using NandGen.Definitions.Layouts;
using NandGen.Definitions.Model;
using NandGen.Ecc;

namespace NandGen.Definitions.Binding;

/// <summary>Binds the correction that a chip needs, and its own ECC's switch and status tables.</summary>
internal static class OnDieEccBinder
{
    public static EccNeed BindNeed(Value root, Geometry geometry)
    {
        Value section = root["ecc"];
        bool isOnDie = section["onDie"].IsTrue();
        Value strength = isOnDie || section["step"].Exists
            ? section["strength"].Required("Give the flips per ECC sector.")
            : section["strength"];
        var need = new EccNeed(strength.Number(isOnDie ? 1 : 0, CodeSizes.MaxStrength) ?? 0, section["step"].Number(256, 1 << 17) ?? 512);
        if (geometry.PageBytes / need.DataBytes is 0 or > Limits.EccSteps)
        {
            section["step"].Conflict(
                $"must divide the page's {geometry.PageBytes} bytes into 1 to {Limits.EccSteps} ECC sectors.", root["geometry"]["page"]);
            return need with { StepBytes = 512 };
        }

        return need;
    }

    public static OnDieEcc? Bind(Value root, BusKind bus, EccNeed need, RegisterFile registers, Geometry geometry, Marker marker)
    {
        Value section = root["ecc"];
        if (!section["onDie"].IsTrue())
        {
            return null;
        }

        Setting? toggle = registers.BindSetting(section["switch"]);
        if (toggle is not null && (toggle.Mask & (toggle.Mask - 1)) != 0)
        {
            section["switch"].Conflict("must be one bit.");
        }

        // A strength that is missing or bad has been reported, and must not also be too low for every count.
        int strength = need.Strength > 0 ? need.Strength : CodeSizes.MaxStrength;
        EccTable status = bus == BusKind.Spi
            ? BindTable(section["status"].Required("Say how the status byte reports on ECC."), section["strength"], strength)
            : WithFailBit(BindTable(section["status"], section["strength"], strength));
        EccTable? detail = status.Codes.Any(code => code.Outcome == Outcome.SeeDetail)
            ? BindDetail(section["detail"].Required("The status table refers to it.", section["status"]["values"]), section, strength)
            : null;
        int hidden = section["hiddenSpare"].Number(0, 1 << 14) ?? 0;
        if (hidden > geometry.SpareBytes - marker.Offset - marker.Bytes)
        {
            section["hiddenSpare"].Conflict(
                $"would hide the bad-block marker: the spare has {geometry.SpareBytes} bytes.", root["geometry"]["spare"]);
        }

        var spare = new SpareBinder(root, geometry, need.DataBytes);
        return new OnDieEcc(toggle, hidden, status, detail, spare.BindSegments(marker), spare.BindFree(marker, hidden))
        {
            Layout = BindLayout(section["layout"]),
            OtherDetail = BindOtherDetail(section, root["commands"], strength),
            SectorFlips = BindSectorFlips(section["sectorFlips"], registers),
        };
    }

    /// <summary>The write that keeps an ECC which the definition does not mention from overwriting the host's parity.</summary>
    public static EquatableArray<Setting> BindSwitchOff(Value root, BusKind bus, RegisterFile registers)
    {
        Value section = root["ecc"];
        bool mayBeOn = bus == BusKind.Spi && !section["onDie"].IsTrue() && section["switch"].DeclaredKeys.All(registers.Has);
        return mayBeOn && registers.BindSetting(section["switch"]) is { } on ? [on with { Value = (byte)(on.Mask & ~on.Value) }] : [];
    }

    private static EquatableArray<Setting> BindSectorFlips(Value list, RegisterFile registers)
    {
        if (list.IsInheritedByUser && !list.Items.All(item => registers.Has(item.Text!)))
        {
            return [];
        }

        List<Setting> fields = [];
        foreach (Value item in list.Items)
        {
            if (registers.Find(item.Text!, item, isWritten: false) is var (register, field))
            {
                fields.Add(new Setting(register.Address, field.Mask, Value: field.Mask));
            }
        }

        return [.. fields];
    }

    private static string? BindLayout(Value layout)
    {
        if (layout.Text is not { } name)
        {
            return null;
        }

        string? known = LayoutFile.BuiltInNames.FirstOrDefault(name.Is);
        if (known is null)
        {
            layout.Fail(ProblemKind.BadValue, $"names '{name}', which is no layout. {LayoutFile.Suggest(name, LayoutFile.BuiltInNames)}");
        }

        return known;
    }

    // A parallel chip reports a page that it cannot correct as it does a failed program, in bit 0, whatever its other bits say.
    private static EccTable WithFailBit(EccTable table)
    {
        int lowest = table.Mask == 0 ? 0 : Literals.BitsFor(table.Mask & -table.Mask);
        int mask = (1 << Literals.BitsFor((table.Mask | 1) + 1)) - 1;
        EccCode Passed(int status) => table.Mask == 0 ? Good(0, 0) : table.Codes[status >> lowest];
        EccCode Meaning(int status) => (status & 1) != 0 ? new(Outcome.Failed, 0, 0) : Passed(status);
        return table with { Mask = (byte)mask, Codes = [.. Enumerable.Range(0, mask + 1).Select(Meaning)] };
    }

    // A built-in table counts up to the built-in strength, so it does not suit a user's own. It also lapses with its command.
    private static EccTable? BindOtherDetail(Value ecc, Value commands, int strength)
    {
        Value section = ecc["otherDetail"];
        bool lacksCommand = section["command"].Text is { } command && !commands[command].Exists;
        bool isOutdated = section.IsInheritedByUser && (lacksCommand || !ecc["strength"].IsBuiltIn);
        return section.Exists && !isOutdated ? BindDetail(section, ecc, strength) : null;
    }

    private static EccTable BindDetail(Value section, Value ecc, int strength)
    {
        if (section.Exists && section["register"].Exists == section["command"].Exists)
        {
            section.Conflict("needs either a 'register' or a 'command', and not both.");
        }

        EccTable table = BindTable(section, ecc["strength"], strength);
        if (table.Codes.Any(code => code.Outcome == Outcome.SeeDetail))
        {
            section["values"].Conflict("cannot refer to a further detail.");
        }

        string? command = section["command"].Text is { } name ? Spelling.Pascal(name) : null;
        return table with { Register = section["register"].HexByte(), Command = command };
    }

    private static EccTable BindTable(Value section, Value strengthValue, int strength)
    {
        if (!section.Exists || FieldBinder.BindBits(section["bits"].Required()) is not { } bits)
        {
            return new EccTable(0, [], null, null);
        }

        Value values = section["values"].Required("Other bits need their own table.");
        var codes = new EccCode?[1 << bits.Length];
        if (values.IsMap)
        {
            FillCodes(codes, values, bits.Length, strengthValue, strength);
        }
        else if (values.Choice("count") is not null)
        {
            // The status has already said that flips were corrected, so a count that cannot be is no reason to doubt the data.
            codes = [.. codes.Select((_, count) => count >= 1 && count <= strength ? Good(count, count) : Good(1, strength))];
        }

        return new EccTable(
            FieldBinder.Place(bits, byte.MaxValue), [.. codes.Select(code => code ?? new EccCode(Outcome.Undefined, 0, 0))], null, null);
    }

    private static void FillCodes(EccCode?[] codes, Value values, int width, Value strengthValue, int strength)
    {
        bool isSound = true;
        foreach (Value row in values.Entries.OrderBy(row => row.Key.Is("otherwise")))
        {
            bool isRest = row.Key.Is("otherwise");
            EccCode code = BindCode(row, strengthValue, strength);
            (int Mask, int Value)? pattern = isRest ? (0, 0) : FieldBinder.BindPattern(row, width);
            int[] matches =
                [.. Enumerable.Range(0, codes.Length).Where(value => (value & pattern?.Mask) == pattern?.Value && pattern is not null)];
            isSound &= pattern is not null;
            if (!isRest && matches.Where(value => codes[value] is { } earlier && earlier != code).ToArray() is [int shared, ..])
            {
                row.AtKey.Conflict($"gives {Binary(shared, width)} a second meaning.");
            }

            foreach (int value in matches)
            {
                codes[value] ??= code;
            }
        }

        string[] gaps = [.. Enumerable.Range(0, codes.Length).Where(value => codes[value] is null).Select(value => Binary(value, width))];
        if (isSound && gaps.Length > 0)
        {
            string some = string.Join(", ", gaps.Take(8)) + (gaps.Length > 8 ? " and more" : "");
            values.Fail(ProblemKind.Missing, $"gives no meaning to {some}. Add the rows, or 'otherwise: undefined'.");
        }
    }

    private static EccCode BindCode(Value row, Value strengthValue, int strength)
    {
        (Outcome outcome, int min, int max) = row.Read<(Outcome, int, int)>(
            text => text.ToUpperInvariant() switch
            {
                "CLEAN" => (Outcome.Good, 0, 0),
                "CORRECTED" => (Outcome.Good, 1, strength),
                "DETAIL" => (Outcome.SeeDetail, 1, strength),
                "FAILED" => (Outcome.Failed, 0, 0),
                "UNDEFINED" => (Outcome.Undefined, 0, 0),
                _ => Literals.Range(text) is var (first, last) && first <= last ? (Outcome.Good, first, last) : null,
            },
            "clean, corrected, failed, undefined, detail, or flips such as 4 or 1-3") ?? default;
        if (max > strength)
        {
            row.Conflict($"reports {max} corrected flips, but 'ecc.strength' is {strength}.", strengthValue);
        }

        return new EccCode(outcome, min, max);
    }

    private static EccCode Good(int min, int max) => new(Outcome.Good, min, max);

    private static string Binary(int value, int width) => Convert.ToString(value, 2).PadLeft(width, '0');
}
