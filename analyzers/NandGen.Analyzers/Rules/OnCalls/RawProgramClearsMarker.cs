using NandGen.Analyzers.Code;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;
using static System.FormattableString;

namespace NandGen.Analyzers.Rules;

/// <summary>A program writes a new, zeroed array over both the page's data and its bad-block mark.</summary>
internal sealed class RawProgramClearsMarker : LocalRule
{
    private static readonly Rule Rule = new("marker-byte-reserved", "", Basis.Implied, "", "", "", null);

    /// <summary>The pages that hold the mark on nearly every part.</summary>
    private static readonly int[] UsualPages = [0];

    public static bool HoldsMark(Driver part, long page) => (part.Marker?.Pages ?? UsualPages).Contains((int)page);

    protected override Diagnostic? Check(LocalCall call)
    {
        // A program that begins in the spare area is left to TagOnMarker.
        IArgumentOperation? data = call.Method.Name switch
        {
            "ProgramPageRaw" when call.Argument("column")?.Value.IntegerConstant() == 0 => call.Argument("data"),
            "ProgramPageWithSpare" => call.Argument("dataAndSpare"),
            _ => null,
        };
        Driver part = call.Member.Driver;
        if (data is null || call.SourceOf(data) is not IArrayCreationOperation { Initializer: null } zeros || !ReachesMark(zeros, call)
            || !KeepsItsZeros(data.Value.WithoutConversions(), call) || part.Standing(Rule) is not { } rule
            || (call.Terms.AddressesOf((IInvocationOperation)call.Site) is [{ Page.Page.Constant: { } page }]
                && !HoldsMark(part, page)))
        {
            return null;
        }

        string place = part.Marker is var (column, _) ? Invariant($"at column {column}") : "in the spare bytes";
        return Warn(
            Descriptors.MarkerCleared,
            call.Site.Syntax,
            $"{call.Name} may mark the block bad: a new array is all zeros, and the bad-block mark is {place}; "
                + $"fill the array with FFh, or call MarkBadBlock {Messages.Citation(rule)}");
    }

    private static bool ReachesMark(IArrayCreationOperation zeros, LocalCall call) => Sizes.OfNewBuffer(zeros) is { } length
        ? length > call.Member.Driver.Marker?.Column
        : call.SourceOf(zeros.DimensionSizes[0]) is IPropertyReferenceOperation { Property.Name: Measure.RawPageBytes };

    /// <summary>Whether the rest of the code writes only to the start of a buffer.</summary>
    private static bool KeepsItsZeros(IOperation buffer, LocalCall call) =>
        buffer.VariableSymbol() is not { } local || call.Routine.Code.Descendants()
            .Where(use => use != buffer && SymbolEqualityComparer.Default.Equals(use.VariableSymbol(), local))
            .All(use => WritesOnlyData(use.Parent is IConversionOperation ? use.Parent : use, call));

    private static bool WritesOnlyData(IOperation buffer, LocalCall call) => buffer.Parent switch
    {
        IArrayElementReferenceOperation { Indices: [var index] } => index.IntegerConstant() < Sizes.SmallestPage,
        IArgumentOperation { Parent: IInvocationOperation use } => use.TargetMethod switch
        {
            { Name: "AsSpan", Parameters.Length: 3 } =>
                use.Arguments[1].Value.IntegerConstant() == 0 && IsDataLength(use.Arguments[2].Value, call),
            { Name: "CopyTo" } => IsData(use.Instance ?? use.Arguments[0].Value, call),
            { ContainingType.Name: "BinaryPrimitives" or "BitConverter" or "Encoding" } => true,
            _ => false,
        },
        _ => false,
    };

    private static bool IsData(IOperation source, LocalCall call) => call.SourceOf(source) switch
    {
        IArrayCreationOperation array => IsDataLength(array.DimensionSizes[0], call),
        var other => UnpaddedPage.HasLengthOfContent(other),
    };

    private static bool IsDataLength(IOperation length, LocalCall call) => length.IntegerConstant() is { } bytes
        ? bytes <= (call.Member.Driver.Marker?.Column ?? Sizes.SmallestPage)
        : call.SourceOf(length) is IPropertyReferenceOperation { Property.Name: Measure.PageBytes };
}
