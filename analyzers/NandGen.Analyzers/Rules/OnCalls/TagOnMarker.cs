using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Rules;

/// <summary>A raw program puts the application's own bytes at the column of the bad-block mark.</summary>
internal sealed class TagOnMarker : LocalRule
{
    protected override Diagnostic? Check(LocalCall call)
    {
        if (call is not { Operation.Name: "ProgramPageRaw", Site: IInvocationOperation site }
            || call.Argument("column") is not { } column || !IsMarkersColumn(call.SourceOf(column), call)
            || call.Terms.AddressesOf(site) is not [{ Page.Page.Constant: { } page }]
            || !RawProgramClearsMarker.HoldsMark(call.Member.Driver, page)
            || call.Argument("data") is not { } data || !IsTag(data.Value.WithoutConversions(), call))
        {
            return null;
        }

        return Warn(
            Descriptors.MarkerCleared,
            site.Syntax,
            $"{call.Name} may mark the block bad: these bytes begin at the bad-block mark; "
                + "store them as the freeSpare of ProgramPage [marker-byte-reserved]");
    }

    private static bool IsMarkersColumn(IOperation column, LocalCall call) => column.IntegerConstant() is { } constant
        ? constant == call.Member.Driver.Marker?.Column
        : call.Member.Driver.IsAnyPart && column is IPropertyReferenceOperation { Property.Name: Measure.PageBytes };

    /// <summary>Whether bytes are seen to be content. Zeros are taken to be meant as a mark, and FFh leaves the mark alone.</summary>
    private static bool IsTag(IOperation data, LocalCall call)
    {
        IOperation source = call.SourceOf(data);
        if (UnpaddedPage.HasLengthOfContent(source))
        {
            return true;
        }

        if (source.Syntax is CollectionExpressionSyntax || source is IArrayCreationOperation { Initializer: not null })
        {
            IOperation list = (source as IArrayCreationOperation)?.Initializer ?? source;
            return Number.OfConstant(list.ChildOperations.FirstOrDefault()?.ConstantValue.Value)?.Exact is > 0 and < byte.MaxValue;
        }

        return data.VariableSymbol() is { } buffer && call.Routine.Code.Descendants().Any(each =>
            each is IInvocationOperation { TargetMethod.ContainingType.Name: "BinaryPrimitives", Arguments: [var target, _] }
            && SymbolEqualityComparer.Default.Equals(target.Value.WithoutConversions().VariableSymbol(), buffer));
    }
}
