using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

/// <summary>Reads what a call of a whole operation does, and to which of the chip's pages.</summary>
internal sealed class Deeds(Variables variables)
{
    public Deed Of(IInvocationOperation site, Member member, Reference? chip, Driver part, Value?[] arguments)
    {
        Operation operation = member.Operation!;
        if (member.Link is { } link && operation.Steps.Length == 0)
        {
            return OfLibrary(site, operation, link, chip?.Window ?? Window.Whole, arguments);
        }

        List<GivenAddress> given = variables.Terms.AddressesOf(site);
        int first = given is [{ IsSource: true }, ..] ? 1 : 0;
        PageTerm? source = first == 0 ? null : PageOf(given[0], site, chip, arguments);
        var targets = new PageTerm[given.Count - first];
        for (int i = 0; i < targets.Length; i++)
        {
            targets[i] = PageOf(given[first + i], site, chip, arguments);
        }

        return new Deed(operation, site, targets)
        {
            Source = source,
            Extent = ExtentOf(member, part, arguments),
            Leaves = Leaves(member, part, arguments),
            Flag = FlagOf(site, arguments),
            IsBlind = operation.Effect == Effect.Reads && IsResultDropped(site),
            Through = given is [var only] && targets is [{ Block.Variable: null }] ? only.Page.Block?.Variable : null,
        };
    }

    private static Deed OfLibrary(IInvocationOperation site, Operation operation, Link link, Window window, Value?[] arguments)
    {
        if (operation.Effect != Effect.Rewrites)
        {
            return new Deed(operation, site, Array.ConvertAll(link.Blocks, block => new PageTerm(Term.Of(block), null)));
        }

        long? isSpared = Views.Read(link.Unless, site.Arguments, arguments, byDefault: 0);
        return new Deed(isSpared == 1 ? Operation.Reading : operation, site, [new PageTerm(Term.Of(window.First), null)])
        {
            Extent = window.Count ?? 1,
            Flag = isSpared is null ? null : isSpared == 1,
        };
    }

    private static long ExtentOf(Member member, Driver part, Value?[] arguments) => member.Operation! switch
    {
        { Effect: Effect.ProgramsSectors } => (Addresses.Argument(member, "firstStep", arguments) as Number)?.Exact ?? -1,
        { Name: "ProgramPages" } => Addresses.Argument(member, "data", arguments) switch
        {
            Sized data when part.Constant(Measure.PageBytes) is > 0 and int pageBytes => data.Length / pageBytes,
            Measured { Length: { Size: Measure.PageBytes, Offset: 0 } length } => length.Factor,
            Measured { Length.Size: Measure.BlockBytes } => Window.Rest,
            _ => 1,
        },
        _ => 1,
    };

    private static FactKind? Leaves(Member member, Driver part, Value?[] arguments) => member.Operation!.Effect switch
    {
        Effect.ProgramsPage or Effect.ProgramsOtpPage => FactKind.Programmed,
        Effect.ProgramsSectors => FactKind.SectorsProgrammed,
        Effect.ProgramsBytes when Addresses.Argument(member, "column", arguments) is Number { Exact: 0 } =>
            LacksParity(Addresses.Argument(member, "data", arguments), part) ? FactKind.LacksParity : FactKind.RawProgrammed,
        _ => null,
    };

    private static bool LacksParity(Value? data, Driver part) => !part.Traits.AlwaysAddsParity && data switch
    {
        Sized sized => sized.Length <= (part.Constant(Measure.PageBytes) ?? Sizes.SmallestPage) || Sizes.CanBePage(sized.Length),
        Measured measured => measured.Length is { Size: Measure.PageBytes, Factor: 1, Offset: <= 0 },
        _ => false,
    };

    private static bool? FlagOf(IInvocationOperation site, Value?[] arguments)
    {
        foreach (IParameterSymbol parameter in site.TargetMethod.Parameters)
        {
            if (parameter.Type.SpecialType == SpecialType.System_Boolean)
            {
                return arguments[parameter.Ordinal] is Number { Exact: { } flag } ? flag != 0 : null;
            }
        }

        return false;
    }

    private static bool IsResultDropped(IInvocationOperation read) =>
        read.Arguments.FirstOrDefault(argument => argument.Parameter?.RefKind == RefKind.Out) is { } result
            ? result.Value is IDiscardOperation or IDeclarationExpressionOperation { Expression: IDiscardOperation }
            : read.Parent is IExpressionStatementOperation;

    /// <summary>A view's page as its chip counts it. A view whose place is not known has blocks of its own, named after it.</summary>
    private PageTerm PageOf(GivenAddress address, IInvocationOperation site, Reference? chip, Value?[] arguments)
    {
        PageTerm page = variables.Terms.OnPath(address, site, arguments);
        if (chip?.Window is not { } window || page.Block is not { } block)
        {
            return page;
        }

        if (window.First is { } first)
        {
            return page with { Block = block with { Offset = block.Offset + first } };
        }

        Name? view = variables.Terms.NameOf(site.Instance);
        return page with { Block = view is null ? null : block with { Variable = block.Variable?.Within(view) ?? view } };
    }
}
