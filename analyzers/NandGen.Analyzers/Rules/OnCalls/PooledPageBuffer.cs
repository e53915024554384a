using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using static System.FormattableString;

namespace NandGen.Analyzers.Rules;

/// <summary>An array from the shared pool is passed whole, although the pool rounds its length up past what the call takes.</summary>
internal sealed class PooledPageBuffer : LocalRule
{
    private const int SmallestPooled = 16;

    protected override Diagnostic? Check(LocalCall call)
    {
        foreach (Limit limit in call.Member.Limits)
        {
            if (limit is { IsLength: true, When.Terms: [], Parameter: >= 0 }
                && call.Argument(call.Method.Parameters[limit.Parameter].Name) is { } argument
                && argument.Syntax is ArgumentSyntax { Expression: var passed }
                && call.SourceOf(argument) is IInvocationOperation
                {
                    TargetMethod: { Name: "Rent", ContainingType.Name: "ArrayPool" },
                    Instance: IPropertyReferenceOperation { Property.Name: "Shared" },
                    Arguments: [var size],
                }
                && size.Value.IntegerConstant() is > 0 and int asked && RoundedUp(asked) is var length && length > limit.Max
                && asked <= limit.Max)
            {
                string fault =
                    Invariant($"the pool gives {length} bytes where {asked} are asked for, and the call takes at most {limit.Max}");
                return Warn(
                    Descriptors.PageBuffer,
                    passed,
                    $"{call.Name} is wrong: {fault}; pass a span of the length that you asked for [pooled-buffer]",
                    new SourceEdit("Pass only the rented length",
                        new TextChange(new TextSpan(passed.Span.End, 0), $".AsSpan(0, {size.Value.Syntax})")));
            }
        }

        return null;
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
