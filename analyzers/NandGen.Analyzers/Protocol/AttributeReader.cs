namespace NandGen.Analyzers.Protocol;

/// <summary>
/// Reads the attributes of <c>NandGen.CompilerServices</c>. One that is malformed, or names no declared rule, is left out.
/// </summary>
internal static class AttributeReader
{
    // A driver of format 1 has an attribute for each state, rule and contract. From format 2 on, one text holds them.
    private const int LatestFormat = 2;

    public static Driver? ReadDriver(INamedTypeSymbol type)
    {
        ILookup<string, AttributeData> attributes = Ours(type);
        if (attributes["Driver"].FirstOrDefault() is not { } driver || Number(driver, 0) is < 1 or > LatestFormat)
        {
            return null;
        }

        var read = new Driver
        {
            Type = type,
            SizesProperty = "Info",
            Blocks = Number(driver, 2),
            PagesPerBlock = Math.Max(1, Number(driver, 3)),
            Planes = Math.Max(1, Number(driver, 4)),
            BlocksPerDie = Math.Max(1, Number(driver, 5)),
        };
        foreach (AttributeData state in attributes["State"])
        {
            read.States.Declare(Text(state, 0), Text(state, 1).Split('|'));
        }

        foreach (AttributeData rule in attributes["Rule"])
        {
            read.Rules[Text(rule, 0)] = new Rule(
                Text(rule, 0), Text(rule, 1), (Basis)Number(rule, 2), Text(rule, 3), Text(rule, 4), Text(rule, 5),
                Named(rule, "Fix") as string);
        }

        ProtocolTextReader.Read(Named(driver, "Protocol") as string ?? "", read);
        return read;
    }

    /// <summary>The protocol of a marked interface, or of a class that implements one.</summary>
    public static Driver? ReadDevice(INamedTypeSymbol type)
    {
        IEnumerable<INamedTypeSymbol> interfaces = type.TypeKind == TypeKind.Interface ? new[] { type } : type.AllInterfaces;
        AttributeData[] marks = [.. interfaces.SelectMany(each => Ours(each)["Device"])];
        if (marks.Length == 0 || Ours(type).Contains("Driver"))
        {
            return null;
        }

        string? sizes = marks.Select(mark => Named(mark, "Sizes") as string).FirstOrDefault(name => name is not null);
        return new Driver { Type = type, IsAnyPart = true, SizesProperty = sizes };
    }

    /// <summary>What the attributes say of a member that leads to a chip, or null if it has none of them.</summary>
    public static Member? ReadLink(Driver anyPart, ISymbol symbol, Func<ITypeSymbol, bool> isDevice)
    {
        ILookup<string, AttributeData> attributes = Ours(symbol);
        AttributeData? view = attributes["View"].FirstOrDefault();
        AttributeData? actsAs = attributes["ActsAs"].FirstOrDefault();
        AttributeData? uses = attributes["UsesChip"].FirstOrDefault();
        AttributeData? makes = attributes["NewDriver"].FirstOrDefault();
        if ((view ?? actsAs ?? uses ?? makes) is null)
        {
            return null;
        }

        Operation? operation = actsAs is null ? null : Operation.Named(Text(actsAs, 0));
        if (uses is not null)
        {
            operation = Named(uses, "Writes") is true ? Operation.Rewriting : Operation.Reading;
        }

        int chip = (symbol as IMethodSymbol)?.Parameters.FirstOrDefault(parameter => isDevice(parameter.Type))?.Ordinal ?? -1;
        var link = new Link(chip)
        {
            IsView = view is not null,
            First = Named(view, "First") as string,
            Count = Named(view, "Count") as string,
            Unless = Named(uses, "Unless") as string,
            Blocks = (Named(actsAs, "First"), Named(actsAs, "Last")) is (int first, int last) ? [first, last] : [],
            ErasesMarksIf = Named(uses, "ErasesMarksIf") as string,
            NewDriver = makes is null ? null : (Named(makes, "IsInitialized") is true, Named(makes, "StartsLocked") is true),
        };
        return new Member { Driver = anyPart, Symbol = symbol, Operation = operation, Link = link };
    }

    /// <summary>The contract that a member of a driver of format 1 states in attributes of its own.</summary>
    public static Contract ReadContract(Driver driver, ISymbol symbol) => ReadContract(driver, Ours(symbol));

