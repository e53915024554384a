using System.Diagnostics.CodeAnalysis;

namespace NandGen.Storage;

/// <summary>Asserts what docs/volume-design.md argues. They stay on in a release, since stopping is better than a wrong erase.</summary>
internal static class Invariants
{
    public static void Assert([DoesNotReturnIf(false)] bool holds, string invariant)
    {
        if (!holds)
        {
            throw new InvalidOperationException($"The volume has stopped, since a fault in NandGen broke an invariant: {invariant}.");
        }
    }
}
