namespace NandGen.Driving.Access;

/// <summary>Some adjacent ECC sectors of a page.</summary>
internal readonly record struct SectorRange(int First, int Count)
{
    public int End => First + Count;
}
