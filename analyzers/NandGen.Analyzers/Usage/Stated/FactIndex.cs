using System.Collections.Concurrent;

namespace NandGen.Analyzers.Usage;

/// <summary>Reads each symbol's facts once. A type has those of its interfaces, and a method those of their method of its name.</summary>
/// <param name="compilation">The project.</param>
/// <param name="attribute">The type of the attribute.</param>
internal sealed class FactIndex(Compilation compilation, INamedTypeSymbol attribute)
{
    private readonly ConcurrentDictionary<ISymbol, Facts> _facts = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ISymbol, bool> _mayHaveFacts = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ISymbol, bool> _isFollowed = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ISymbol, bool> _holdsFollowed = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ISymbol, IPropertySymbol[]> _options = new(SymbolEqualityComparer.Default);

    public Compilation Compilation => compilation;

    /// <summary>The types of the project that have facts, as its drivers do.</summary>
    public INamedTypeSymbol[] OwnTypes => field ??=
        [.. compilation.GetSymbolsWithName(_ => true, SymbolFilter.Type).OfType<INamedTypeSymbol>().Where(type => !Of(type).IsEmpty)];

    public Facts Of(ISymbol? symbol) => symbol is not null && IsNearby(symbol) ? OfNearby(symbol) : Facts.None;

    /// <summary>Whether a member, or the type that has it, states anything.</summary>
    public bool Covers(ISymbol? member)
    {
        if (member?.ContainingAssembly is not { } assembly || !MayHaveFacts(assembly) || member.ContainingType is not { } type)
        {
            return false;
        }

        // Most members of the project have no attribute, and are not worth an entry.
        bool isPlain = ReferenceEquals(assembly, compilation.Assembly) && member.GetAttributes().IsEmpty;
        return !OfNearby(type).IsEmpty || (!isPlain && !OfNearby(member).IsEmpty);
    }

    /// <summary>Whether objects of a type may be a library's, or work through one.</summary>
    public bool IsFollowed(ITypeSymbol? type)
    {
        if (type is not INamedTypeSymbol { IsReferenceType: true } named)
        {
            return false;
        }

        if (!IsNearby(type))
        {
            return type.Name == nameof(Stream);
        }

        return _isFollowed.TryGetValue(type, out bool known)
            ? known
            : _isFollowed[type] = !Of(type).IsEmpty || (named.InstanceConstructors is [var first, ..] && Of(first).Has(Word.View));
    }

    /// <summary>Whether a method is given, gives or has in its type such an object. The code of any other is not worth binding.</summary>
    public bool MayReachLibrary(IMethodSymbol method) => IsFollowed(method.ReturnType.Awaited())
        || method.Parameters.Any(each => IsFollowed(each.Type)) || HoldsFollowed(method.ContainingType);

    /// <summary>The properties of a record of options that state something.</summary>
    public IPropertySymbol[] OptionsOf(ITypeSymbol? type)
    {
        if (type is not INamedTypeSymbol { IsReferenceType: true } || !IsNearby(type))
        {
            return [];
        }

        return _options.TryGetValue(type, out IPropertySymbol[]? known) ? known : _options[type] = FindOptions(type);
    }

    /// <summary>Whether a symbol comes from the project, from NandGen or from a library that uses it.</summary>
    public bool IsNearby(ISymbol symbol) => symbol.ContainingAssembly is { } assembly && MayHaveFacts(assembly);

    private Facts OfNearby(ISymbol symbol)
    {
        symbol = symbol.OriginalDefinition;
        return _facts.TryGetValue(symbol, out Facts? known) ? known : _facts.GetOrAdd(symbol, Read(symbol));
    }

    private IPropertySymbol[] FindOptions(ITypeSymbol type) => type.IsRecord
        ? [.. type.GetMembers().OfType<IPropertySymbol>().Where(each => !Of(each).IsEmpty), .. OptionsOf(type.BaseType)]
        : [];

    private bool HoldsFollowed(ITypeSymbol type)
    {
        if (!_holdsFollowed.TryGetValue(type, out bool holds))
        {
            _holdsFollowed[type] = holds = KeptBy(type).Any(kept => IsFollowed(kept) || KeptBy(kept).Any(IsFollowed));
        }

        return holds;
    }

    /// <summary>The types of the fields and the constructors' parameters of a type of the project.</summary>
    private static IEnumerable<ITypeSymbol> KeptBy(ITypeSymbol type) =>
        type is INamedTypeSymbol { Locations: [{ IsInSource: true }, ..] } own
            ? own.GetMembers().OfType<IFieldSymbol>().Select(each => each.Type)
                .Concat(own.InstanceConstructors.SelectMany(each => each.Parameters).Select(each => each.Type))
            : [];

    private bool MayHaveFacts(IAssemblySymbol assembly) =>
        _mayHaveFacts.TryGetValue(assembly, out bool known) ? known : _mayHaveFacts.GetOrAdd(assembly, SeesAttribute(assembly));

    private bool SeesAttribute(IAssemblySymbol assembly) => assembly.Modules
        .SelectMany(module => module.ReferencedAssemblySymbols)
        .Append(assembly)
        .Contains(attribute.ContainingAssembly, SymbolEqualityComparer.Default);

    private Facts Read(ISymbol symbol)
    {
        if (symbol is INamedTypeSymbol { AllInterfaces.IsEmpty: true } && symbol.GetAttributes().IsEmpty)
        {
            return Facts.None;
        }

        IEnumerable<ISymbol> sources = symbol switch
        {
            INamedTypeSymbol type => type.AllInterfaces.Where(each => !Of(each).Has(Word.AskedFor)),
            IMethodSymbol { IsStatic: false, ContainingType: { } type } =>
                type.AllInterfaces.Where(each => !Of(each).IsEmpty).SelectMany(each => each.GetMembers(symbol.Name)),
            _ => [],
        };
        List<string> texts = [.. sources.Append(symbol).SelectMany(TextsOn)];
        IEnumerable<IParameterSymbol>? parameters = (symbol as IMethodSymbol)?.Parameters ?? (symbol as IPropertySymbol)?.Parameters;
        if (parameters?.Any(each => TextsOn(each).Any() || TakesOptions(symbol, each)) == true)
        {
            texts.Add(Word.Limited);
        }

        if (symbol is IPropertySymbol && texts.Exists(text => text.StartsWith(Word.View, StringComparison.Ordinal)))
        {
            texts.Add(Word.Renumbers);
        }

        return texts.Count == 0 ? Facts.None : new Facts(texts);
    }

    // A method of the project that passes options on is a helper, and no member of a library.
    private bool TakesOptions(ISymbol method, IParameterSymbol parameter) =>
        method.ContainingAssembly.Is(parameter.Type.ContainingAssembly) && OptionsOf(parameter.Type).Length > 0;

    private IEnumerable<string> TextsOn(ISymbol symbol) => symbol.GetAttributes()
        .Where(each => each.AttributeClass?.ContainingNamespace.Is(attribute.ContainingNamespace) == true)
        .Select(TextOf)
        .OfType<string>();

    private string? TextOf(AttributeData stated)
    {
        if (stated.AttributeClass!.Name == "ViewAttribute")
        {
            IEnumerable<string> blocks = stated.NamedArguments.Select(each => $"{each.Key.ToLowerInvariant()}={each.Value.Value}");
            return string.Join(" ", blocks.Prepend(Word.View));
        }

        if (stated.AttributeClass.Name == "NewDriverAttribute")
        {
            return Word.Drives;
        }

        return stated.AttributeClass.Is(attribute) ? stated.ConstructorArguments.FirstOrDefault().Value as string : null;
    }
}
