using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Code;

/// <summary>An address that a call is given.</summary>
/// <param name="Parameter">The parameter that takes it, or takes its block.</param>
/// <param name="Page">Its terms.</param>
internal readonly record struct GivenAddress(IParameterSymbol Parameter, PageTerm Page)
{
    public bool IsSource { get; } = Parameter.Name.StartsWith("source", StringComparison.Ordinal);

    /// <summary>Whether the next parameter takes its page as a plain number.</summary>
    public bool HasPlainPage { get; init; }
}

/// <summary>Reads the addresses that an operation is given as terms, so that two can be compared although neither is a constant.</summary>
/// <param name="body">The code that holds the operation.</param>
/// <param name="names">Names variables and members.</param>
/// <param name="resolve">Looks through the temporaries of a flow graph.</param>
/// <param name="aliasOf">Gives a parameter's terms in its caller.</param>
internal sealed class PageTerms(Body body, Names names, Func<IOperation, IOperation> resolve, Func<ISymbol, PageTerm?> aliasOf)
{
    /// <summary>How many locals in a row are traced back to what they were set to.</summary>
    private const int MostTraced = 3;

    private Dictionary<IInvocationOperation, List<GivenAddress>>? _written;
    private int _traced;

    /// <summary>Reads a body's code as it stands in the source, with nothing known of its callers.</summary>
    public static PageTerms InSource(Body body) => new(body, new Names(body, () => body.This), static each => each, static _ => null);

    public static bool IsAddress(ITypeSymbol? type) => type is { Name: "PageAddress" or "BlockAddress" };

    /// <summary>Whether a parameter takes a block as a plain number.</summary>
    public static bool IsBlock(IParameterSymbol parameter) => parameter.Type.SpecialType == SpecialType.System_Int32
        && (parameter.Name is "block" or "first" or "second" or "last" || parameter.Name.EndsWith("Block", StringComparison.Ordinal));

    /// <summary>Whether a parameter takes a page of a block as a plain number.</summary>
    public static bool IsPage(IParameterSymbol parameter) => parameter.Type.SpecialType == SpecialType.System_Int32
        && parameter.Name is "page" or "firstPage" or "secondPage" or "sourcePage" or "targetPage";

    /// <summary>A call's addresses as they are written, in the order of its parameters.</summary>
    public List<GivenAddress> AddressesOf(IInvocationOperation call) =>
        (_written ??= []).TryGetValue(call, out List<GivenAddress>? known) ? known : _written[call] = Read(call);

    /// <summary>One of those on a path, where an argument's known value goes before its form.</summary>
    public PageTerm OnPath(GivenAddress address, IInvocationOperation call, Value?[] values)
    {
        int position = address.Parameter.Ordinal;
        (long? block, long? page) = values[position] switch
        {
            Address known => (known.Block, known.Page),
            Number known when address.Page.IsOtp => (null, known.Exact),
            var first => ((first as Number)?.Exact, address.HasPlainPage ? (values[position + 1] as Number)?.Exact : null),
        };
        return new PageTerm(Term.Of(block) ?? Steady(address.Page.Block, call), Term.Of(page) ?? Steady(address.Page.Page, call));
    }

    public Term? Number(IOperation? operation) => Strip(operation) switch
    {
        { ConstantValue: { HasValue: true, Value: int constant } } => new Term(null, constant),
        IIncrementOrDecrementOperation { IsPostfix: true } count => Number(count.Target),
        IBinaryOperation { OperatorMethod: null } sum when Number(sum.LeftOperand) is { } left && Number(sum.RightOperand) is { } right =>
            sum.OperatorKind switch
            {
                BinaryOperatorKind.Add when left.Variable is null || right.Variable is null =>
                    new Term(left.Variable ?? right.Variable, left.Offset + right.Offset),
                BinaryOperatorKind.Add => new Term(right.Variable!.Within(left.Variable!), left.Offset + right.Offset),
                BinaryOperatorKind.Subtract when right.Variable is null => left with { Offset = left.Offset - right.Offset },
                _ => null,
            },
        IPropertyReferenceOperation { Property: { Name: "Index", ContainingType.Name: "BlockAddress" } } index =>
            Address(index.Instance).Block,
        IPropertyReferenceOperation { Property: { Name: "Page", ContainingType.Name: "PageAddress" } } page => Address(page.Instance).Page,
        var other => Named(other).Block,
    };

