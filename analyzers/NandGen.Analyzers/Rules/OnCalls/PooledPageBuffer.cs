using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;
using static System.FormattableString;

namespace NandGen.Analyzers.Rules;

/// <summary>An array from the shared pool is passed whole, although the pool rounds its length up past what the call takes.</summary>
internal sealed class PooledPageBuffer : LocalRule
{
    private const int SmallestPooled = 16;

    protected override Diagnostic? Check(LocalCall call)
    {
        foreach (IArgumentOperation argument in call.Arguments)
        {
            if (argument is { Syntax: ArgumentSyntax { Expression: var passed }, Parameter: { } parameter }
                && call.SourceOf(argument) is IInvocationOperation
                {
                    TargetMethod: { Name: "Rent", ContainingType.Name: "ArrayPool" },
                    Instance: IPropertyReferenceOperation { Property.Name: "Shared" },
                    Arguments: [var size],
                }
                && FaultOf(size.Value, parameter, call) is { } fault)
            {
                var slice = new TextChange(new TextSpan(passed.Span.End, 0), $".AsSpan(0, {size.Value.Syntax})");
                return Warn(
                    Descriptors.PageBuffer,
                    passed,
                    $"{call.Name} is wrong: {fault}; pass a span of the length that you asked for [pooled-buffer]",
                    new SourceEdit("Pass only the rented length", slice));
            }
        }

        return null;
    }

    private static string? FaultOf(IOperation size, IParameterSymbol parameter, LocalCall call)
    {
        if (size is IPropertyReferenceOperation { Property.Name: Measure.RawPageBytes })
        {
            return call.Operation is null ? null : "the pool gives more bytes than a raw page has";
        }

        Limit? limit =
            Array.Find(call.Member.Limits, each => each is { IsLength: true, When.Terms: [] } && each.Parameter == parameter.Ordinal);
        return limit is not null && size.IntegerConstant() is > 0 and int asked && asked <= limit.Max && RoundedUp(asked) > limit.Max
            ? Invariant($"the pool gives {RoundedUp(asked)} bytes where {asked} are asked for, and the call takes at most {limit.Max}")
            : null;
    }

    private static long RoundedUp(int length)
    {
        long rounded = SmallestPooled;
        while (rounded < length)
        {
            rounded *= 2;
        }

        return rounded;
    }
}
