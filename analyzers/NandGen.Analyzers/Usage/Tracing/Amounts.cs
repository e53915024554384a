using System.Globalization;
using System.Text;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>A number: a constant, plus some multiple of a size that a library's object gives at run time.</summary>
/// <param name="Constant">The constant.</param>
/// <param name="Times">The multiple.</param>
/// <param name="Unit">The reference to the size.</param>
internal sealed record Amount(long Constant, long Times = 0, Expr? Unit = null)
{
    public long? Exact => Times == 0 ? Constant : null;

    public string? UnitName => Times == 0 ? null : Unit?.Code.Symbol()?.Name;

    public Amount? Plus(Amount? other)
    {
        if (other is null || (Times != 0 && other.Times != 0 && UnitName != other.UnitName))
        {
            return null;
        }

        return new Amount(Constant + other.Constant, Times + other.Times, Times == 0 ? other.Unit : Unit);
    }

    public Amount Scaled(long factor) => new(Constant * factor, Times * factor, Unit);

    public override string ToString()
    {
        string unit = Times == 1 ? $"{UnitName}" : FormattableString.Invariant($"{Times} × {UnitName}");
        string constant = Constant.ToString(Times == 0 ? "0" : " + 0; - 0;#", CultureInfo.InvariantCulture);
        return Times == 0 ? constant : unit + constant;
    }
}

/// <summary>Which value of a loop's counter is meant.</summary>
internal enum Extreme
{
    Lowest = -1,
    None = 0,
    Highest = 1,
}

/// <summary>Works out numbers, and the lengths of buffers and text.</summary>
internal sealed class Amounts(FactIndex facts, Tracer tracer, SourceCode source)
{
    private readonly Dictionary<(Expr, Extreme), Amount?> _known = [];

    /// <summary>The value of a number, the block of an address, or the bytes in a buffer or in text as UTF-8.</summary>
    public Amount? Of(Expr? value, Extreme extreme = Extreme.None)
    {
        if (value is null)
        {
            return null;
        }

        Expr origin = tracer.Origin(value);
        if (!_known.TryGetValue((origin, extreme), out Amount? amount))
        {
            TooComplexException.ThrowIfStackIsLow();
            _known[(origin, extreme)] = null;
            _known[(origin, extreme)] = amount = Number(origin, extreme) ?? Length(origin);
        }

        return amount;
    }

    /// <summary>The <c>for</c> loop whose counter an expression is, if each of the counter's values reaches it.</summary>
    public IForLoopOperation? LoopOf(IOperation counter)
    {
        ILocalSymbol? local = (counter as ILocalReferenceOperation)?.Local;
        IForLoopOperation? loop = counter.Around().OfType<IForLoopOperation>()
            .FirstOrDefault(each => each.Locals.Any(one => one.Is(local)));
        if (loop is not { AtLoopBottom: [IExpressionStatementOperation { Operation: IIncrementOrDecrementOperation step }] }
            || !local.Is(step.Target.Symbol()) || loop.Condition is not IBinaryOperation condition
            || !local.Is(condition.LeftOperand.WithoutConversions().Symbol()) || source.ValuesOf(local!).Count() != 2)
        {
            return null;
        }

        bool isTested = source.UsesOf(local!).Any(use => loop.Body.Holds(use) && use.Ancestors()
            .TakeWhile(outer => outer is not (IArgumentOperation or IBlockOperation))
            .Any(outer => outer.Type?.SpecialType == SpecialType.System_Boolean || outer.Branches()));
        return isTested || loop.Body.Inside().Any(each => each is IBranchOperation { BranchKind: BranchKind.Break }) ? null : loop;
    }

    private static Amount? Combine(BinaryOperatorKind kind, Amount? left, Amount? right) => (kind, left, right) switch
    {
        (_, null, _) or (_, _, null) => null,
        (BinaryOperatorKind.Add, _, _) => left.Plus(right),
        (BinaryOperatorKind.Subtract, _, _) => left.Plus(right.Scaled(-1)),
        (BinaryOperatorKind.Multiply, { Exact: >= 0 and { } factor }, _) => right.Scaled(factor),
        (BinaryOperatorKind.Multiply, _, { Exact: >= 0 and { } factor }) => left.Scaled(factor),
        (BinaryOperatorKind.Divide, { Exact: { } whole }, { Exact: > 0 and { } divisor }) => new Amount(whole / divisor),
        (BinaryOperatorKind.LeftShift, _, { Exact: >= 0 and < 31 and { } bits }) => left.Scaled(1L << (int)bits),
        _ => null,
    };

    private static int? BytesIn(ITypeSymbol? type) => type?.SpecialType switch
    {
        SpecialType.System_Int16 or SpecialType.System_UInt16 => 2,
        SpecialType.System_Int32 or SpecialType.System_UInt32 or SpecialType.System_Single => 4,
        SpecialType.System_Int64 or SpecialType.System_UInt64 or SpecialType.System_Double => 8,
        _ => null,
    };

