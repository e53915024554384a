using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.FlowAnalysis;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Code;

/// <summary>A piece of code with a flow graph of its own: a member's body, an initializer, a lambda or a local function.</summary>
internal sealed class Routine(Body body, IOperation code, IMethodSymbol? nestedSymbol)
{
    private Conditions? _conditions;
    private ConcurrentDictionary<IOperation, Place>? _objects;

    public Body Body { get; } = body;

    public IOperation Code { get; } = code;

    /// <summary>The lambda or local function that it is, if it is one.</summary>
    public IMethodSymbol? NestedSymbol { get; } = nestedSymbol;

    /// <summary>Whether its own code names a driver or a type nested in one.</summary>
    public bool MentionsDriver { get; set; }

    /// <summary>Whether its own code calls an operation that programs or erases.</summary>
    public bool WritesPages { get; set; }

    /// <summary>Whether its own code names a static member that leads to a driver.</summary>
    public bool UsesStatics { get; set; }

    /// <summary>Whether its own code uses a property of a driver or of a type nested in one, such as a status bit.</summary>
    public bool ReadsDriver { get; set; }

    public bool IsIterator { get; set; }

    /// <summary>Whether its own code calls something unseen that may use a driver.</summary>
    public bool CallsUnseen { get; set; }

    /// <summary>
    /// The methods of this compilation that it calls or makes delegates of. An abstract one is of an interface that is closed to others.
    /// </summary>
    public HashSet<IMethodSymbol> Callees { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>Its calls of a driver, a device or an address's constructor.</summary>
    public List<IOperation> DriverCalls { get; } = [];

    /// <summary>Its calls of a library or a board that lead to a chip.</summary>
    public List<IOperation> LinkCalls { get; } = [];

    /// <summary>What it can do, through everything that it calls. Null until it is worked out.</summary>
    public Reach? Reach { get; set; }

    /// <summary>The fields and properties that it assigns, through everything that it calls. Null until they are worked out.</summary>
    public HashSet<ISymbol>? MembersWritten { get; set; }

    public ControlFlowGraph? Graph { get; set; }

    public Conditions Conditions => _conditions ?? Interlocked.CompareExchange(ref _conditions, new Conditions(this), null) ?? _conditions;

    /// <summary>The objects that its expressions make or fetch.</summary>
    public ConcurrentDictionary<IOperation, Place> Objects => LazyInitializer.EnsureInitialized(ref _objects)!;

    /// <summary>For each region of its graph, the <c>try</c> statements around it that matter.</summary>
    public ConcurrentDictionary<ControlFlowRegion, ControlFlowRegion[]> Tries => field ??= new(1, 8);

    public bool HasMadeObjects => _objects is not null;
}
