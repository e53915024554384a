using System.ComponentModel;

namespace NandGen.CompilerServices;

/// <summary>Marks the constructor of an address type. Its parameters are the block and, for a page address, the page.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Constructor)]
public sealed class AddressAttribute : Attribute;

/// <summary>Limits a number or an enum value that is passed as an argument or set in an initializer.</summary>
/// <param name="rule">The rule's name, declared on the enclosing driver.</param>
/// <param name="min">The least value.</param>
/// <param name="max">The greatest value.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Property, AllowMultiple = true)]
public sealed class LimitsAttribute(string rule, int min, int max) : Attribute
{
    /// <summary>What the value must be a multiple of.</summary>
    public int MultipleOf { get; set; } = 1;

    /// <summary>The condition on the state under which the limit holds.</summary>
    public string? When { get; set; }
}

/// <summary>Limits the length of a span argument.</summary>
/// <param name="rule">The rule's name.</param>
/// <param name="min">The least length.</param>
/// <param name="max">The greatest length, or the greatest end where <see cref="From"/> is given.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Parameter, AllowMultiple = true)]
public sealed class LengthAttribute(string rule, int min, int max) : Attribute
{
    /// <summary>What the length must be a multiple of.</summary>
    public int MultipleOf { get; set; } = 1;

    /// <summary>
    /// The parameter that gives the span's offset; or <c>@column</c> for the chip's column, which then moves on by the length.
    /// </summary>
    public string? From { get; set; }

    /// <summary>The condition on the state under which the limit holds.</summary>
    public string? When { get; set; }
}

/// <summary>Relates an address argument to an earlier address. On a method, it tests the previous address alone.</summary>
/// <param name="rule">The rule's name.</param>
/// <param name="relation">
/// What must hold: <c>sameBlock</c>, <c>samePage</c>, <c>samePageParity</c>, <c>sameBlockParity</c>, <c>samePlane</c>,
/// <c>otherPlane</c>, <c>sameDie</c>, <c>notBefore</c>, or on a method <c>notLastPage</c>.
/// </param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Method, AllowMultiple = true)]
public sealed class RelatesAttribute(string rule, string relation) : Attribute
{
    /// <summary>The other parameter to compare with, in place of the previous address.</summary>
    public string? To { get; set; }

    /// <summary>The condition on the state under which the relation must hold.</summary>
    public string? When { get; set; }
}
