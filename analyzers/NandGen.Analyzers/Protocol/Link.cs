namespace NandGen.Analyzers.Protocol;

/// <summary>How a member of a library, or of a board, leads to a chip that is not its own.</summary>
/// <param name="ChipParameter">The parameter that takes the chip; -1 if it is the object that the member is called on.</param>
internal sealed record Link(int ChipParameter)
{
    /// <summary>Whether what it makes or returns leads to the chip's blocks.</summary>
    public bool IsView { get; init; }

    /// <summary>What gives the view's first block: a number, a parameter or a parameter's property. Null means block 0.</summary>
    public string? First { get; init; }

    /// <summary>What gives the view's count of blocks. Null means all the rest.</summary>
    public string? Count { get; init; }

    /// <summary>The parameter's property that keeps it from writing.</summary>
    public string? Unless { get; init; }

    /// <summary>The blocks of an operation that it runs on a fixed range.</summary>
    public int[] Blocks { get; init; } = [];

    /// <summary>The parameter that makes it erase marked blocks.</summary>
    public string? ErasesMarksIf { get; init; }

    /// <summary>How it leaves the new driver that it returns; null if it makes none.</summary>
    public (bool IsInitialized, bool IsLocked)? NewDriver { get; init; }
}
