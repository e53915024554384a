namespace NandGen.Ecc;

/// <summary>The bytes of a raw page that are corrected together. The code sees them in the order given here.</summary>
/// <param name="Data">Where the step's share of the page's data lies.</param>
/// <param name="ProtectedSpare">The spare bytes that the parity covers too.</param>
/// <param name="Parity">Where the parity lies; empty if the chip hides it.</param>
public sealed record EccStep(IReadOnlyList<ByteRange> Data, IReadOnlyList<ByteRange> ProtectedSpare, IReadOnlyList<ByteRange> Parity);
