namespace NandGen.Driving.Contracts;

/// <summary>A test of the state: each mask has one of its flags set.</summary>
internal sealed class Condition(ulong[] masks)
{
    public bool IsAlways => masks.Length == 0;

    /// <summary>Flags of which one is set wherever it holds.</summary>
    public ulong NeededFlags => IsAlways ? ulong.MaxValue : masks[0];

    public bool HoldsIn(ulong state)
    {
        foreach (ulong mask in masks)
        {
            if ((state & mask) == 0)
            {
                return false;
            }
        }

        return true;
    }
}
