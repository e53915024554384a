using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>The read mode that a host expects, to judge by the column and the length of its read.</summary>
internal enum ReadIntent
{
    Either,
    Buffered,
    Continuous,
}

/// <summary>Holds a host to the settings that one target needs before its array is used.</summary>
internal sealed class StartUpCheck
{
    private readonly Chip _chip;
    private readonly Step[] _steps;

    /// <param name="chip">The chip.</param>
    /// <param name="switched">The settings that a host changes as it works, so that they need not stay as start-up left them.</param>
    public StartUpCheck(Chip chip, RegisterSetting?[] switched)
    {
        _chip = chip;
        ChipInfo info = chip.Info;

        // Unlocking rewrites the lock register.
        _steps = [.. info.StartUp.Where(step => step.Address != info.Protection?.Register).Select(Lasting).Select(Describe)];

        RegisterSetting Lasting(RegisterSetting step)
        {
            IEnumerable<RegisterSetting?> later = info.StartUp.SkipWhile(other => !ReferenceEquals(other, step)).Skip(1);
            int mask = switched.Concat(later).Where(other => other?.Address == step.Address)
                .Aggregate((int)step.Mask, (bits, other) => bits & ~other!.Mask);
            return new RegisterSetting(step.Address, (byte)mask, (byte)(step.Value & mask));
        }
    }

    public void PowerUp() => Array.ForEach(_steps, step => (step.IsWritten, step.IsChanged, step.IsWarned) = (false, false, false));

    public void NoteWrite(byte address, byte before, byte value)
    {
        foreach (Step step in _steps)
        {
            if (step.Setting.Address == address)
            {
                step.IsWritten = true;
                step.IsChanged |= ((before ^ value) & step.Setting.Mask) != 0;
            }
        }
    }

    public void CheckArrayUse(FeatureRegisters features)
    {
        foreach (Step step in _steps)
        {
            if (!ChoosesReadMode(step))
            {
                Check(step, features, "The array is used");
            }
        }
    }

    /// <summary>The read mode bears only on reads, and a host may choose the continuous one on purpose.</summary>
    public void CheckRead(FeatureRegisters features, ReadIntent intent)
    {
        foreach (Step step in _steps)
        {
            bool isMeant = intent == ReadIntent.Continuous || (intent == ReadIntent.Either && step.IsChanged);
            if (ChoosesReadMode(step) && !isMeant)
            {
                Check(step, features, "The cache is read");
            }
        }
    }

    private bool ChoosesReadMode(Step step) =>
        _chip.Info.Spi?.ContinuousRead is { } mode && mode.Address == step.Setting.Address && (step.Setting.Mask & ~mode.Mask) == 0;

    private void Check(Step step, FeatureRegisters features, string what)
    {
        if (!features.Holds(step.Setting))
        {
            // Bits that the host has left alone have their power-up value, which may be only a guess.
            FactInfo? doubt = step.FieldDoubt ?? (step.IsChanged ? null : step.PowerUpDoubt);
            Report(step, $"{what} before {_chip.Info.Describe(step.Setting)}.", doubt);
        }
        else if (step is { IsWritten: false, MayPowerUpOtherwise: true, IsWarned: false })
        {
            step.IsWarned = true;
            _chip.Rules.Warn(
                Rule.StartUpSkipped,
                $"The host trusts that {_chip.Info.Describe(step.Setting)} after power-up, which may not hold for every such chip.",
                step.PowerUpDoubt);
        }
    }

    private void Report(Step step, string message, FactInfo? doubt)
    {
        if (doubt is null || !step.IsWarned)
        {
            step.IsWarned |= _chip.Rules.OnlyWarns(Rule.StartUpSkipped, doubt);
            _chip.Rules.Breach(Rule.StartUpSkipped, message, doubt);
        }
    }

    private Step Describe(RegisterSetting setting)
    {
        if (_chip.Info.FindRegister(setting.Address) is not { } register)
        {
            return new Step(setting, FieldDoubt: null, PowerUpDoubt: null, MayPowerUpOtherwise: false);
        }

        FactInfo? fieldDoubt = register.FieldsUnder(setting.Mask).Select(field => _chip.Doubts.AboutField(register, field))
            .FirstOrDefault(doubt => doubt is not null);
        FactInfo? powerUpDoubt = _chip.Doubts.AboutPowerUp(register);
        RegisterSetting[] powerUps =
            [new(register.Address, byte.MaxValue, register.PowerUpValue), .. _chip.Info.OrderCodes.Select(code => code.PowerUp)];
        return new Step(setting, fieldDoubt, powerUpDoubt, powerUpDoubt is not null && powerUps.Any(Contradicts));

        bool Contradicts(RegisterSetting other) =>
            other.Address == setting.Address && ((other.Value ^ setting.Value) & other.Mask & setting.Mask) != 0;
    }

    private sealed record Step(RegisterSetting Setting, FactInfo? FieldDoubt, FactInfo? PowerUpDoubt, bool MayPowerUpOtherwise)
    {
        public bool IsWritten { get; set; }

        public bool IsChanged { get; set; }

        /// <summary>Whether the host has been told since power-up. Every use of the array would repeat the warning.</summary>
        public bool IsWarned { get; set; }
    }
}
