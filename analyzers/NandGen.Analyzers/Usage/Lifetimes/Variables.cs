using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>Which object each variable and field holds at the present point of a walk.</summary>
internal sealed class Variables(Walk walk, Duties duties)
{
    private readonly Context _context = walk.Context;

    // The objects that were there before the walk began.
    private readonly Dictionary<Thing, Tracked> _given = [];
    private readonly HashSet<Thing> _changeable = [];

    // All that each variable has held, on any path.
    private readonly Dictionary<Thing, List<Tracked>> _held = [];

    public static bool MayHoldObject(IOperation reference) =>
        reference.Type is INamedTypeSymbol { IsReferenceType: true, SpecialType: SpecialType.None or SpecialType.System_IDisposable };

    public void Declare(ISymbol variable, Tracked? value)
    {
        var key = new Thing(variable.OriginalDefinition);
        ITypeSymbol? type = (variable as ILocalSymbol)?.Type ?? (variable as IParameterSymbol)?.Type;
        if (value is not null || IsFollowed(type) || walk.State?.BindingOf(key) is not null)
        {
            Bind(key, value);
        }
    }

    public void Write(Expr target, Tracked? value)
    {
        if (KeyOf(target) is { } key
            && (value is not null || IsFollowed(target.Code.Type) || walk.State?.BindingOf(key) is not null))
        {
            Bind(key, value);
        }
    }

    public Tracked? Read(Expr reference)
    {
        if (!MayHoldObject(reference.Code) || walk.State is not { } state || KeyOf(reference) is not { } key)
        {
            return null;
        }

        Binding? binding = state.BindingOf(key);
        (bool isBound, Tracked? held) = (binding is not null, binding?.Value);
        if (isBound && held is null)
        {
            LoseSightOf(key);
            state = walk.State;
        }

        if (held is null && !IsFollowed(reference.Code.Type))
        {
            return null;
        }

        if (MayChangeUnseen(reference.Code.Symbol()!))
        {
            _changeable.Add(key);
        }

        if (reference.Code.IsWritten())
        {
            walk.State = state.Bind(key, null);
            return null;
        }

        if (held is null)
        {
            held = isBound ? Unknown(reference) : Given(reference);
            walk.State = isBound ? state.Bind(key, held) : state;
        }

        return held;
    }

    /// <summary>An object of which only the origin is known, and not what has happened to it.</summary>
    public Tracked Unknown(Expr value) => new(value.Code.Type, null) { View = _context.Tracer.ViewOf(value) };

    /// <summary>Forgets the variables that code out of sight can assign.</summary>
    public void ForgetChangeable()
    {
        foreach (Thing key in _changeable)
        {
            walk.State = walk.State?.Bind(key, null);
        }
    }

    private bool IsFollowed(ITypeSymbol? type) => _context.Facts.IsFollowed(type);

    private void Bind(Thing variable, Tracked? value)
    {
        walk.State = walk.State?.Bind(variable, value);
        if (value is not null)
        {
            (_held.TryGetValue(variable, out List<Tracked>? earlier) ? earlier : _held[variable] = []).Add(value);
        }
    }

    /// <summary>A variable is used whose object depends on the path, so any that it has held may get what it still needs.</summary>
    private void LoseSightOf(Thing variable)
    {
        if (_held.TryGetValue(variable, out List<Tracked>? candidates))
        {
            candidates.ForEach(duties.Escape);
        }
    }

    private Tracked Given(Expr value)
    {
        // A variable that is assigned several times is no one thing, but holds one until the walk meets an assignment.
        Thing thing = _context.Things.Of(value);
        thing = thing.Key is SyntaxNode && KeyOf(_context.Tracer.Origin(value)) is { } variable ? variable : thing;
        if (!_given.TryGetValue(thing, out Tracked? given))
        {
            Site? view = _context.Tracer.ViewOf(value);
            _given[thing] = Unknown(value);
            _given[thing] = given = new Tracked(value.Code.Type, view?.Subject is { } parent ? Given(parent) : null) { View = view };
        }

        return given;
    }

    private Thing? KeyOf(Expr reference) => reference.Code switch
    {
        ILocalReferenceOperation { Local: { IsRef: false } local } => new Thing(local),
        IParameterReferenceOperation { Parameter: var parameter } =>
            new Thing(parameter.OriginalDefinition, parameter.IsOfConstructor() ? OwnerOf(reference.Frame?.Self) : null),
        IFieldReferenceOperation or IPropertyReferenceOperation { Arguments.IsEmpty: true } when IsStored(reference.Code.Symbol()!) =>
            new Thing(reference.Code.Symbol()!.OriginalDefinition, OwnerOf(_context.Tracer.OwnerOf(reference))),
        _ => null,
    };

    private static bool IsStored(ISymbol member) => member is not IPropertySymbol property || Inputs.IsAutomatic(property);

    private Thing? OwnerOf(Expr? owner) => owner is null ? null : _context.Things.Of(owner);

    private bool MayChangeUnseen(ISymbol variable) => variable switch
    {
        IFieldSymbol field => !field.IsReadOnly,
        IPropertySymbol property => property.SetMethod is not null,
        _ => _context.Source.WritesOf(variable).Any(use => use.Function().IsFunction() || variable is IParameterSymbol),
    };
}
