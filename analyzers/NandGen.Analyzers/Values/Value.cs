using NandGen.Analyzers.Protocol;

namespace NandGen.Analyzers.Values;

/// <summary>What is known of an expression's value on one path. Null stands for a value of which nothing is known.</summary>
internal abstract record Value
{
    /// <summary>An unknown value that may depend on the path taken, so that either outcome of a test of it may be impossible.</summary>
    public static readonly Value Tangled = new Marker(nameof(Tangled));

    /// <summary>The task of an async helper that has not finished.</summary>
    public static readonly Value Pending = new Marker(nameof(Pending));

    /// <summary>A value that covers both. With <paramref name="widen"/>, repeating it soon reaches a fixed point.</summary>
    public static Value? Join(Value? old, Value? added, bool widen) => (old, added) switch
    {
        _ when Equals(old, added) => old,
        _ when Equals(old, Tangled) || Equals(added, Tangled) => Tangled,
        (Number a, Number b) => a.Join(b, widen),
        (Address a, Address b) => Address.Join(a, b),
        (Reply a, Reply b) when a.Chip == b.Chip => a.Join(b),
        _ => null,
    };

    private sealed record Marker(string Name) : Value;
}

/// <summary>A driver, or an object that can lead to one.</summary>
internal sealed record Reference(Place Target) : Value
{
    /// <summary>The driver that it is known to lead to, where its type does not say.</summary>
    public Driver? Part { get; init; }

    /// <summary>The blocks that it leads to, if it is a view of the target, such as a slice, and not the target itself.</summary>
    public Window? Window { get; init; }
}

/// <summary>Some blocks of a chip.</summary>
/// <param name="First">The first, if that is known.</param>
/// <param name="Count">How many, if that is known.</param>
internal sealed record Window(long? First, long? Count)
{
    /// <summary>The count of a window that runs to the chip's end.</summary>
    public const long Rest = int.MaxValue;

    public static readonly Window Whole = new(0, Rest);
}

/// <summary>A helper's parameter, as its caller names it.</summary>
/// <param name="Terms">The caller's terms. A number has the same one as its block and as its page.</param>
/// <param name="Known">What else is known of it.</param>
internal sealed record Alias(PageTerm Terms, Value? Known) : Value;

/// <summary>An array or span of known length.</summary>
internal sealed record Sized(long Length) : Value;

/// <summary>A block or page address, as far as its parts are known. A block address has no page.</summary>
internal sealed record Address(long? Block, long? Page) : Value
{
    public static Address? Join(Address? a, Address? b) =>
        a is null || b is null ? null : new Address(a.Block == b.Block ? a.Block : null, a.Page == b.Page ? a.Page : null);
}

/// <summary>A reply, such as a status, that was read from a chip.</summary>
/// <param name="Driver">The chip's protocol.</param>
/// <param name="Type">The reply's type.</param>
/// <param name="Chip">The driver that it was read from.</param>
/// <param name="State">The state in which it was read.</param>
/// <param name="True">The proving properties that are true on this path, as bits in the order of the type's reply properties.</param>
/// <param name="False">Those that are false.</param>
internal sealed record Reply(Driver Driver, ITypeSymbol Type, Place Chip, ulong State, ulong True, ulong False) : Value
{
    /// <summary>The state on one path where the chip did not give the hoped-for answer. It outlives a join with the others.</summary>
    public ulong? Earliest { get; init; }

    public Reply Join(Reply other) => this with
    {
        State = State | other.State,
        True = True & other.True,
        False = False & other.False,
        Earliest = other.False > False ? other.Earliest : Earliest ?? other.Earliest,
    };
}
