namespace NandGen.Dumps;

/// <summary>A dump's data proves no layout, so it cannot be decoded.</summary>
/// <param name="name">The dump's name.</param>
/// <param name="detection">What was found.</param>
public sealed class LayoutNotFoundException(string name, LayoutDetection detection)
    : IOException($"{name}: no layout found. {string.Join(' ', detection.Evidence)}")
{
    /// <summary>Why there is no layout, and the page's sizes if the content shows them.</summary>
    public LayoutDetection Detection { get; } = detection;
}
