using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>Gives a part the power-up values that the options choose. Those are then no longer in doubt.</summary>
internal static class ChosenPowerUp
{
    public static ChipInfo ApplyTo(ChipInfo info, SimulatorOptions options)
    {
        if (options.OrderCode is { } code)
        {
            info = With(info, FindOrderCode(info, code).PowerUp, options.IsStrict);
        }

        foreach ((byte address, byte value) in options.PowerUpFeatures ?? new Dictionary<byte, byte>())
        {
            Require.Feature(info, address);
            info = With(info, new RegisterSetting(address, byte.MaxValue, value), options.IsStrict);
        }

        return info;
    }

    private static OrderCodeInfo FindOrderCode(ChipInfo info, string code)
    {
        string known = info.OrderCodes.Count == 0 ? "none" : string.Join(", ", info.OrderCodes.Select(other => other.Ending));
        return info.FindOrderCode(code)
            ?? throw new ArgumentException($"'{code}' is no order code of {info.Name}. Its definition knows these endings: {known}.");
    }

    private static ChipInfo With(ChipInfo info, RegisterSetting setting, bool isStrict)
    {
        RegisterInfo register = info.Registers.First(candidate => candidate.Address == setting.Address);
        int usual = new Doubts(info, isStrict).AboutPowerUp(register)?.Majority ?? register.PowerUpValue;
        RegisterInfo chosen = register with { PowerUpValue = (byte)((usual & ~setting.Mask) | setting.Value) };
        return info with
        {
            Registers = [.. info.Registers.Select(other => other.Address == setting.Address ? chosen : other)],
            Facts = [.. info.Facts.Where(fact => fact.Name != Doubts.PowerUpName(register))],
        };
    }
}