    public static Member? ReadMember(Driver driver, ISymbol symbol)
    {
        if (driver.IsAnyPart)
        {
            return symbol is IMethodSymbol { IsStatic: false } && Operation.Named(symbol.Name) is { } named
                ? new Member { Driver = driver, Symbol = symbol, IsStep = true, Operation = named }
                : null;
        }

        ILookup<string, AttributeData> attributes = Ours(symbol);
        var limits = new List<Limit>();
        var relations = new List<Relation>();
        ReadValueRules(attributes, -1);
        foreach (IParameterSymbol parameter in (symbol as IMethodSymbol)?.Parameters ?? Enumerable.Empty<IParameterSymbol>())
        {
            ReadValueRules(Ours(parameter), parameter.Ordinal);
        }

        AttributeData? step = attributes["Step"].FirstOrDefault();
        string call = symbol is IPropertySymbol ? $"{symbol.ContainingType.Name}.{symbol.Name}" : Named(step, "Call") as string ?? "";
        bool hasContract = driver.Contracts.TryGetValue(call, out Contract? contract);
        if (!hasContract && attributes.Count + limits.Count + relations.Count == 0)
        {
            return null;
        }

        contract ??= ReadContract(driver, attributes);
        Operation? operation = step is null ? null : Operation.Named(symbol.Name);
        Prohibition[] inherited = operation is null ? [] : [.. driver.ContainedSteps.ProhibitionsOf(operation)];
        int address = (symbol as IMethodSymbol)?.Parameters.FirstOrDefault(parameter => parameter.Name is "page" or "block")?.Ordinal ?? -1;
        relations.AddRange(contract.Relations.Select(it => it.Name == "notLastPage" ? it : it with { Parameter = address }));
        return new Member
        {
            Driver = driver,
            Symbol = symbol,
            IsStep = step is not null,
            IsWait = step is not null && driver.Rules.Values.Any(rule => rule.Kind == "busy" && rule.Fix == symbol.Name),
            Operation = operation,
            PossibleValues =
                operation is null or { Effect: Effect.Initializes or Effect.SetsPin } ? 0 : driver.ContainedSteps.PossibleValues,
            IsAddressConstructor = attributes.Contains("Address"),
            AddressParameter = Named(step, "Address") as string,
            MovesToNextPage = Named(step, "NextPage") is true,
            Column = Named(step, "Column") as string,
            Prohibitions = [.. contract.Prohibitions, .. inherited],
            Transitions = [.. contract.Transitions],
            Proofs = [.. contract.Proofs],
            Limits = [.. limits],
            Relations = [.. relations],
        };

        void ReadValueRules(ILookup<string, AttributeData> found, int parameter)
        {
            foreach ((Rule rule, AttributeData data) in Ruled(driver, found["Limits"].Concat(found["Length"])))
            {
                int multiple = Named(data, "MultipleOf") is int given and > 0 ? given : 1;
                bool isLength = data.AttributeClass!.Name == "LengthAttribute";
                limits.Add(new Limit(
                    rule, parameter, Number(data, 1), Number(data, 2), multiple, When(driver, data), isLength,
                    Named(data, "From") as string));
            }

            foreach ((Rule rule, AttributeData data) in Ruled(driver, found["Relates"]))
            {
                relations.Add(new Relation(rule, parameter, Text(data, 1), Named(data, "To") as string, When(driver, data)));
            }
        }
    }

    private static Contract ReadContract(Driver driver, ILookup<string, AttributeData> attributes)
    {
        var contract = new Contract();
        contract.Prohibitions.AddRange(
            Ruled(driver, attributes["Forbids"]).Select(it => new Prohibition(it.Rule, driver.States.Parse(Text(it.Data, 1)))));
        contract.Transitions.AddRange(attributes["LeadsTo"].Select(ReadTransition));
        contract.Proofs.AddRange(attributes["Proves"].Select(ReadTransition));
        return contract;

        Transition ReadTransition(AttributeData data) => new(When(driver, data), driver.States.Parse(Text(data, 0)));
    }

    private static StatePattern When(Driver driver, AttributeData data) => driver.States.Parse(Named(data, "When") as string);

    private static IEnumerable<(Rule Rule, AttributeData Data)> Ruled(Driver driver, IEnumerable<AttributeData> all) =>
        all.Where(data => driver.Rules.ContainsKey(Text(data, 0))).Select(data => (driver.Rules[Text(data, 0)], data));

    /// <summary>A symbol's attributes of our namespace, by their names without the suffix.</summary>
    private static ILookup<string, AttributeData> Ours(ISymbol symbol) =>
        symbol.GetAttributes()
            .Where(data => data is
            {
                AttributeConstructor: not null,
                AttributeClass.ContainingNamespace: { Name: "CompilerServices", ContainingNamespace.Name: "NandGen" },
            })
            .ToLookup(data => data.AttributeClass!.Name.Replace("Attribute", ""));

    private static object? Argument(AttributeData data, int index) =>
        index < data.ConstructorArguments.Length ? Plain(data.ConstructorArguments[index]) : null;

    private static object? Plain(TypedConstant constant) => constant.Kind == TypedConstantKind.Array ? null : constant.Value;

    private static string Text(AttributeData data, int index) => Argument(data, index) as string ?? "";

    private static int Number(AttributeData data, int index) => Argument(data, index) as int? ?? 0;

    private static object? Named(AttributeData? data, string name) =>
        data is null ? null : Plain(data.NamedArguments.FirstOrDefault(pair => pair.Key == name).Value);
}
