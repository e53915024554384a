namespace NandGen.Description;

/// <summary>Bytes of a parameter page as the datasheet prints them.</summary>
/// <param name="Offset">Where they begin.</param>
/// <param name="Bytes">The bytes.</param>
public sealed record ParameterPageBytes(int Offset, IReadOnlyList<byte> Bytes);

/// <summary>What a definition says of a part's parameter page.</summary>
public sealed record ParameterPageInfo
{
    /// <summary>The manufacturer that the page names, if the definition gives it.</summary>
    public string? Manufacturer { get; init; }

    /// <summary>The model that the page names, if the definition gives it.</summary>
    public string? Model { get; init; }

    /// <summary>The printed bytes that do not follow from the rest of the definition. Without any, a simulated page is made up.</summary>
    public IReadOnlyList<ParameterPageBytes> PrintedBytes { get; init; } = [];

    /// <summary>How many bytes the chip promises to return: the copies, and any extended page after them.</summary>
    public int ReadableBytes { get; init; } = 768;

    /// <summary>The page of the OTP area that holds it, on an SPI part.</summary>
    public int? OtpPage { get; init; }
}
