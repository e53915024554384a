using System.ComponentModel;

namespace NandGen.CompilerServices;

// A member's chip is its first parameter of a device's type, or else the object that it is called on.

/// <summary>
/// Marks an interface that leads to the pages of a chip. Its members that are named as a driver's operations are checked like those.
/// </summary>
[AttributeUsage(AttributeTargets.Interface)]
internal sealed class DeviceAttribute : Attribute
{
    /// <summary>The property whose <c>Blocks</c>, <c>PagesPerBlock</c> and <c>PageBytes</c> are the device's.</summary>
    public string? Sizes { get; set; }
}

/// <summary>Says that a method does to its chip what one of a driver's operations does, with arguments of the same names.</summary>
/// <param name="operation">The operation's name.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Method)]
public sealed class ActsAsAttribute(string operation) : Attribute
{
    /// <summary>The <c>first</c> block, for a method that has no such parameter.</summary>
    public int First { get; set; }

    /// <summary>The <c>last</c> block, for a method that has no such parameter.</summary>
    public int Last { get; set; }
}

/// <summary>Says that what a member makes or returns leads to some or all of the blocks of the member's chip.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Constructor | AttributeTargets.Property)]
public sealed class ViewAttribute : Attribute
{
    /// <summary>
    /// The first block: a number, a parameter, a parameter's property such as <c>options.FirstBlock</c>, or <c>?</c>. By default it is 0.
    /// </summary>
    public string? First { get; set; }

    /// <summary>The count of blocks, given in the same way. By default the view runs to the last block.</summary>
    public string? Count { get; set; }
}

/// <summary>Says that a member sends commands to its chip, which must therefore be initialized.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class UsesChipAttribute : Attribute
{
    /// <summary>Whether it programs or erases, so that the blocks must be unlocked too.</summary>
    public bool Writes { get; set; }

    /// <summary>A parameter's property, such as <c>options.IsReadOnly</c>, that keeps it from writing.</summary>
    public string? Unless { get; set; }

    /// <summary>A parameter that makes it erase the blocks that are marked bad.</summary>
    public string? ErasesMarksIf { get; set; }
}

/// <summary>Says that a method returns a new driver.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class NewDriverAttribute : Attribute
{
    /// <summary>Whether it has initialized the driver.</summary>
    public bool IsInitialized { get; set; }

    /// <summary>Whether the driver is for a bus whose parts nearly all power up locked.</summary>
    public bool StartsLocked { get; set; }
}
