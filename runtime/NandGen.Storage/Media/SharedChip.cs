using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace NandGen.Storage.Media;

/// <summary>The right to write some blocks of a chip.</summary>
internal sealed class Claim(int firstBlock, int blocks)
{
    public int FirstBlock => firstBlock;

    public int End => firstBlock + blocks;

    /// <summary>Whether a later mount or format has taken some of the blocks.</summary>
    public bool IsTakenOver { get; set; }
}

/// <summary>What the volumes on one chip share in this process: a lock, and who may write where.</summary>
internal sealed class SharedChip
{
    private static readonly ConditionalWeakTable<object, SharedChip> OfObjects = [];
    private static readonly ConcurrentDictionary<object, SharedChip> OfNames = [];

    private readonly List<Claim> _claims = [];

    /// <summary>Held for every use of the chip, and of the claims.</summary>
    public object Gate { get; } = new();

    public static SharedChip Of(IPageDevice device)
    {
        // A driver or device is one object, and must be free to go. Any other identity, such as a path, is compared by value.
        object identity = device.Identity();
        return identity is INandChip or IPageDevice ? OfObjects.GetOrCreateValue(identity) : OfNames.GetOrAdd(identity, _ => new());
    }

    /// <summary>Claims a volume's blocks, and ends every claim that shares one of them.</summary>
    public Claim TakeOver(Medium medium)
    {
        var claim = new Claim(medium.FirstBlockOnChip, medium.Blocks);
        foreach (Claim other in _claims)
        {
            other.IsTakenOver = other.FirstBlock < claim.End && claim.FirstBlock < other.End;
        }

        _claims.RemoveAll(other => other.IsTakenOver);
        _claims.Add(claim);
        return claim;
    }
}
