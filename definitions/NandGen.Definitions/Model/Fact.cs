namespace NandGen.Definitions.Model;

/// <summary>How well a fact is known. The names are those of the runtime's <c>FactCertainty</c>.</summary>
public enum Certainty
{
    /// <summary>A datasheet, a trial or the user says so.</summary>
    Stated,

    /// <summary>The drivers that know the part agree.</summary>
    Agreed,

    /// <summary>No source says.</summary>
    Assumed,

    /// <summary>The sources disagree.</summary>
    Disputed,
}

/// <summary>How well one fact of a part is known, with what most sources have if that differs from the definition.</summary>
public sealed record Fact(string Name, Certainty Certainty, int? Majority, string Note);

/// <summary>The order codes with one ending, and the setting that they power up with.</summary>
public sealed record OrderCode(string Ending, Setting PowerUp);
