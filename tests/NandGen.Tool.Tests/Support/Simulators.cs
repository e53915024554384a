using NandGen.Simulation;

namespace NandGen.Tool.Tests;

/// <summary>Makes the simulated chips that tests put behind a programmer.</summary>
internal static class Simulators
{
    public static SpiNandSimulator SpiChip(string name) => new(NandCatalogue.BuiltIn.Find(name));
}
