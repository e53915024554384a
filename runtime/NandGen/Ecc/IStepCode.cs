namespace NandGen.Ecc;

/// <summary>What the page codec needs of a code.</summary>
internal interface IStepCode
{
    int DataBytes { get; }

    int Strength { get; }

    int ParityBytes { get; }

    void Encode(ReadOnlySpan<byte> data, Span<byte> parity);

    EccResult Correct(Span<byte> data, Span<byte> parity);
}
