namespace NandGen.Generator.Reading;

/// <summary>The user's half of a driver, as far as the generated half depends on it.</summary>
/// <param name="Namespace">Its namespace as C#, or empty.</param>
/// <param name="Containers">The declarations of the types around it, outermost first.</param>
/// <param name="Identifier">Its name as C#.</param>
/// <param name="Name">Its name with its type parameters.</param>
/// <param name="HintName">What the generated files' names begin with, which no other class's do in any letter case.</param>
/// <param name="IsAbstract">Whether it cannot be constructed.</param>
/// <param name="HasSummary">Whether the user documented it.</param>
/// <param name="Members">What the user declares in it.</param>
internal sealed record DriverClass(
    string Namespace,
    EquatableArray<string> Containers,
    string Identifier,
    string Name,
    string HintName,
    bool IsAbstract,
    bool HasSummary,
    EquatableArray<MemberKey> Members)
{
    /// <summary>Whether its runtime lets a collection expression live on the stack.</summary>
    public bool HasInlineArrays { get; init; }

    public bool Declares(string method, string parameters) => Members.Contains(new MemberKey(method, parameters));
}
