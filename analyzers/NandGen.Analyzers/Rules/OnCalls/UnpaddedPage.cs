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
            || !HasLengthOfContent(call.SourceOf(data)) || MayFit(data.Value.WithoutConversions().VariableSymbol(), call.Routine))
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

    /// <summary>Whether the code pads some text, or compares the bytes' length with something.</summary>
    private static bool MayFit(ISymbol? bytes, Routine routine) => routine.Code.Descendants().Any(each => each switch
    {
        IInvocationOperation call => call.TargetMethod.Name is "PadRight" or "PadLeft",
        IBinaryOperation { OperatorKind: BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals } test when bytes is not null =>
            test.Descendants().Any(use => SymbolEqualityComparer.Default.Equals(use.VariableSymbol(), bytes)),
        _ => false,
    });
}