    private Amount? Number(Expr value, Extreme extreme)
    {
        switch (value.Code)
        {
            case { ConstantValue.Value: int or long or short or byte or ushort or uint }:
                return new Amount(Convert.ToInt64(value.Code.ConstantValue.Value, CultureInfo.InvariantCulture));
            case IBinaryOperation { OperatorMethod: null, Type.IsValueType: true } binary:
                bool isOpposed = binary.OperatorKind is BinaryOperatorKind.Subtract or BinaryOperatorKind.Divide;
                Extreme ofRight = isOpposed ? (Extreme)(-(int)extreme) : extreme;
                return Of(value.At(binary.LeftOperand), extreme) is { } left
                    ? Combine(binary.OperatorKind, left, Of(value.At(binary.RightOperand), ofRight))
                    : null;
            case ILocalReferenceOperation when extreme != Extreme.None && LoopOf(value.Code) is { } loop:
                return Counter(value, loop, extreme);
            case IObjectCreationOperation { Constructor: { } constructor } address
                when constructor.GetAttributes().Any(each => each.AttributeClass?.Name == "AddressAttribute"):
                return address.Argument(0) is { } block ? Of(value.At(block), extreme) : null;
            case IPropertyReferenceOperation { Property.Name: "Length", Instance: { } buffer } when buffer.Type?.Name != nameof(String):
                return Of(value.At(buffer));
            case IPropertyReferenceOperation { Property: var size, Type.SpecialType: SpecialType.System_Int32 or SpecialType.System_Int64 }
                when facts.IsNearby(size) && source.DeclarationOf(size) is null:
                return new Amount(0, 1, value);
            default:
                return null;
        }
    }

    private Amount? Counter(Expr counter, IForLoopOperation loop, Extreme extreme)
    {
        var condition = (IBinaryOperation)loop.Condition!;
        bool rises = ((IExpressionStatementOperation)loop.AtLoopBottom[0]).Operation.Kind == OperationKind.Increment;
        if (rises != (extreme == Extreme.Highest))
        {
            return source.ValuesOf(counter.Code.Symbol()!).First() is { } first ? Of(counter.At(first), extreme) : null;
        }

        Amount? beyond = (condition.OperatorKind, rises) switch
        {
            (BinaryOperatorKind.LessThan, true) => new Amount(-1),
            (BinaryOperatorKind.GreaterThan, false) => new Amount(1),
            (BinaryOperatorKind.LessThanOrEqual, true) or (BinaryOperatorKind.GreaterThanOrEqual, false) => new Amount(0),
            _ => null,
        };
        return Of(counter.At(condition.RightOperand), extreme)?.Plus(beyond);
    }

    private Amount? Length(Expr value)
    {
        switch (value.Code)
        {
            case { ConstantValue.Value: string text }:
                return new Amount(Encoding.UTF8.GetByteCount(text));
            case IUtf8StringOperation literal:
                return new Amount(Encoding.UTF8.GetByteCount(literal.Value));
            case IArrayCreationOperation { DimensionSizes: [var size] }:
                return Of(value.At(size));
            case IObjectCreationOperation { Type.Name: nameof(String), Arguments: [{ Value.ConstantValue.Value: < '\x80' }, var count] }:
                return Of(value.At(count.Value));
            case { Syntax: CollectionExpressionSyntax list }:
                return list.Elements.All(each => each is ExpressionElementSyntax) ? new Amount(list.Elements.Count) : null;
            case { Syntax: StackAllocArrayCreationExpressionSyntax, ChildOperations.Count: > 0 }:
                return Of(value.At(value.Code.ChildOperations.First()));
            case IImplicitIndexerReferenceOperation { Argument: IRangeOperation range }:
                return Length(value, range);
            case IArrayElementReferenceOperation { Indices: [IRangeOperation range] }:
                return Length(value, range);
            case IInvocationOperation call when !facts.IsNearby(call.TargetMethod):
                return Length(value, call);
            default:
                return null;
        }
    }

    private Amount? Length(Expr value, IRangeOperation range)
    {
        Amount? start = range.LeftOperand is { } left ? Of(value.At(left)) : new Amount(0);
        return Combine(BinaryOperatorKind.Subtract, range.RightOperand is { } end ? Of(value.At(end)) : null, start);
    }

    private Amount? Length(Expr value, IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        IOperation? last = call.Argument(method.Parameters.Length - 1);
        IOperation? whole = call.Instance ?? call.Argument(0);
        bool isPlain = method.Parameters.Length == (call.Instance is null ? 1 : 0);
        IOperation? sameLength = method.Name switch
        {
            "AsSpan" or "AsMemory" or "Slice" when method.Parameters is [.., { Name: "length" }] => last,
            "AsSpan" or "AsMemory" or "ToArray" when isPlain && whole?.Type.DerivesFrom(nameof(Stream)) == false => whole,
            "GetBytes" when call.Instance?.Symbol()?.Name is "UTF8" or "ASCII" && last?.Type?.Name == nameof(String) => last,
            _ => null,
        };
        if (sameLength is not null)
        {
            return Of(value.At(sameLength));
        }

        return method.ContainingType.Name == nameof(BitConverter) && method.Name == nameof(BitConverter.GetBytes)
            && BytesIn(method.Parameters[0].Type) is { } bytes
                ? new Amount(bytes)
                : null;
    }
}
