namespace NandGen.Docs.Tests.Misuses;

/// <summary>A public type, the members of one name in it, or a page of the manual: something that the list may have to cover.</summary>
/// <param name="Name">Such as <c>NandVolume</c>, <c>NandVolume.Mount</c> or <c>docs/volume.md</c>.</param>
/// <param name="Clauses">The exceptions that it documents, and the words around each "must", "never" and "only".</param>
/// <param name="Overloads">The methods of this name. It is 0 for all else.</param>
/// <param name="IsType">Whether it is a type.</param>
internal sealed record Subject(string Name, IReadOnlyList<string> Clauses, int Overloads = 0, bool IsType = false)
{
    public bool NeedsEntry => IsType || Overloads > 0 || Clauses.Count > 0;
}
