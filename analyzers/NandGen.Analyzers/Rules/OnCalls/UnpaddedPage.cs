using NandGen.Analyzers.Code;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Rules;

/// <summary>Text or a serialized value is programmed as a page, although its length is that of its content.</summary>
internal sealed class UnpaddedPage : LocalRule
{
    protected override Diagnostic? Check(LocalCall call)
    {
        if (call.Operation?.Effect is not (Effect.ProgramsPage or Effect.ProgramsOtpPage) || call.Argument("data") is not { } data
            || !(HasLengthOfContent(call.SourceOf(data)) || (call.Name == "ProgramPage" && IsAsLongAsARead(call.SourceOf(data), call)))
            || MayFit(data.Value.WithoutConversions().VariableSymbol(), call.Routine))
        {
            return null;
        }

        return Warn(
            Descriptors.PageBuffer,
            data.Value.Syntax,
            $"{call.Name} is wrong: it takes whole pages, and these bytes are only as long as their content; "
                + "copy them into a buffer of PageBytes bytes [buffer-length]");
    }

    public static bool HasLengthOfContent(IOperation bytes) => bytes switch
    {
        IUtf8StringOperation text => text.Value.Length < Sizes.SmallestPage,
        IInvocationOperation { TargetMethod.Name: "ToArray", Instance: { } span } => HasLengthOfContent(span),
        IInvocationOperation { TargetMethod: { Name: "GetBytes", ContainingType.Name: "Encoding" or "BitConverter" } } encode =>
            !encode.Descendants().Any(part => part is IObjectCreationOperation),
        IInvocationOperation { TargetMethod.Name: "SerializeToUtf8Bytes" or "ToByteArray" } => true,
        _ => false,
    };

    /// <summary>Whether a slice ends at the count that a stream's read gave, which the code compares with nothing but zero.</summary>
    private static bool IsAsLongAsARead(IOperation bytes, LocalCall call)
    {
        IOperation? length = bytes switch
        {
            IInvocationOperation { TargetMethod.Name: "AsSpan" or "Slice", Arguments: [.., var start, var count] }
                when start.Value.IntegerConstant() == 0 => count.Value,
            _ => bytes.Descendants().OfType<IRangeOperation>().FirstOrDefault(range => range.LeftOperand is null)?.RightOperand,
        };
        if (length?.WithoutConversions() is not ILocalReferenceOperation { Local: var local }
            || call.Routine.Body.Variables[local].Sources is not [var source]
            || ((source as IAwaitOperation)?.Operation ?? source).Callee() is not { Name: "Read" or "ReadAsync" } read
            || !read.ContainingType.Name.EndsWith(nameof(Stream), StringComparison.Ordinal))
        {
            return false;
        }

        return !call.Routine.Code.Descendants().OfType<IBinaryOperation>().Any(test => test.Type?.SpecialType == SpecialType.System_Boolean
            && test.RightOperand.IntegerConstant() != 0
            && test.Descendants().Any(use => SymbolEqualityComparer.Default.Equals(use.VariableSymbol(), local)));
    }

    /// <summary>Whether the code pads some text, or compares the bytes' length with something.</summary>
    private static bool MayFit(ISymbol? bytes, Routine routine) => routine.Code.Descendants().Any(each => each switch
    {
        IInvocationOperation call => call.TargetMethod.Name is "PadRight" or "PadLeft",
        IBinaryOperation { OperatorKind: BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals } test when bytes is not null =>
            test.Descendants().Any(use => SymbolEqualityComparer.Default.Equals(use.VariableSymbol(), bytes)),
        _ => false,
    });
}
