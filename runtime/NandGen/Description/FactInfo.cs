namespace NandGen.Description;

/// <summary>How well a fact is known.</summary>
public enum FactCertainty
{
    /// <summary>A datasheet, a trial or the definition's user says so. A host that breaks it is in error.</summary>
    Stated,

    /// <summary>The drivers that know the part agree. A host that breaks it is in error.</summary>
    Agreed,

    /// <summary>No source says, and the definition has a careful guess. The simulator only warns.</summary>
    Assumed,

    /// <summary>The sources disagree, and the definition has the careful reading. The simulator only warns.</summary>
    Disputed,
}

/// <summary>How well one fact of a part is known. The driver does not heed it: it always keeps to the definition.</summary>
/// <param name="Name">Its key under <c>facts</c>, such as <c>planes</c>, <c>Configuration.powerUp</c>, <c>EBh</c> or a rule's name.</param>
/// <param name="Certainty">How well it is known.</param>
public sealed record FactInfo(string Name, FactCertainty Certainty)
{
    /// <summary>
    /// What most sources have, by which the simulator acts: a number of planes, a mask of lock bits, a register's value, nanoseconds,
    /// or 0 for no quad-enable bit. It is <see langword="null"/> if nothing is likelier than what the definition says.
    /// </summary>
    public int? Majority { get; init; }

    /// <summary>Who says what, as a clause; or empty.</summary>
    public string Note { get; init; } = "";
}

/// <summary>How the chips whose order codes have one ending power up.</summary>
/// <param name="Ending">The last letters of the order code, in upper case.</param>
/// <param name="PowerUp">The register bits that they power up with.</param>
public sealed record OrderCodeInfo(string Ending, RegisterSetting PowerUp);
