using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>Follows a value back to where it is made: through variables that have one value, records, helpers and services.</summary>
internal sealed class Tracer(FactIndex facts, SourceCode source, Services services)
{
    /// <summary>How many <c>with</c> expressions are followed. A record may be defined as a copy of itself.</summary>
    private const int MostCopies = 8;

    private readonly Dictionary<Expr, Expr> _origins = [];
    private readonly Dictionary<Expr, Site[]> _views = [];

    /// <summary>The values that a function returns.</summary>
    public static IEnumerable<IOperation?> ResultsOf(IOperation function) => function.Inside().OfType<IReturnOperation>()
        .Select(each => each.Kind == OperationKind.Return ? each.ReturnedValue : null);

    /// <summary>The expression that makes a value, or the last one to which it can be followed.</summary>
    public Expr Origin(Expr value)
    {
        if (_origins.TryGetValue(value, out Expr? known))
        {
            return known;
        }

        TooComplexException.ThrowIfStackIsLow();

        // A value that is defined by itself ends here.
        _origins[value] = value;
        return _origins[value] = Step(value) is { } earlier ? Origin(earlier) : value;
    }

    public object? Constant(Expr? value) => value is null ? null : Origin(value).Code.ConstantValue.Value;

    /// <summary>The use of a library that an expression is, if it is one.</summary>
    public Site? SiteAt(Expr use) =>
        use.Code is IInvocationOperation or IObjectCreationOperation or IPropertyReferenceOperation
        && use.Code.Symbol() is { } member && facts.Covers(member)
            ? new Site(use, member, facts.Of(member))
            : null;

    /// <summary>The call that makes a value a view of something else.</summary>
    public Site? ViewOf(Expr? value) => value is not null && SiteAt(Origin(value)) is { } site && site.Has(Word.View) ? site : null;

    /// <summary>The calls by which a value is a view of something that is a view in turn, and so on.</summary>
    public Site[] ViewsOf(Expr? value)
    {
        if (value is null)
        {
            return [];
        }

        value = Origin(value);
        if (!_views.TryGetValue(value, out Site[]? views))
        {
            // A view of itself ends here.
            TooComplexException.ThrowIfStackIsLow();
            _views[value] = [];
            _views[value] = views = ViewOf(value) is { } view ? [view, .. ViewsOf(view.Subject)] : [];
        }

        return views;
    }

    /// <summary>The way into a helper, unless its code cannot be seen or lies too deep.</summary>
    public Frame? Enter(Expr call)
    {
        ISymbol? member = call.Code.Symbol();
        IMethodSymbol? method = member as IMethodSymbol ?? (member as IPropertySymbol)?.GetMethod;
        if (method is null || call.Frame?.Depth >= Frame.MostDepth || facts.Covers(member) || source.BodyOf(method) is null
            || call.Frame?.Calls().Any(earlier => member.Is(earlier.Code.Symbol())) == true)
        {
            return null;
        }

        return new Frame(method.MethodKind == MethodKind.LocalFunction ? call.Frame?.Self : OwnerOf(call), call, method);
    }

    /// <summary>What an object is given for a property where it is made.</summary>
    /// <param name="owner">The object.</param>
    /// <param name="member">The property or field.</param>
    /// <param name="isLeftOut">Whether it is seen to be given nothing.</param>
    public Expr? Initial(Expr owner, ISymbol member, out bool isLeftOut)
    {
        isLeftOut = false;
        owner = Origin(owner);
        for (int copies = 0; copies < MostCopies && owner.Code is IWithOperation copy; copies++)
        {
            if (ValueIn(copy.Initializer, member) is { } changed)
            {
                return owner.At(changed);
            }

            owner = Origin(owner.At(copy.Operand));
        }

        IOperation? value = owner.Code is IObjectCreationOperation creation
            ? ValueIn(creation.Initializer, member) ?? Positional(creation, member)
            : null;
        isLeftOut = value is null && owner.Code is IObjectCreationOperation or { ConstantValue: { HasValue: true, Value: null } };
        return value is null ? null : owner.At(value);
    }

    /// <summary>The object whose member is used; null for a static member, and for the object whose code is being checked.</summary>
    public Expr? OwnerOf(Expr use)
    {
        Expr? owner = use.Code.Receiver() is { } instance ? Origin(use.At(instance)) : null;
        return owner?.Code is IInstanceReferenceOperation ? null : owner;
    }

    private static IOperation? ValueIn(IObjectOrCollectionInitializerOperation? initializer, ISymbol member) =>
        initializer?.Initializers.OfType<ISimpleAssignmentOperation>().FirstOrDefault(each => member.Is(each.Target.Symbol()))?.Value;

    /// <summary>Whether a value is a null that cannot be used. For options, a null means the defaults.</summary>
    private static bool IsNothing(IOperation? value) =>
        value is { ConstantValue: { HasValue: true, Value: null }, Type: null or { IsValueType: false, IsRecord: false } };

    /// <summary>The frame in which a variable lives, which for a captured one is that of a caller.</summary>
    private static Frame? HomeOf(ISymbol variable, Frame? frame)
    {
        while (frame?.Method is { MethodKind: MethodKind.LocalFunction } function && !IsWithin(variable, function))
        {
            frame = frame.Caller;
        }

        return frame;
    }

