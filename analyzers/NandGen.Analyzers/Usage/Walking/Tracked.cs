namespace NandGen.Analyzers.Usage;

/// <summary>An object that one walk follows. What is noted here holds for the whole walk; <see cref="PathState"/> has the rest.</summary>
/// <param name="type">Its type.</param>
/// <param name="parent">What it works through.</param>
internal sealed class Tracked(ITypeSymbol? type, Tracked? parent)
{
    public ITypeSymbol? Type => type;

    public Tracked? Parent => parent;

    public Tracked[] AndParents => field ??= [this, .. parent?.AndParents ?? []];

    /// <summary>The library's call that gave it, if that can be seen.</summary>
    public Site? View { get; init; }

    /// <summary>The code of this walk that made it.</summary>
    public Expr? Made { get; init; }

    /// <summary>Whether it is a writer or the like, which keeps what it is given until it is flushed.</summary>
    public bool Buffers { get; set; }

    /// <summary>Whether disposing of it disposes of its parent, as a writer does with its stream.</summary>
    public bool ClosesParent { get; init; }

    /// <summary>Whether code out of sight has it, and may do what it still needs.</summary>
    public bool HasEscaped { get; set; }

    /// <summary>Whether some path commits it, or ends it on purpose.</summary>
    public bool IsSettled { get; set; }

    /// <summary>Whether some path disposes of it.</summary>
    public bool IsDisposed { get; set; }

    /// <summary>The writes through it that the walk has met.</summary>
    public List<Expr> Writes => field ??= [];

    /// <summary>The number of the writes that had been met when it was last flushed, on any path.</summary>
    public int FlushedWrites { get; set; }

    /// <summary>Whether it is declared with <c>using</c>.</summary>
    public bool IsScoped => Made?.Code.Local() is { IsUsing: true };

    public string Name => Made?.Code.Local()?.Name ?? $"the {type?.Name ?? "function"}";

    public bool Has(string word) => View?.Has(word) == true;

    public void Flush() => Array.ForEach(AndParents, each => each.FlushedWrites = each.Writes.Count);

    /// <summary>Whether it stands for one write of a transaction.</summary>
    public bool IsWriteOf(Tracked transaction) => type is null && parent == transaction;
}
