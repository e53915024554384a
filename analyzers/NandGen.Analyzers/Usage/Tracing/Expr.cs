using System.Collections.Immutable;

namespace NandGen.Analyzers.Usage;

/// <summary>An expression, and the way by which its code was reached.</summary>
internal sealed record Expr(IOperation Code, Frame? Frame)
{
    public Expr At(IOperation code) => new(code, Frame);

    // An object's first hash code is slow to make, and most operations are asked only once.
    public override int GetHashCode() => (Code.Syntax.Span.End * 31) + (int)Code.Kind + (1009 * (Frame?.GetHashCode() ?? 0));
}

/// <summary>A way into code of the project: a call of a helper, or a member of some other object.</summary>
/// <param name="Self">What <c>this</c> is there; null if it is the object whose code is being checked.</param>
/// <param name="Call">The call, if there is one.</param>
/// <param name="Method">What it calls.</param>
internal sealed record Frame(Expr? Self, Expr? Call = null, IMethodSymbol? Method = null)
{
    /// <summary>How many helpers are followed into each other.</summary>
    public const int MostDepth = 4;

    public Frame? Caller => Call?.Frame;

    public int Depth { get; } = 1 + Math.Max(Call?.Frame?.Depth ?? 0, Self?.Frame?.Depth ?? 0);

    /// <summary>The calls that led here, innermost first.</summary>
    public IEnumerable<Expr> Calls()
    {
        for (Expr? call = Call; call is not null; call = call.Frame?.Call)
        {
            yield return call;
        }
    }
}

/// <summary>Which object an expression means. Two that are equal are the same object; two that differ may be.</summary>
/// <param name="Key">Its variable, the code that makes it, or its type as a service.</param>
/// <param name="Within">The object or the call that the key belongs to.</param>
internal sealed record Thing(object Key, Thing? Within = null);

/// <summary>A use of a member of a library.</summary>
/// <param name="Use">The call, the creation or the reference to a property.</param>
/// <param name="Member">What is used.</param>
/// <param name="Facts">What the member states.</param>
internal sealed record Site(Expr Use, ISymbol Member, Facts Facts)
{
    public IOperation Code => Use.Code;

    public ImmutableArray<IArgumentOperation> Arguments => Code.Arguments();

    public string Name => Member switch
    {
        IMethodSymbol { MethodKind: MethodKind.Constructor } => $"new {Member.ContainingType.Name}",
        IMethodSymbol { IsStatic: true, IsExtensionMethod: false } => $"{Member.ContainingType.Name}.{Member.Name}",
        _ => Member.Name,
    };

    /// <summary>What it works on: the receiver or, if there is none, the first argument.</summary>
    public Expr? Subject => (Code.Receiver() ?? Code.Argument(0)) is { } subject ? Use.At(subject) : null;

    /// <summary>This use, and then the calls that lead to it.</summary>
    public IEnumerable<IOperation> Calls() => (Use.Frame?.Calls().Select(call => call.Code) ?? []).Prepend(Code);

    public bool Has(string word) => Facts.Has(word);
}