    private static bool IsWithin(ISymbol? symbol, ISymbol function) =>
        symbol is not null && (symbol.Is(function) || IsWithin(symbol.ContainingSymbol, function));

    private Expr? Step(Expr value)
    {
        if (value.Code.ConstantValue.HasValue)
        {
            return null;
        }

        if (value.Code.Inner() is { } inner)
        {
            return value.At(inner);
        }

        return value.Code switch
        {
            ISimpleAssignmentOperation or ICoalesceAssignmentOperation => value.At(((IAssignmentOperation)value.Code).Value),
            IInstanceReferenceOperation => value.Frame?.Self,
            ILocalReferenceOperation { Local: var local } =>
                local.IsRef ? null : Only(source.ValuesOf(local), HomeOf(local, value.Frame)),
            IParameterReferenceOperation { Parameter: var parameter } => Provided(value) ?? Argument(value, parameter),
            IFieldReferenceOperation or IPropertyReferenceOperation => Member(value, value.Code.Symbol()!),
            IInvocationOperation => Provided(value) ?? Result(value),
            _ => null,
        };
    }

    private Expr? Argument(Expr use, IParameterSymbol parameter)
    {
        Expr? call = use.Frame?.Calls().FirstOrDefault(each => parameter.ContainingSymbol.Is(each.Code.Symbol()));
        if (call is null && use.Frame?.Self is { } self && parameter.ContainingSymbol.Is(self.Code.Symbol()))
        {
            call = self;
        }

        return call?.Code.Argument(parameter.Ordinal) is { } argument && source.WritesOf(parameter).Length == 0
            ? call.At(argument)
            : null;
    }

    private Expr? Provided(Expr request)
    {
        if (services.TypeOf(request) is not { } type)
        {
            return null;
        }

        Expr place = request;
        while ((place.Frame?.Call ?? place.Frame?.Self) is { } outer)
        {
            place = outer;
        }

        if (services.Of(type, place.Code) is not [var only] || Services.IsShortLived(only.TargetMethod)
            || Services.ProviderIn(only) is not { } provider)
        {
            return null;
        }

        Expr given = Origin(place.At(provider));
        return given.Code is IAnonymousFunctionOperation factory ? Only(ResultsOf(factory), given.Frame) : given;
    }

    private Expr? Result(Expr call) => Enter(call) is { } frame ? Only(ResultsOf(source.BodyOf(frame.Method)!), frame) : null;

    private Expr? Member(Expr use, ISymbol member)
    {
        if (facts.Of(member).Has(Word.View))
        {
            return null;
        }

        if (member is IPropertySymbol property && source.DeclarationOf(member) is not null && !Inputs.IsAutomatic(property))
        {
            return Result(use);
        }

        Expr? owner = OwnerOf(use);
        if (owner?.Code is ITupleOperation { Type: INamedTypeSymbol tuple } items && member is IFieldSymbol item)
        {
            string? name = item.CorrespondingTupleField?.Name;
            int index = tuple.TupleElements.ToList().FindIndex(each => each.CorrespondingTupleField?.Name == name);
            return index < 0 ? null : owner.At(items.Elements[index]);
        }

        bool isLeftOut = false;
        bool isInitOnly = member is IPropertySymbol { SetMethod.IsInitOnly: true };
        if (isInitOnly && owner is not null && Initial(owner, member, out isLeftOut) is { } initial)
        {
            return initial;
        }

        return (isLeftOut || IsSetOnlyByItsType(member)) && source.DeclarationOf(member) is not null
            ? Only(source.ValuesOf(member), owner is null ? null : new Frame(owner))
            : null;
    }

    private static bool IsSetOnlyByItsType(ISymbol member) => member switch
    {
        IFieldSymbol field => field.IsReadOnly || (field.DeclaredAccessibility == Accessibility.Private && field.Type.IsReferenceType),
        IPropertySymbol property => property.SetMethod is null
            || (property.SetMethod.DeclaredAccessibility == Accessibility.Private && property.Type.IsReferenceType),
        _ => false,
    };

    private IOperation? Positional(IObjectCreationOperation creation, ISymbol member) =>
        source.DeclarationOf(member) is ParameterSyntax
            ? creation.Arguments.FirstOrDefault(argument => argument.Parameter?.Name == member.Name)?.Value
            : null;

    /// <summary>The only one among some values. Opening a thing and making it, on the same arguments, count as one.</summary>
    private Expr? Only(IEnumerable<IOperation?> values, Frame? frame)
    {
        IOperation?[] all = [.. values.Where(value => !IsNothing(value))];
        bool isOne = all.Length == 1 || all.Select(OpeningOf).Distinct().ToArray() is [not null];
        return isOne && all[0] is { } only && frame?.Depth is not > 2 * Frame.MostDepth ? new Expr(only, frame) : null;
    }

    private string? OpeningOf(IOperation? value) =>
        value is IInvocationOperation { Syntax: InvocationExpressionSyntax call } && facts.Of(value.Symbol()).Has(Word.Owns)
            ? call.ArgumentList.ToString()
            : null;
}
