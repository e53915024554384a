using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>What one pass over some code tells. It leaves out the code of lambdas and local functions.</summary>
internal sealed class Outline
{
    private readonly FactIndex _facts;

    public Outline(IOperation code, FactIndex facts)
    {
        _facts = facts;
        Take(code);
    }

    /// <summary>Its uses of the project's and the libraries' methods and properties, in the order in which they run.</summary>
    public List<IOperation> Calls { get; } = [];

    /// <summary>Whether it has a <c>goto</c>.</summary>
    public bool Jumps { get; private set; }

    public bool Yields { get; private set; }

    private void Take(IOperation code)
    {
        TooComplexException.ThrowIfStackIsLow();
        foreach (IOperation child in code.ChildOperations)
        {
            if (!child.IsFunction())
            {
                Take(child);
            }
        }

        Jumps |= code is IBranchOperation { BranchKind: BranchKind.GoTo };
        Yields |= code.Kind == OperationKind.YieldReturn;
        if (code.Kind is OperationKind.Invocation or OperationKind.ObjectCreation or OperationKind.PropertyReference
            && code.Symbol() is { } member && _facts.IsNearby(member))
        {
            Calls.Add(code);
        }
    }
}
