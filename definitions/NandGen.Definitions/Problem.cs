using NandGen.Definitions.Model;

namespace NandGen.Definitions;

/// <summary>A stretch of a file. Lines and columns count from 1, and the end lies just past the last character.</summary>
public sealed record SourcePlace(string File, int Line, int Column, int EndLine, int EndColumn);

/// <summary>What is wrong with a definition.</summary>
public enum ProblemKind
{
    /// <summary>The file is not YAML.</summary>
    Syntax,

    /// <summary>A key, or a name that a value refers to, does not exist.</summary>
    UnknownKey,

    /// <summary>A value is malformed or out of range.</summary>
    BadValue,

    /// <summary>Something needed is not given.</summary>
    Missing,

    /// <summary>Something is given twice.</summary>
    Duplicate,

    /// <summary>A name is not that of a part or base.</summary>
    UnknownPart,

    /// <summary>Values contradict each other.</summary>
    Conflict,

    /// <summary>The input is too large or too deep.</summary>
    Limit,

    /// <summary>The file is written for a later release.</summary>
    NewerFormat,

    /// <summary>The host's code is weaker than the chip needs. This is a warning.</summary>
    WeakEcc,

    /// <summary>The chip needs scrambled data, and its layout has no scrambler. This is a warning.</summary>
    Unscrambled,

    /// <summary>A part with small pages has the marker and parity of a large one. This is a warning.</summary>
    LargePageSpare,

    /// <summary>A layout's defaults differ from those of its controller's driver. This is a warning.</summary>
    OutdatedLayout,
}

/// <summary>A fault in a definition, at the place that must change.</summary>
public sealed record Problem(ProblemKind Kind, string Message, SourcePlace Place)
{
    /// <summary>Whether it keeps the part from being used.</summary>
    public bool IsError => Forbids(Kind);

    internal static bool Forbids(ProblemKind kind) =>
        kind is not (ProblemKind.WeakEcc or ProblemKind.Unscrambled or ProblemKind.LargePageSpare or ProblemKind.OutdatedLayout);
}

/// <summary>A part, or null if any of the problems is an error.</summary>
public sealed record Resolution(Chip? Chip, EquatableArray<Problem> Problems);
