namespace NandGen.Driving.Contracts;

/// <summary>New values for some variables: all the flags of those variables, and the flags that are set in their place.</summary>
internal readonly record struct Change(ulong Variables, ulong Values)
{
    public bool IsEmpty => Variables == 0;

    public ulong AppliedTo(ulong state) => (state & ~Variables) | Values;

    public Change Then(Change later) => new(Variables | later.Variables, later.AppliedTo(Values));
}
