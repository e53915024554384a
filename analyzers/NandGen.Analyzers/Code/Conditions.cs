using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Code;

/// <summary>The conditions of a routine's branches, and the temporaries that its flow graph keeps parts of expressions in.</summary>
internal sealed class Conditions
{
    private readonly Routine _routine;
    private readonly Dictionary<CaptureId, IOperation?> _definitions = [];
    private readonly ConcurrentDictionary<CaptureId, Place> _temporaries = new(1, 4);
    private readonly Dictionary<string, Place> _subjects = [];
    private readonly Lazy<Test?[]> _tests;

    public Conditions(Routine routine)
    {
        _routine = routine;
        _tests = new Lazy<Test?[]>(ReadTests);
        foreach (BasicBlock block in routine.Graph!.Blocks)
        {
            foreach (IOperation operation in block.Operations)
            {
                if (operation is IFlowCaptureOperation capture)
                {
                    _definitions[capture.Id] = _definitions.ContainsKey(capture.Id) ? null : capture.Value;
                }
            }
        }
    }

    public IEnumerable<Test> Tests => _tests.Value.OfType<Test>();

    public Test TestOf(BasicBlock block) => _tests.Value[block.Ordinal]!;

    public Place Temporary(CaptureId id) => _temporaries.GetOrAdd(id, _ => new Place(Origin.Murky, isLocal: true));

    /// <summary>The expression that a temporary holds, if it is always the same one; otherwise the operation itself.</summary>
    public IOperation Resolve(IOperation operation) =>
        operation is IFlowCaptureReferenceOperation reference && DefinitionOf(reference) is { } definition
            ? Resolve(definition)
            : operation;

    private static StatementSyntax? LoopOf(IOperation condition, StatementSyntax? statement) => statement switch
    {
        WhileStatementSyntax or DoStatementSyntax => statement,
        ForStatementSyntax loop when loop.Condition?.Span.Contains(condition.Syntax.Span) ?? false => statement,
        CommonForEachStatementSyntax when condition is IInvocationOperation or IAwaitOperation && condition.IsImplicit => statement,
        _ => null,
    };

