namespace NandGen.Analyzers.Usage;

/// <summary>What one pass over some code tells. It leaves out the code of lambdas and local functions.</summary>
internal sealed class Outline
{
    public Outline(IOperation code, FactIndex facts)
    {
        foreach (IOperation each in code.Inside())
        {
            Jumps |= each is IBranchOperation { BranchKind: BranchKind.GoTo };
            Yields |= each.Kind == OperationKind.YieldReturn;
            if (each.Kind is OperationKind.Invocation or OperationKind.ObjectCreation or OperationKind.PropertyReference
                && each.Symbol() is { } member && facts.IsNearby(member))
            {
                Calls.Add(each);
            }
        }

        Calls.Sort((first, second) => first.Syntax.Span.End.CompareTo(second.Syntax.Span.End));
    }

    /// <summary>Its uses of the project's and the libraries' methods and properties, in the order in which they run.</summary>
    public List<IOperation> Calls { get; } = [];

    /// <summary>Whether it has a <c>goto</c>.</summary>
    public bool Jumps { get; }

    public bool Yields { get; }
}
