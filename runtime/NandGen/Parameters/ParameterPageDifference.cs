namespace NandGen;

/// <summary>A fact on which a chip's parameter page and a definition disagree.</summary>
/// <param name="Field">The name of the <see cref="ParameterPage"/> property.</param>
/// <param name="PageValue">What the chip says.</param>
/// <param name="DefinitionValue">What the definition says.</param>
/// <param name="IsGeometry">Whether it changes where data lies, which makes the definition unsafe to use on this chip.</param>
public sealed record ParameterPageDifference(string Field, string PageValue, string DefinitionValue, bool IsGeometry)
{
    /// <summary>Such as <c>PageBytes: the chip says 4096, the definition 2048</c>.</summary>
    /// <returns>The text.</returns>
    public override string ToString() => $"{Field}: the chip says {PageValue}, the definition {DefinitionValue}";
}
