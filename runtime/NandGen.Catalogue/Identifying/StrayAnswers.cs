namespace NandGen.Identifying;

/// <summary>Explains answers that are no known part's: an empty bus, a NOR chip, bad wiring, or a part that we lack.</summary>
internal sealed class StrayAnswers(NandCatalogue catalogue)
{
    private const string CheckWiring = "Check the wiring, the contacts, the supply and the chip select.";

    public static ChipIdentification? Nor(byte[] id)
    {
        if (!IdRules.IsSpiNor(id))
        {
            return null;
        }

        string summary = $"The ID {SpacedHex.Format(id.AsSpan(0, 3))} is that of an SPI NOR flash by {IdRules.MakerOf(id)}.";
        return new(id, IdVerdict.Nor, summary) { Notes = ["It is no NAND. A tool for NOR chips, such as flashrom, reads it."] };
    }

    /// <param name="id">The answer, from the byte that should be the maker's.</param>
    /// <param name="bus">The bus that it came from, if that is known.</param>
    public ChipIdentification Explain(byte[] id, NandBusKind? bus)
    {
        string text = SpacedHex.Format(id);
        if (IdPattern.IsSilence(id))
        {
            return new(id, IdVerdict.NoChip, $"No chip answers: the bus reads {text}.") { Notes = [CheckWiring] };
        }

        string? damage = id.Length > 1 ? StuckLine(id, bus) ?? LostClock(id, bus) : null;
        byte[] own = IdBytes.WithoutTail(id);
        bool mayBeParallel = bus == NandBusKind.Parallel || (bus is null && (IdRules.MakesParallelParts(id) || own.Length >= 4));
        IdGuess? guess = mayBeParallel ? IdRules.Guess(own, isCutShort: own.Length == id.Length) : null;
        if (WiringFault(id, damage, guess) is { } fault)
        {
            string summary = $"The answer {text} looks like bad wiring, not like an ID: {fault}.";
            return new(id, IdVerdict.Wiring, summary) { Notes = [CheckWiring] };
        }

        List<string> notes = [];
        if (IdRules.MakerOf(id) is { } maker)
        {
            notes.Add($"Its maker is {maker}.");
        }

        if (damage is not null)
        {
            notes.Add($"It may also be bad wiring: {damage}.");
        }

        if (own.Length >= 5 && mayBeParallel && IdRules.ShowsOnDieEcc(own))
        {
            notes.Add("It says that on-die ECC is on.");
        }

        return new(id, IdVerdict.Unknown, $"No known part has the ID {text}.") { Guess = guess, Notes = notes };
    }

    private static string? WiringFault(byte[] id, string? damage, IdGuess? guess)
    {
        if (id.Length < 2)
        {
            return null;
        }

        if (id.All(value => value == id[0]))
        {
            return "every byte is the same";
        }

        if (id.All(IdBytes.IsIdle))
        {
            return "the lines only go high or low together";
        }

        if (IdRules.MakerOf(id) is not null)
        {
            return null;
        }

        // JEDEC gives every maker a code with an odd number of ones.
        bool isNoMakersCode = guess?.HasGeometry != true && byte.PopCount(id[0]) % 2 == 0;
        return damage ?? (isNoMakersCode ? $"{id[0]:X2} is no maker's code" : null);
    }

    private static bool AgreesButFor(int bit, IdPattern pattern, byte[] answer)
    {
        byte[] otherBits = [.. pattern.Mask.ToArray().Select(mask => (byte)(mask & ~bit))];
        return pattern.Bytes.Length >= 4 && !pattern.Allows(answer) && new IdPattern(pattern.Bytes, otherBits).Allows(answer);
    }

    /// <summary>Looks for a parallel part that would answer so if one data line were held high or low.</summary>
    private string? StuckLine(byte[] id, NandBusKind? bus)
    {
        byte[] start = id[..Math.Min(id.Length, 5)];
        if (start.Length < 4 || bus == NandBusKind.Spi)
        {
            return null;
        }

        for (int line = 0; line < 8; line++)
        {
            int bit = 1 << line;
            bool neverMoves = start.All(value => (value & bit) == (start[0] & bit));
            if (neverMoves && PartButFor(bit, start) is { } part)
            {
                return $"{part.Name} would answer so with IO{line} stuck {((id[0] & bit) == 0 ? "low" : "high")}";
            }
        }

        return null;
    }

    private ChipInfo? PartButFor(int bit, byte[] answer)
    {
        foreach (int device in (int[])[answer[1], answer[1] ^ bit])
        {
            foreach (int maker in (int[])[answer[0], answer[0] ^ bit])
            {
                ChipInfo? found = PartsBeginning((byte)maker, (byte)device, NandBusKind.Parallel)
                    .FirstOrDefault(part => part.Ids.Any(pattern => AgreesButFor(bit, pattern, answer)));
                if (found is not null)
                {
                    return found;
                }
            }
        }

        return null;
    }

    /// <summary>Looks for an SPI part that would answer so if the bits came one clock late or early.</summary>
    private string? LostClock(byte[] id, NandBusKind? bus)
    {
        bool mayBeSpi = bus == NandBusKind.Spi || (bus is null && IdBytes.WithoutTail(id).Length <= 4);
        if (!mayBeSpi || id.Length < 3)
        {
            return null;
        }

        byte[] late = [.. id.Zip(id.Skip(1), (value, next) => (byte)((value << 1) | (next >> 7)))];
        byte[] early = [.. id.Prepend((byte)0).Zip(id, (last, value) => (byte)((last << 7) | (value >> 1)))];
        byte[] earlyWithLostOne = [(byte)(early[0] | 0x80), .. early[1..]];
        foreach (byte[] shifted in (byte[][])[late, early, earlyWithLostOne])
        {
            ChipInfo? found = PartsBeginning(shifted[0], shifted[1], NandBusKind.Spi)
                .FirstOrDefault(part => part.Ids.Any(pattern => pattern.Matches(shifted)));
            if (found is not null)
            {
                return $"{found.Name} would answer so one clock out of step, as with too fast a clock or the wrong SPI mode";
            }
        }

        return null;
    }

    private IEnumerable<ChipInfo> PartsBeginning(byte maker, byte device, NandBusKind bus) =>
        catalogue.PartsBeginning(maker, device).Select(part => part.Info).Where(part => part.Bus == bus);
}