    private static long[]? NamesOf(ITypeSymbol? type) =>
        type is { TypeKind: TypeKind.Enum }
            && !type.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == nameof(FlagsAttribute))
            ? [.. type.GetMembers().OfType<IFieldSymbol>().Select(name => Number.OfConstant(name.ConstantValue)?.Exact).OfType<long>()]
            : null;

    private static Number DomainOf(IOperation subject)
    {
        if (subject.Type?.SpecialType == SpecialType.System_Boolean)
        {
            return Number.Boolean;
        }

        return IsNeverNegative(subject) ? Number.Between(0, long.MaxValue) : Number.Any;
    }

    private static bool IsNeverNegative(IOperation subject) =>
        subject is IPropertyReferenceOperation { Property.Name: "Length" or "Count" }
        || subject.Type?.SpecialType is SpecialType.System_Byte or SpecialType.System_UInt16 or SpecialType.System_UInt32;

    private static BinaryOperatorKind Mirror(BinaryOperatorKind kind) => kind switch
    {
        BinaryOperatorKind.LessThan => BinaryOperatorKind.GreaterThan,
        BinaryOperatorKind.GreaterThan => BinaryOperatorKind.LessThan,
        BinaryOperatorKind.LessThanOrEqual => BinaryOperatorKind.GreaterThanOrEqual,
        BinaryOperatorKind.GreaterThanOrEqual => BinaryOperatorKind.LessThanOrEqual,
        _ => kind,
    };

    private IOperation? DefinitionOf(IFlowCaptureReferenceOperation reference) =>
        _definitions.TryGetValue(reference.Id, out IOperation? definition) ? definition : null;

    private Test?[] ReadTests()
    {
        var tests = new Test?[_routine.Graph!.Blocks.Length];
        var readers = new Dictionary<ISymbol, List<Test>>(SymbolEqualityComparer.Default);
        foreach (BasicBlock block in _routine.Graph.Blocks)
        {
            if (block.ConditionKind == ControlFlowConditionKind.None)
            {
                continue;
            }

            var inputs = new Inputs(_routine.Body, DefinitionOf);
            Test test = tests[block.Ordinal] = Read(block, inputs);
            inputs.Trace();
            foreach (ISymbol input in test.IsInert || IsProof(block.BranchValue!) ? [] : inputs.Symbols)
            {
                (readers.TryGetValue(input, out List<Test>? list) ? list : readers[input] = []).Add(test);
            }
        }

        foreach (List<Test> list in readers.Values)
        {
            if (list.Count > 1
                && !list.TrueForAll(test => test is { Subject: not null, IsReassigned: false } && test.Subject == list[0].Subject))
            {
                list.ForEach(test => test.IsEntangled = true);
            }
        }

        return tests;
    }

    /// <summary>Whether a condition tests a bit of a reply that each world has already decided, so that it is never guessed.</summary>
    private bool IsProof(IOperation condition) =>
        Split(condition).Subject is IPropertyReferenceOperation bit && _routine.Body.Types.MemberOf(bit.Property) is { Proofs.Length: > 0 };

    private Test Read(BasicBlock block, Inputs inputs)
    {
        IOperation condition = block.BranchValue!;
        bool beginsFinally = block.EnclosingRegion is { Kind: ControlFlowRegionKind.Finally } region
            && region.FirstBlockOrdinal == block.Ordinal;
        (IOperation subject, string? text, Number whenTrue) = Split(condition);
        inputs.Add(subject);
        StatementSyntax? statement = condition.Syntax.FirstAncestorOrSelf<StatementSyntax>();
        SyntaxNode? loop = LoopOf(condition, statement);
        Number domain = text is null ? DomainOf(subject) : Number.Boolean;
        bool changesInLoop = loop is not null && (inputs.IsMutable || (inputs.IsReassigned && inputs.Symbols.Count > 1));
        bool isDisposal = condition is IIsNullOperation { IsImplicit: true } && statement is CommonForEachStatementSyntax;
        return new Test
        {
            Subject = subject switch
            {
                IFlowCaptureReferenceOperation temporary when text is null => Temporary(temporary.Id),
                _ when inputs.IsImpure || changesInLoop => null,
                _ => SubjectOf(subject, text, inputs),
            },
            WhenTrue = whenTrue.Intersect(domain),
            WhenFalse = whenTrue.Complement().Intersect(domain),
            Domain = domain,
            Names = NamesOf(subject.Type),
            Loop = loop,
            IsMutable = inputs.IsMutable,
            Members = [.. inputs.Members],
            SkipsCall = condition is IIsNullOperation { Operand.Type.TypeKind: TypeKind.Delegate }
                || (beginsFinally && condition is IIsNullOperation && !isDisposal),
            IsOpaque = inputs.IsOpaque,
            IsCancellation = subject is IPropertyReferenceOperation { Property.Name: nameof(CancellationToken.IsCancellationRequested) },
            IsReassigned = inputs.IsReassigned || subject is IFlowCaptureReferenceOperation,
            IsImpure = inputs.IsImpure,
            IsInert = isDisposal || (statement is not null && _routine.Body.InertStatements.Contains(statement)),
        };
    }

    /// <summary>Splits a condition into a subject and its values. A subject that is not a plain number has a text that names it.</summary>
    private (IOperation Subject, string? Text, Number WhenTrue) Split(IOperation condition)
    {
        TooComplexException.ThrowIfStackIsLow();
        switch (Strip(condition))
        {
            case IUnaryOperation { OperatorKind: UnaryOperatorKind.Not, OperatorMethod: null, IsLifted: false } not:
                (IOperation subject, string? text, Number whenTrue) = Split(not.Operand);
                return (subject, text, whenTrue.Complement());
            case IBinaryOperation { OperatorMethod: null } binary
                when Compared(binary.LeftOperand, binary.OperatorKind, binary.RightOperand) is { } set:
                return (Strip(binary.LeftOperand), null, set);
            case IBinaryOperation { OperatorMethod: null } binary
                when Compared(binary.RightOperand, Mirror(binary.OperatorKind), binary.LeftOperand) is { } set:
                return (Strip(binary.RightOperand), null, set);
            case IBinaryOperation { OperatorKind: BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals } binary:
                return (binary, $"{TextOf(binary.LeftOperand)} == {TextOf(binary.RightOperand)}",
                    Number.Of(binary.OperatorKind == BinaryOperatorKind.Equals));
            case IIsPatternOperation match when Arithmetic.IsNumber(match.Value.Type) && Number.Matching(match.Pattern) is { } set:
                return (Strip(match.Value), null, set);
            case IIsPatternOperation match:
                return (match, $"{TextOf(match.Value)} is {match.Pattern.Syntax}", Number.Of(true));
            case IIsNullOperation test:
                return (test, $"{TextOf(test.Operand)} == null", Number.Of(true));
            case var other:
                return (other, null, Number.Of(true));
        }
    }

    private Number? Compared(IOperation subject, BinaryOperatorKind kind, IOperation bound) =>
        Arithmetic.IsNumber(Strip(subject).Type) && Number.OfConstant(Strip(bound).ConstantValue.Value)?.Exact is { } constant
            ? Number.Satisfying(kind, constant)
            : null;

    private IOperation Strip(IOperation operation) =>
        Resolve(operation) is var resolved && resolved is IConversionOperation { IsImplicit: true, OperatorMethod: null } conversion
            ? Strip(conversion.Operand)
            : resolved;

    private string TextOf(IOperation operation) => Strip(operation).Syntax.ToString();

    private Place SubjectOf(IOperation subject, string? text, Inputs inputs)
    {
        if (text is null && subject is ILocalReferenceOperation or IParameterReferenceOperation && !inputs.IsMutable
            && inputs.Symbols is [var only]
            && _routine.Body.Variables.TryGetValue(only, out Variable? variable))
        {
            return variable.Place;
        }

        // One name can mean several variables in one method, so the key also says where each was declared.
        IEnumerable<int?> declarations = inputs.Symbols.Select(input => input.Locations.FirstOrDefault()?.SourceSpan.Start);
        string key = $"{text ?? TextOf(subject)}@{string.Join(",", declarations)}";
        return _subjects.TryGetValue(key, out Place? place)
            ? place
            : _subjects[key] = new Place(Origin.Murky, isLocal: true, [.. inputs.Symbols]);
    }
}
