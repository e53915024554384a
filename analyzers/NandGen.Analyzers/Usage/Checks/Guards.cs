using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>Finds the signs that code knows of a wrong value, and deals with it.</summary>
internal static class Guards
{
    /// <summary>Whether a call, or one that leads to it, has an argument that was tested before, or has its refusal caught.</summary>
    public static bool IsGuarded(this Context context, Site site) =>
        site.Calls().Any(call => IsRefusalCaught(call) || HasTestedArgument(context, call));

    private static bool IsRefusalCaught(IOperation call) =>
        call.Expects(nameof(ArgumentException)) || call.Expects(nameof(ArgumentOutOfRangeException));

    private static bool HasTestedArgument(Context context, IOperation call) => call.Arguments()
        .SelectMany(argument => argument.Inside())
        .Where(each => each is ILocalReferenceOperation or IParameterReferenceOperation or IFieldReferenceOperation)
        .Where(each => context.Facts.Of(each.Type).IsEmpty)
        .SelectMany(each => context.Source.UsesOf(each.Symbol()!))
        .Any(use => use.Precedes(call) && use.Root() == call.Root() && IsCompared(use));

    // The bound of a for loop is no guard: it is what takes a counter out of range.
    private static bool IsCompared(IOperation use) => use.Ancestors()
        .TakeWhile(outer => outer is not (IArgumentOperation or IBlockOperation or IArrayElementReferenceOperation))
        .Any(outer => outer is IIsPatternOperation or IBinaryOperation { Type.SpecialType: SpecialType.System_Boolean }
            && outer.Parent is not IForLoopOperation);
}
