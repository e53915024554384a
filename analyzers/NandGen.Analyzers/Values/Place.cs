using System.Collections.Concurrent;

namespace NandGen.Analyzers.Values;

/// <summary>Where the object at a place came from, which decides what other places it may also be at.</summary>
internal enum Origin
{
    /// <summary>A parameter, a field, an automatic property or an element at a constant index.</summary>
    Named,

    /// <summary>Made by <c>new</c>.</summary>
    Created,

    /// <summary>Returned by a method that the analyzer cannot see into.</summary>
    Returned,

    /// <summary>Any other source. It may be the same object as any that is shared.</summary>
    Murky,
}

/// <summary>
/// A variable, a condition, or the object that a variable held when the analysis began. Places are compared by reference.
/// </summary>
internal sealed class Place(Origin origin, bool isLocal = false, ISymbol[]? inputs = null, Place? parent = null, object? key = null)
{
    /// <summary>An object that cannot be named again, so that no state is kept for it.</summary>
    public static readonly Place Nameless = new(Origin.Murky);

    /// <summary>The value that the running method returns.</summary>
    public static readonly Place Result = new(Origin.Murky, isLocal: true);

    /// <summary>Stands for the delegates that call unseen code. Once one has escaped, any call may run that code.</summary>
    public static readonly Place Callbacks = new(Origin.Murky);

    private ConcurrentDictionary<object, Place>? _children;

    public Origin Origin { get; } = origin;

    /// <summary>Whether it belongs to one call of one method.</summary>
    public bool IsLocal { get; } = isLocal;

    /// <summary>The variables that, when assigned, make it mean something else.</summary>
    public ISymbol[] Inputs { get; } = inputs ?? [];

    public Place? Parent { get; } = parent;

    /// <summary>The member or index that leads to it from <see cref="Parent"/>.</summary>
    public object? Key { get; } = key;

    /// <summary>The routine whose expression gave the object, for a place that is not a variable's.</summary>
    public object? Maker { get; init; }

    /// <summary>Whether it is a variable that the code increments or decrements.</summary>
    public bool IsCounter { get; set; }

    /// <summary>The plain reference to it.</summary>
    public Reference Reference => field ??= new Reference(this);

    public Place Root => Parent?.Root ?? this;

    /// <summary>The same path below another root.</summary>
    public Place MovedBelow(Place root) => (Parent?.MovedBelow(root) ?? root).Child(Key ?? this, Origin);

    public Place Child(object key, Origin origin, ISymbol? input = null)
    {
        if (this == Nameless)
        {
            return this;
        }

        ConcurrentDictionary<object, Place> children = LazyInitializer.EnsureInitialized(ref _children)!;
        return children.TryGetValue(key, out Place? child)
            ? child
            : children.GetOrAdd(key, new Place(origin, isLocal: false, input is null ? Inputs : [.. Inputs, input], this, key));
    }

    public bool IsWithin(Place other) => this == other || (Parent?.IsWithin(other) ?? false);

    public bool DependsOn(ISymbol variable) => Inputs.Length > 0 && Inputs.Contains(variable, SymbolEqualityComparer.Default);
}
