namespace NandGen.Hardware;

/// <summary>The GPIO line that each pin of a parallel chip is wired to, in the controller's numbering.</summary>
public sealed record GpioNandPins
{
    /// <summary>IO0 to IO7, or to IO15 on an x16 part, lowest first.</summary>
    public required IReadOnlyList<int> Data { get; init; }

    /// <summary>CLE, the command latch enable.</summary>
    public required int Cle { get; init; }

    /// <summary>ALE, the address latch enable.</summary>
    public required int Ale { get; init; }

    /// <summary>WE#, the write strobe.</summary>
    public required int We { get; init; }

    /// <summary>RE#, the read strobe.</summary>
    public required int Re { get; init; }

    /// <summary>CE#, unless it is tied low.</summary>
    public int? Ce { get; init; }

    /// <summary>R/B#. Without it the driver polls status.</summary>
    public int? ReadyBusy { get; init; }

    /// <summary>WP#, unless it is tied high.</summary>
    public int? Wp { get; init; }

    /// <summary>What is wrong with the wiring, if anything is.</summary>
    internal string? FindFault()
    {
        if (Data is not { Count: 8 or 16 })
        {
            return $"A chip has 8 or 16 data lines, not {Data?.Count ?? 0}.";
        }

        (string Name, int? Line)[] pins =
        [
            .. Data.Select((line, bit) => ($"IO{bit}", (int?)line)),
            ("CLE", Cle), ("ALE", Ale), ("WE#", We), ("RE#", Re), ("CE#", Ce), ("R/B#", ReadyBusy), ("WP#", Wp),
        ];
        return pins.Where(pin => pin.Line is not null).GroupBy(pin => pin.Line, pin => pin.Name)
            .Where(line => line.Key < 0 || line.Count() > 1)
            .Select(line => line.Key < 0
                ? $"{line.First()} is on line {line.Key}, but lines count from 0."
                : $"{string.Join(" and ", line)} share line {line.Key}.")
            .FirstOrDefault();
    }
}
