using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.FlowAnalysis;
using NandGen.Analyzers.Flow;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Code;

/// <summary>A piece of code with a flow graph of its own: a member's body, an initializer, a lambda or a local function.</summary>
internal sealed class Routine(Body body, IMethodSymbol? nestedSymbol)
{
    private Conditions? _conditions;
    private ConcurrentDictionary<IOperation, Place>? _objects;

    public Body Body { get; } = body;

    /// <summary>The lambda or local function that it is, if it is one.</summary>
    public IMethodSymbol? NestedSymbol { get; } = nestedSymbol;

    /// <summary>Whether its own code names a driver or a type nested in one.</summary>
    public bool MentionsDriver { get; set; }

    /// <summary>Whether its own code calls something unseen that may use a driver.</summary>
    public bool CallsUnseen { get; set; }

    /// <summary>The methods of this compilation that it calls or makes delegates of.</summary>
    public HashSet<IMethodSymbol> Callees { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>What it can do, through everything that it calls. Null until it is worked out.</summary>
    public Reach? Reach { get; set; }

    public ControlFlowGraph? Graph { get; set; }

    public Conditions Conditions => _conditions ?? Interlocked.CompareExchange(ref _conditions, new Conditions(this), null) ?? _conditions;

    /// <summary>The objects that its expressions make or fetch.</summary>
    public ConcurrentDictionary<IOperation, Place> Objects => LazyInitializer.EnsureInitialized(ref _objects)!;

    public bool HasMadeObjects => _objects is not null;

    /// <summary>Its effect when a caller enters it in a given world.</summary>
    public ConcurrentDictionary<World, Summary> Summaries => LazyInitializer.EnsureInitialized(ref field)!;

    /// <summary>What it does wrong whoever calls it. Null until it is analysed.</summary>
    public Summary? Alone { get; set; }
}

/// <summary>What a routine can do, through everything that it calls.</summary>
/// <param name="UsesDriver">Whether any of that code names a driver.</param>
/// <param name="CallsUnseen">Whether any of it calls something unseen that may use a driver.</param>
/// <param name="Depth">The length of its longest chain of calls.</param>
internal sealed record Reach(bool UsesDriver, bool CallsUnseen, int Depth)
{
    /// <summary>The longest chain of calls that is followed.</summary>
    public const int MostDepth = 12;

    /// <summary>The reach of code that is unseen, recursive or too deep to follow.</summary>
    public static readonly Reach Unseen = new(UsesDriver: false, CallsUnseen: true, MostDepth + 1);

    /// <summary>The reach of code that knows nothing of drivers.</summary>
    public static readonly Reach Harmless = new(UsesDriver: false, CallsUnseen: false, 0);
}
