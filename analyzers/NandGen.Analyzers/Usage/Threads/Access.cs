namespace NandGen.Analyzers.Usage;

/// <summary>A call that must not run beside another on the same object.</summary>
/// <param name="Call">The call.</param>
/// <param name="Shared">The chip or stream that it needs, or the writes of a volume.</param>
/// <param name="Fault">Why it must not.</param>
/// <param name="TakesTurns">Whether it may run beside others that do so too, as a volume's calls may.</param>
/// <param name="Locks">The locks that it is made under.</param>
internal sealed record Access(Expr Call, Thing Shared, string Fault, bool TakesTurns, Thing[] Locks)
{
    public bool Collides(Access other) => Shared == other.Shared && !(TakesTurns && other.TakesTurns)
        && !Array.Exists(Locks, mine => Array.Exists(other.Locks, theirs => MayBeSame(mine, theirs)));

    // A lock that is handed in may be any other.
    private static bool MayBeSame(Thing first, Thing second) =>
        first == second || first.Key is IParameterSymbol || second.Key is IParameterSymbol;
}
