namespace NandGen.Driving.Operations;

/// <summary>A way to copy a page through the chip's own cache.</summary>
/// <param name="plan">The part's plan.</param>
/// <param name="program">The command that names the target, whose rules say how the two addresses must be related.</param>
internal abstract class OnChipCopy(DriverPlan plan, string program)
{
    private readonly string[] _relations = [.. plan.RelationsOf(program).Select(needed => needed.Relation), "samePlane", "sameDie"];

    protected ChipInfo Part { get; } = plan.Part;

    public bool Allows(Place source, Place target)
    {
        foreach (string relation in _relations)
        {
            if (!target.Relates(relation, source, Part))
            {
                return false;
            }
        }

        return true;
    }

    /// <returns>What the read of the source gave. If it could not be corrected, nothing was programmed.</returns>
    public abstract EccResult Copy(Place source, Place target, int offset, ReadOnlySpan<byte> patch);
}
