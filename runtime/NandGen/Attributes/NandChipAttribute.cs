namespace NandGen;

/// <summary>Makes a partial class the driver of a part: a built-in one, one from a <c>*.nand.yaml</c> file, or one described here.</summary>
/// <param name="name">The part's name, in any letter case.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class NandChipAttribute(string name) : Attribute
{
    /// <summary>The part's name.</summary>
    public string Name { get; } = name;
}
