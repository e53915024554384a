namespace NandGen;

/// <summary>Gives a partial class an <see cref="IPageDevice"/> for each partition of a board in a <c>*.board.yaml</c> file.</summary>
/// <param name="name">The board's name, in any letter case.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class NandBoardAttribute(string name) : Attribute
{
    /// <summary>The board's name, in any letter case.</summary>
    public string Name { get; } = name;
}
