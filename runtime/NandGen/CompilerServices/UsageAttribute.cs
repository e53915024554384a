using System.ComponentModel;

namespace NandGen.CompilerServices;

/// <summary>Tells the analyzer how a type, member or parameter of a library is to be used.</summary>
/// <param name="facts">Words with spaces between them, such as <c>writes until=Flush</c>. Unknown ones are skipped.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(
    AttributeTargets.Class | AttributeTargets.Interface | AttributeTargets.Constructor | AttributeTargets.Method
    | AttributeTargets.Property | AttributeTargets.Event | AttributeTargets.Parameter)]
public sealed class UsageAttribute(string facts) : Attribute;
