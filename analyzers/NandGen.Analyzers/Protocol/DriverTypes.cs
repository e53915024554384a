using System.Collections.Concurrent;

namespace NandGen.Analyzers.Protocol;

/// <summary>Knows which of a compilation's types are drivers or devices, belong to one, or can hold one.</summary>
internal sealed class DriverTypes(Compilation compilation, IAssemblySymbol runtime)
{
    /// <summary>How many objects deep a driver is looked for.</summary>
    private const int HoldingDepth = 3;

    private readonly ConcurrentDictionary<ISymbol, (Driver? Owner, bool IsDriver)> _types = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ISymbol, bool> _aware = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ISymbol, bool>[] _holders =
        [.. Enumerable.Range(0, HoldingDepth + 1).Select(_ => new ConcurrentDictionary<ISymbol, bool>(SymbolEqualityComparer.Default))];

    private readonly ConcurrentDictionary<ISymbol, Member?> _links = new(SymbolEqualityComparer.Default);

    /// <summary>The protocol of every chip whose part is not known.</summary>
    public Driver AnyPart { get; } = new() { Type = compilation.ObjectType, IsAnyPart = true };

    public INamedTypeSymbol? TimeoutException { get; } = runtime.GetTypeByMetadataName("NandGen.NandTimeoutException");

    public INamedTypeSymbol? ContactException { get; } = runtime.GetTypeByMetadataName("NandGen.NandContactException");

    public INamedTypeSymbol? ProgramException { get; } = runtime.GetTypeByMetadataName("NandGen.NandProgramException");

    public INamedTypeSymbol? EraseException { get; } = runtime.GetTypeByMetadataName("NandGen.NandEraseException");

    /// <summary>The driver that a type is, or derives from.</summary>
    public Driver? DriverOf(ITypeSymbol? type) => Classify(type) is (var driver, true) ? driver : null;

    /// <summary>The driver that a type is, or is nested in.</summary>
    public Driver? OwnerOf(ITypeSymbol? type) => Classify(type).Owner;

    public Member? MemberOf(ISymbol symbol) => OwnerOf(symbol.ContainingType)?.MemberOf(symbol.OriginalDefinition) ?? LinkOf(symbol);

    /// <summary>
    /// The driver that a generated constructor makes, which is given a bus first. The user's own can leave a driver in any state.
    /// </summary>
    public Driver? MadeAsNewBy(IMethodSymbol constructor) =>
        DriverOf(constructor.ContainingType) is { IsAnyPart: false } driver
        && SymbolEqualityComparer.Default.Equals(constructor.ContainingType.OriginalDefinition, driver.Type)
        && !constructor.Parameters.IsEmpty && constructor.Parameters.All(parameter => IsInRuntime(parameter.Type))
            ? driver
            : null;

    /// <summary>Whether a type is one behind which any driver may stand.</summary>
    public bool IsDevice(ITypeSymbol? type) => DriverOf(type) is { IsAnyPart: true };

    /// <summary>Whether a type is a device that the project writes, any of whose methods may change its pages.</summary>
    public bool IsOwnDevice(INamedTypeSymbol? type) => type is { AllInterfaces.IsEmpty: false } && IsOwn(type) && DriverOf(type) is null
        && type.AllInterfaces.Any(IsDevice);

    /// <summary>Whether a symbol is declared in the compilation itself.</summary>
    public bool IsOwn(ISymbol symbol) => SymbolEqualityComparer.Default.Equals(symbol.ContainingAssembly, compilation.Assembly);

    public bool IsInRuntime(ISymbol symbol) => SymbolEqualityComparer.Default.Equals(symbol.ContainingAssembly, runtime);

    /// <summary>Whether a symbol's assembly refers to the runtime, so that its code could call a driver.</summary>
    public bool KnowsDrivers(ISymbol symbol) =>
        symbol.ContainingAssembly is { } assembly
        && (_aware.TryGetValue(assembly, out bool aware) ? aware : _aware.GetOrAdd(assembly, RefersToRuntime(assembly)));

    /// <summary>Whether a value of a type is a driver or can lead to one.</summary>
    public bool Holds(ITypeSymbol? type, int depth = HoldingDepth)
    {
        if (type is null || type.SpecialType is >= SpecialType.System_Object and <= SpecialType.System_UIntPtr)
        {
            return false;
        }

        return _holders[depth].TryGetValue(type, out bool holds)
            ? holds
            : _holders[depth].GetOrAdd(type, DriverOf(type) is not null || (depth > 0 && AnyPartHolds(type, depth - 1)));
    }

    private bool AnyPartHolds(ITypeSymbol type, int depth) => type switch
    {
        IArrayTypeSymbol array => Holds(array.ElementType, depth),
        ITypeParameterSymbol parameter => parameter.ConstraintTypes.Any(constraint => Holds(constraint, depth)),
        INamedTypeSymbol { TypeKind: not (TypeKind.Delegate or TypeKind.Enum) } named =>
            named.TypeArguments.Any(argument => Holds(argument, depth))
            || (KnowsDrivers(named) && (Holds(named.BaseType, depth) || named.GetMembers().Any(member => MemberHolds(member, depth)))),
        _ => false,
    };

    private bool MemberHolds(ISymbol member, int depth) => member switch
    {
        IFieldSymbol field => Holds(field.Type, depth),
        IPropertySymbol property => Holds(property.Type, depth),
        IMethodSymbol { MethodKind: MethodKind.Constructor } constructor => constructor.Parameters.Any(each => Holds(each.Type, depth)),
        _ => false,
    };

    private bool RefersToRuntime(IAssemblySymbol assembly) =>
        SymbolEqualityComparer.Default.Equals(assembly, compilation.Assembly)
        || assembly.Modules.Any(module => module.ReferencedAssemblies.Any(identity => identity.Name == runtime.Name));

    private Member? LinkOf(ISymbol symbol)
    {
        symbol = symbol.OriginalDefinition;
        if (!(KnowsDrivers(symbol) || IsInRuntime(symbol)) || symbol.GetAttributes().IsEmpty)
        {
            return null;
        }

        return _links.TryGetValue(symbol, out Member? link)
            ? link
            : _links.GetOrAdd(symbol, AttributeReader.ReadLink(AnyPart, symbol, IsDevice));
    }

    private Driver? Read(INamedTypeSymbol type)
    {
        if (type.TypeKind == TypeKind.Class && (AttributeReader.ReadDriver(type) ?? DriverOf(type.BaseType)) is { IsAnyPart: false } driver)
        {
            return driver;
        }

        // A device that the project writes is followed like its other code.
        return type.TypeKind is TypeKind.Class or TypeKind.Interface && !IsOwn(type) ? AttributeReader.ReadDevice(type) : null;
    }

    private (Driver? Owner, bool IsDriver) Classify(ITypeSymbol? type)
    {
        if (type is not INamedTypeSymbol { SpecialType: SpecialType.None } named)
        {
            return default;
        }

        named = named.OriginalDefinition;
        if (_types.TryGetValue(named, out (Driver?, bool) known))
        {
            return known;
        }

        Driver? driver = KnowsDrivers(named) || IsInRuntime(named) ? Read(named) : null;
        return _types.GetOrAdd(named, driver is null ? (OwnerOf(named.ContainingType), false) : (driver, true));
    }
}
