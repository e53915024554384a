namespace NandGen.Driving.Plans;

/// <summary>What a step does to the address that the rules compare the next one with.</summary>
internal enum AddressEffect
{
    Keeps,
    SetsPage,
    SetsBlock,
    MovesOn,
    Forgets,
}
