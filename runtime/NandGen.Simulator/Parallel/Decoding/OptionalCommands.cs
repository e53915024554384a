using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>
/// ONFI's optional commands that other hosts send, and that a definition made from a parameter page or another driver often omits.
/// Where nothing says that the definition's commands are all that the part has, the chip carries them out with a warning.
/// </summary>
internal static class OptionalCommands
{
    private static readonly (string Command, string Set, byte? Opcode, Opcode Meaning, bool NeedsPlanes)[] All =
    [
        (CommandNames.StartDieReset, "die-reset", 0xFA, Opcode.DieReset, false),
        (CommandNames.StartFirstPlaneRead, "two-plane-read", 0x32, Opcode.ConfirmPlaneRead, true),
        (CommandNames.SelectPlaneOutput, "two-plane-read", 0x06, Opcode.PlaneOut, true),
        (CommandNames.BeginSecondPlaneErase, "two-plane-jedec-erase", null, Opcode.Erase, true),
    ];

    public static bool Has(ChipInfo info, string command) => info.FindCommand(command) is not null || IsPresumed(info, command);

    /// <summary>Gives the presumed commands those of their opcodes for which the definition has no use of its own.</summary>
    public static void AddPresumed(ChipInfo info, Opcode[] meanings)
    {
        foreach ((string command, _, byte? opcode, Opcode meaning, _) in All)
        {
            if (opcode is byte free && IsPresumed(info, command)
                && !info.Commands.SelectMany(known => known.Phases).Any(phase => phase.Kind == PhaseKind.Opcode && phase.Value == free))
            {
                meanings[free] = meaning;
            }
        }
    }

    public static void WarnIfPresumed(Chip chip, byte opcode, string command)
    {
        if (chip.Info.FindCommand(command) is null)
        {
            string set = Array.Find(All, known => known.Command == command).Set;
            chip.Rules.Warn(
                Rule.UndefinedCommand,
                $"The definition does not say that the part takes {opcode:X2}h here, as some do. If it does, add '{set}' to 'supports'.");
        }
    }

    private static bool IsPresumed(ChipInfo info, string command)
    {
        bool listsEveryCommand = info.Origin == FactOrigin.Datasheet
            || info.Rules.Any(rule => rule is { Name: "undefined-command", Basis: RuleBasis.Stated });
        return !listsEveryCommand && info.ParameterPage is not null && info.FindCommand(command) is null
            && (info.Planes > 1 || !Array.Find(All, known => known.Command == command).NeedsPlanes);
    }
}
