namespace NandGen.Description;

/// <summary>The correction that a chip needs, and how it reports on its own ECC if it has one.</summary>
/// <param name="Strength">The flips that must be correctable in a step; 0 if the definition states no need.</param>
/// <param name="StepBytes">The bytes that <paramref name="Strength"/> is stated for.</param>
public sealed record EccInfo(int Strength, int StepBytes)
{
    /// <summary>Whether the chip corrects its own pages.</summary>
    public bool IsOnDie { get; init; }

    /// <summary>The register value that switches on-die ECC on. The other values of its bits switch it off.</summary>
    public RegisterSetting? Switch { get; init; }

    /// <summary>Whether on-die ECC cannot be switched off, so that the raw operations leave it on.</summary>
    public bool IsAlwaysOn => IsOnDie && Switch is null;

    /// <summary>The spare bytes at the end of the page that cannot be reached while on-die ECC is on.</summary>
    public int HiddenSpareBytes { get; init; }

    /// <summary>The name of the built-in layout that can correct a raw dump of the chip's on-die ECC, if its code is known.</summary>
    public string? OnDieLayout { get; init; }

    /// <summary>What the status byte says after a read with on-die ECC.</summary>
    public EccStatusTable? Status { get; init; }

    /// <summary>What the second read says, where <see cref="Status"/> gives <see cref="EccOutcome.SeeDetail"/>.</summary>
    public EccStatusTable? Detail { get; init; }

    /// <summary>Another such read that the chip answers, and that the driver does not use.</summary>
    public EccStatusTable? OtherDetail { get; init; }

    /// <summary>The register bits that hold each step's number of flips after a read, with their value for a step that failed.</summary>
    public IReadOnlyList<RegisterSetting> SectorFlips { get; init; } = [];
}

/// <summary>An on-die ECC status field and the meaning of each of its values.</summary>
/// <param name="Mask">The field's bits, which are adjacent.</param>
/// <param name="Codes">One meaning for each value of the field, from zero up.</param>
public sealed record EccStatusTable(byte Mask, IReadOnlyList<EccStatusCode> Codes)
{
    /// <summary>The address of the feature register that holds the field, if a register other than status does.</summary>
    public byte? Register { get; init; }

    /// <summary>The name of the command that reads the field, if it has one of its own.</summary>
    public string? Command { get; init; }
}
