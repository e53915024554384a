using System.Collections.Concurrent;

namespace NandGen.Analyzers.Protocol;

/// <summary>Knows which of a compilation's types are drivers or devices, belong to one, or can hold one.</summary>
internal sealed class DriverTypes(Compilation compilation, IAssemblySymbol runtime)
{
    /// <summary>How many objects deep a driver is looked for.</summary>
    private const int HoldingDepth = 3;

    private readonly ConcurrentDictionary<ISymbol, (Driver? Owner, bool IsDriver)> _types = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ISymbol, bool>[] _holders =
        [.. Enumerable.Range(0, HoldingDepth + 1).Select(_ => new ConcurrentDictionary<ISymbol, bool>(SymbolEqualityComparer.Default))];

    private readonly ConcurrentDictionary<ISymbol, Member?> _members = new(SymbolEqualityComparer.Default);
    private readonly IAssemblySymbol _own = compilation.Assembly;

    /// <summary>Nearly every symbol is asked about, and a project uses few assemblies, so a short list is quicker than a table.</summary>
    private (IAssemblySymbol Assembly, bool IsAware)[] _assemblies = [];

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

    public Member? MemberOf(ISymbol symbol)
    {
        if (!IsNear(symbol))
        {
            return null;
        }

        symbol = symbol.OriginalDefinition;
        return _members.TryGetValue(symbol, out Member? known) ? known : _members.GetOrAdd(symbol, ReadMember(symbol));
    }

    /// <summary>
    /// The driver that a generated constructor makes, which is given a bus first. The user's own can leave a driver in any state.
    /// </summary>
    public Driver? MadeAsNewBy(IMethodSymbol constructor) => constructor.MethodKind == MethodKind.Constructor
        && DriverOf(constructor.ContainingType) is { IsAnyPart: false } driver
        && SymbolEqualityComparer.Default.Equals(constructor.ContainingType.OriginalDefinition, driver.Type)
        && !constructor.Parameters.IsEmpty && constructor.Parameters.All(parameter => IsInRuntime(parameter.Type))
            ? driver
            : null;

    /// <summary>Whether a type is one behind which any driver may stand.</summary>
    public bool IsDevice(ITypeSymbol? type) => DriverOf(type) is { IsAnyPart: true };

    /// <summary>Whether a type is a device that the project writes, any of whose methods may change its pages.</summary>
    public bool IsOwnDevice(INamedTypeSymbol? type) => type is not null && IsOwn(type) && !type.AllInterfaces.IsEmpty
        && DriverOf(type) is null && type.AllInterfaces.Any(IsDevice);

    /// <summary>Whether a symbol is declared in the compilation itself.</summary>
    public bool IsOwn(ISymbol symbol) => ReferenceEquals(symbol.ContainingAssembly, _own);

    public bool IsInRuntime(ISymbol symbol) => ReferenceEquals(symbol.ContainingAssembly, runtime);

    /// <summary>Whether a symbol's assembly refers to the runtime, so that its code could call a driver.</summary>
    public bool KnowsDrivers(ISymbol symbol) => IsAware(symbol.ContainingAssembly);

    /// <summary>Whether a symbol is in the runtime or in an assembly that refers to it.</summary>
    public bool IsNear(ISymbol symbol) =>
        symbol.ContainingAssembly is var assembly && (ReferenceEquals(assembly, runtime) || IsAware(assembly));

    /// <summary>Whether a value of a type is a driver or can lead to one.</summary>
    public bool Holds(ITypeSymbol? type, int depth = HoldingDepth)
    {
        if (type is null || type.SpecialType is >= SpecialType.System_Object and <= SpecialType.System_UIntPtr)
        {
            return false;
        }

        if (type is IArrayTypeSymbol array)
        {
            return depth > 0 && Holds(array.ElementType, depth - 1);
        }

        if (type is INamedTypeSymbol { IsGenericType: false } && !IsNear(type))
        {
            return false;
        }

        return _holders[depth].TryGetValue(type, out bool holds)
            ? holds
            : _holders[depth].GetOrAdd(type, DriverOf(type) is not null || (depth > 0 && AnyPartHolds(type, depth - 1)));
    }

    private bool AnyPartHolds(ITypeSymbol type, int depth) => type switch
    {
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

    private bool IsAware(IAssemblySymbol? assembly)
    {
        (IAssemblySymbol Assembly, bool IsAware)[] seen = _assemblies;
        foreach ((IAssemblySymbol known, bool isKnownAware) in seen)
        {
            if (ReferenceEquals(known, assembly))
            {
                return isKnownAware;
            }
        }

        if (assembly is null)
        {
            return false;
        }

        // An entry that a race loses is only worked out again.
        bool isAware = RefersToRuntime(assembly);
        _assemblies = [.. seen, (assembly, isAware)];
        return isAware;
    }

    private Member? ReadMember(ISymbol symbol) => OwnerOf(symbol.ContainingType)?.MemberOf(symbol)
        ?? (symbol.GetAttributes().IsEmpty ? null : AttributeReader.ReadLink(AnyPart, symbol, IsDevice));

    private Driver? Read(INamedTypeSymbol type)
    {
        Driver? marked = type.GetAttributes().IsEmpty ? null : AttributeReader.ReadDriver(type);
        if (type.TypeKind == TypeKind.Class && (marked ?? DriverOf(type.BaseType)) is { IsAnyPart: false } driver)
        {
            return driver;
        }

        // A device that the project writes is followed like its other code.
        return type.TypeKind is TypeKind.Class or TypeKind.Interface && !IsOwn(type) ? AttributeReader.ReadDevice(type) : null;
    }

    private (Driver? Owner, bool IsDriver) Classify(ITypeSymbol? type)
    {
        if (type is not INamedTypeSymbol { SpecialType: SpecialType.None } named || !IsNear(named))
        {
            return default;
        }

        named = named.OriginalDefinition;
        if (_types.TryGetValue(named, out (Driver?, bool) known))
        {
            return known;
        }

        Driver? driver = Read(named);
        return _types.GetOrAdd(named, driver is null ? (OwnerOf(named.ContainingType), false) : (driver, true));
    }
}