    public PageTerm Address(IOperation? operation) => Strip(operation) switch
    {
        IObjectCreationOperation { Initializer: null } creation => new PageTerm(Part(creation, 0), Part(creation, 1)),
        IPropertyReferenceOperation { Property: { Name: "Block", ContainingType.Name: "PageAddress" } } block =>
            Address(block.Instance) with { Page = null },
        IPropertyReferenceOperation { Property: { Name: "FirstPage", ContainingType.Name: "BlockAddress" } } first =>
            Address(first.Instance) with { Page = Term.Of(0) },
        var other => Named(other),
    };

    /// <summary>The terms of a number or an address.</summary>
    public PageTerm Either(IOperation operation) =>
        IsAddress(operation.Type) ? Address(operation) : Twice(Number(operation));

    public Name? NameOf(IOperation? operation) => names.Of(Strip(operation));

    private static PageTerm Twice(Term? term) => new(term, term);

    private List<GivenAddress> Read(IInvocationOperation call)
    {
        var addresses = new List<GivenAddress>(1);
        ImmutableArray<IParameterSymbol> parameters = call.TargetMethod.Parameters;
        foreach (IParameterSymbol parameter in parameters)
        {
            IOperation? argument = call.ArgumentFor(parameter)?.Value;
            if (IsAddress(parameter.Type))
            {
                PageTerm form = Address(argument);
                addresses.Add(new GivenAddress(parameter, parameter.Type.Name == "BlockAddress" ? form with { Page = null } : form));
            }
            else if (IsBlock(parameter))
            {
                bool hasPage = parameter.Ordinal + 1 < parameters.Length && IsPage(parameters[parameter.Ordinal + 1]);
                Term? page = hasPage ? Number(call.ArgumentFor(parameters[parameter.Ordinal + 1])?.Value) : null;
                addresses.Add(new GivenAddress(parameter, new PageTerm(Number(argument), page)) { HasPlainPage = hasPage });
            }
            else if (parameter.Name == "otpPage")
            {
                addresses.Add(new GivenAddress(parameter, new PageTerm(PageTerm.OtpBlock, Number(argument))));
            }
        }

        return addresses;
    }

    /// <summary>A variable that the call itself changes has another value before the call than after it, and so names nothing.</summary>
    private Term? Steady(Term? term, IOperation call)
    {
        for (Name? name = term?.Variable; name is not null; name = name.Owner)
        {
            if (name.Key is ISymbol variable && body.IsWrittenIn(variable, call.Syntax))
            {
                return null;
            }
        }

        return term;
    }

    private Term? Part(IObjectCreationOperation creation, int ordinal) =>
        creation.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == ordinal) is { } part ? Either(part.Value).Block : null;

    private PageTerm Named(IOperation? operation)
    {
        if (operation is IParameterReferenceOperation { Parameter: var parameter } && aliasOf(parameter) is { } alias)
        {
            return alias;
        }

        if (names.Of(operation) is not { } name)
        {
            return default;
        }

        var own = new Term(name, 0);
        if (operation is not ILocalReferenceOperation local || _traced == MostTraced || body.InitializerOf(local.Local) is not { } value)
        {
            return Twice(own);
        }

        // A local that is set once stands for what it was set to, as far as that stays the same.
        _traced++;
        PageTerm source = Either(value);
        _traced--;
        SyntaxNode scope = value.Syntax.FirstAncestorOrSelf<BlockSyntax>() ?? value.Syntax.SyntaxTree.GetRoot();
        return new PageTerm(LastingOrOwn(source.Block), LastingOrOwn(source.Page));

        Term? LastingOrOwn(Term? term) => Lasts(term, scope) ? term : own;
    }

    private bool Lasts(Term? term, SyntaxNode scope) => term is { Variable: var name }
        && (name is null || (!name.IsShared && !name.Mentions(variable => body.IsWrittenIn(variable, scope))));

    private IOperation? Strip(IOperation? operation)
    {
        TooComplexException.ThrowIfStackIsLow();
        IOperation? resolved = operation is null ? null : resolve(operation);
        return resolved is IConversionOperation { IsImplicit: true, OperatorMethod: null } conversion
            ? Strip(conversion.Operand)
            : resolved;
    }
}
