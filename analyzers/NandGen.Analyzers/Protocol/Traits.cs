namespace NandGen.Analyzers.Protocol;

/// <summary>What a driver says of its part besides its protocol. An older driver, or an interface, says nothing.</summary>
internal sealed class Traits
{
    private readonly Dictionary<string, int[]> _stated = [];

    /// <summary>Whether the chip adds its parity even to a raw program.</summary>
    public bool AlwaysAddsParity => _stated.ContainsKey("alwaysAddsParity");

    /// <summary>Whether each block has a lock of its own, which can take the place of the ranges.</summary>
    public bool HasBlockLocks => BlockLocksStartOff || _stated.ContainsKey("blockLocks");

    /// <summary>Whether those locks are off until the program sets a register.</summary>
    public bool BlockLocksStartOff => _stated.ContainsKey("blockLocksStartOff");

    public int? ProgramsPerPage => Number("programsPerPage");

    /// <summary>The spare bytes that on-die ECC leaves to the program.</summary>
    public int? FreeBytes => Number("freeBytes");

    /// <summary>The spare bytes that on-die ECC covers.</summary>
    public int? ProtectedBytes => Number("protectedBytes");

    /// <summary>The ranges that the lock register can choose; none if the part has no such register.</summary>
    public IEnumerable<(int First, int Last)> LockRanges => _stated.TryGetValue("lockRanges", out int[]? pairs)
        ? Enumerable.Range(0, pairs.Length / 2).Select(i => (pairs[2 * i], pairs[2 * i] + pairs[(2 * i) + 1] - 1))
        : [];

    public void Add(string name, int[] numbers) => _stated[name] = numbers;

    private int? Number(string name) => _stated.TryGetValue(name, out int[]? numbers) && numbers is [var only] ? only : null;
}
