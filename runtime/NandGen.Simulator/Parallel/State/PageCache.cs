namespace NandGen.Simulation;

/// <summary>The register that a page passes through on its way in or out, and that of the other plane.</summary>
internal sealed class PageCache(int rawPageBytes)
{
    public byte[] Current { get; private set; } = ErasedBytes.New(rawPageBytes);

    public byte[] OtherPlane { get; private set; } = ErasedBytes.New(rawPageBytes);

    public void SwitchPlane() => (Current, OtherPlane) = (OtherPlane, Current);
}
