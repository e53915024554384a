using System.Collections.Concurrent;

namespace NandGen.Analyzers.Usage;

/// <summary>Reads each symbol's facts once. A type has those of its interfaces, and a method those of their method of its name.</summary>
/// <param name="compilation">The project.</param>
/// <param name="attribute">The type of the attribute.</param>
internal sealed class FactIndex(Compilation compilation, INamedTypeSymbol attribute)
{
    private readonly ConcurrentDictionary<ISymbol, Facts> _facts = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ISymbol, bool> _mayHaveFacts = new(SymbolEqualityComparer.Default);

    public Compilation Compilation => compilation;

    /// <summary>The types of the project that have facts, as its drivers do.</summary>
    public INamedTypeSymbol[] OwnTypes => field ??=
        [.. compilation.GetSymbolsWithName(_ => true, SymbolFilter.Type).OfType<INamedTypeSymbol>().Where(type => !Of(type).IsEmpty)];

    public Facts Of(ISymbol? symbol)
    {
        if (symbol?.ContainingAssembly is not { } assembly || !MayHaveFacts(assembly))
        {
            return Facts.None;
        }

        symbol = symbol.OriginalDefinition;
        return _facts.TryGetValue(symbol, out Facts? known) ? known : _facts.GetOrAdd(symbol, Read(symbol));
    }

    /// <summary>Whether a member, or the type that has it, states anything.</summary>
    public bool Covers(ISymbol? member) => member is not null && !(Of(member.ContainingType).IsEmpty && Of(member).IsEmpty);

    /// <summary>Whether a symbol comes from the project, from NandGen or from a library that uses it.</summary>
    public bool IsNearby(ISymbol symbol) => symbol.ContainingAssembly is { } assembly && MayHaveFacts(assembly);

    private bool MayHaveFacts(IAssemblySymbol assembly) =>
        _mayHaveFacts.TryGetValue(assembly, out bool known) ? known : _mayHaveFacts.GetOrAdd(assembly, SeesAttribute(assembly));

    private bool SeesAttribute(IAssemblySymbol assembly) => assembly.Modules
        .SelectMany(module => module.ReferencedAssemblySymbols)
        .Append(assembly)
        .Contains(attribute.ContainingAssembly, SymbolEqualityComparer.Default);

    private Facts Read(ISymbol symbol)
    {
        IEnumerable<ISymbol> sources = symbol switch
        {
            INamedTypeSymbol type => type.AllInterfaces.Where(each => !Of(each).Has(Word.AskedFor)),
            IMethodSymbol { IsStatic: false, ContainingType: { } type } =>
                type.AllInterfaces.Where(each => !Of(each).IsEmpty).SelectMany(each => each.GetMembers(symbol.Name)),
            _ => [],
        };
        List<string> texts = [.. sources.Append(symbol).SelectMany(TextsOn)];
        if (symbol is IMethodSymbol method && method.Parameters.SelectMany(TextsOn).Any())
        {
            texts.Add(Word.Limited);
        }

        return texts.Count == 0 ? Facts.None : new Facts(texts);
    }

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

        return stated.AttributeClass.Is(attribute) ? stated.ConstructorArguments.FirstOrDefault().Value as string : null;
    }
}
