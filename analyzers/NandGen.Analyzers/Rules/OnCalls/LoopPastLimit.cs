using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;
using static System.FormattableString;

namespace NandGen.Analyzers.Rules;

/// <summary>A loop's counter, passed as a block, page or column, takes a value that the part does not have.</summary>
internal sealed class LoopPastLimit : LocalRule
{
    protected override Diagnostic? Check(LocalCall call)
    {
        foreach (IArgumentOperation argument in call.Arguments)
        {
            if (argument.Parameter is { Type.SpecialType: SpecialType.System_Int32 } parameter
                && call.Terms.Number(argument.Value) is { Variable.Key: ILocalSymbol } term
                && CountedLoop.Around(call.Site, call.Routine.Body).FirstOrDefault(each => each.IsCounter(term.Variable)) is { } loop
                && (PastLimit(call, parameter, loop, term.Offset) ?? PastSizes(call, parameter, loop, term.Offset)
                    ?? PastView(call, parameter, loop, term.Offset)) is { } found
                && !MayHoldBack(loop, call.Routine))
            {
                return found;
            }
        }

        return null;
    }

    private static Diagnostic? PastLimit(LocalCall call, IParameterSymbol parameter, CountedLoop loop, long offset)
    {
        foreach (Limit limit in loop.Rounds is 0 ? [] : call.Member.Limits)
        {
            // A first value that is out of range is a constant like any other, and ArgumentLimits reports it.
            if (limit is { IsLength: false, When.Terms: [] } && limit.Parameter == parameter.Ordinal
                && Outside(loop.First) is null && Outside(loop.Last) is { } value)
            {
                string detail = Invariant($"{parameter.Name} reaches {value}, not {limit.Min} to {limit.Max}");
                bool isOneTooFar = loop is { IncludesBound: true, Step: 1 } && value == limit.Max + 1L;
                return Report(
                    call, loop, $"{limit.Rule.Fault} ({detail}); {limit.Rule.Remedy} {Messages.Citation(limit.Rule)}", isOneTooFar);
            }

            long? Outside(long? counter) => counter + offset is { } each && (each < limit.Min || each > limit.Max) ? each : null;
        }

        return null;
    }

    /// <summary>A loop that reaches a count which the chip gives at run time, or that counts pages up to the number of blocks.</summary>
    private static Diagnostic? PastSizes(LocalCall call, IParameterSymbol parameter, CountedLoop loop, long offset)
    {
        bool isBlock = PageTerms.IsBlock(parameter);
        IOperation? highest = loop.Step > 0 ? loop.Condition.RightOperand : call.Routine.Body.Variables[loop.Counter].Sources[0];
        if (!(isBlock || PageTerms.IsPage(parameter)) || Math.Abs(loop.Step) != 1 || SizeOf(highest, call) is not var (size, device))
        {
            return null;
        }

        (string what, string limit) = isBlock ? ("block", Measure.Blocks) : ("page", Measure.PagesPerBlock);
        string remedy = $"keep the {what} below {limit} [{what}-range]";
        if (!isBlock && size == Measure.Blocks)
        {
            return Report(call, loop, $"it counts pages as far as {size}; {remedy}", isOneTooFar: false);
        }

        // Another device may have fewer blocks than this one.
        bool isOwn = !isBlock || call.Site is not IInvocationOperation { Instance: { } used } || device is null
            || call.Terms.NameOf(device) == call.Terms.NameOf(used);
        bool reachesSize = loop.Step < 0 || loop.IncludesBound;
        bool isOneTooFar = loop is { Step: 1, IncludesBound: true } && offset == 0;
        return size == limit && isOwn && offset + (reachesSize ? 1 : 0) > 0
            ? Report(call, loop, $"the last {what} is {limit} - 1; {remedy}", isOneTooFar)
            : null;
    }

    /// <summary>A loop that begins in a slice and leaves it. A first block that is outside it is reported by NumberPastSizes.</summary>
    private static Diagnostic? PastView(LocalCall call, IParameterSymbol parameter, CountedLoop loop, long offset)
    {
        if (!call.Member.Driver.IsAnyPart || !PageTerms.IsBlock(parameter) || loop is not { Step: > 0, First: { } first, Last: { } last }
            || BlocksOf((call.Site as IInvocationOperation)?.Instance, call) is not { } blocks
            || first + offset >= blocks || last + offset < blocks)
        {
            return null;
        }

        string fault = Invariant($"{parameter.Name} reaches {last + offset} in a slice of {blocks}; count its blocks from 0 [block-range]");
        return Report(call, loop, fault, isOneTooFar: loop is { IncludesBound: true, Step: 1 } && last + offset == blocks);
    }

    private static long? BlocksOf(IOperation? device, LocalCall call)
    {
        IOperation? source = device is null ? null : call.SourceOf(device);
        ISymbol? member = source.Callee() ?? (source as IMemberReferenceOperation)?.Member;
        if (member is null)
        {
            return null;
        }

        if (call.Routine.Body.Types.MemberOf(member)?.Link?.Count is not { } count)
        {
            return call.Index.Views.TryGetValue(member, out Reference? view) ? view?.Window?.Count : null;
        }

        return long.TryParse(count, out long constant)
            ? constant
            : (source as IInvocationOperation)?.Arguments.FirstOrDefault(each => each.Parameter?.Name == count)?.Value.IntegerConstant();
    }

    /// <summary>The size that an expression reads from a device's description, and that device.</summary>
    private static (string Size, IOperation? Device)? SizeOf(IOperation value, LocalCall call) =>
        call.SourceOf(value) is IPropertyReferenceOperation { Instance: { } sizes, Property.Name: var size }
        && call.SourceOf(sizes) is IPropertyReferenceOperation { Property: var property } description
        && call.Routine.Body.Types.DriverOf(property.ContainingType)?.SizesProperty == property.Name
            ? (size, description.Instance)
            : null;

    private static Diagnostic Report(LocalCall call, CountedLoop loop, string fault, bool isOneTooFar) => Warn(
        Descriptors.LoopRange,
        loop.Condition.Syntax,
        $"This loop takes {call.Name} out of range: {fault}",
        isOneTooFar && loop.Condition.Syntax is BinaryExpressionSyntax condition
            ? new SourceEdit("Stop before the bound", new TextChange(condition.OperatorToken.Span, "<"))
            : null);

    /// <summary>
    /// Whether the body may keep some of the counter's values from the call, since it tests it or works something out from it.
    /// </summary>
    private static bool MayHoldBack(CountedLoop loop, Routine routine) => loop.Loop.Body.Descendants()
        .Where(use => loop.IsCounter(use.VariableSymbol()) && !IsInert(use, routine.Body))
        .Any(use => use.Parent is ISwitchOperation or ISwitchExpressionOperation
            || use.Ancestors().TakeWhile(outer => outer != loop.Loop && !routine.DriverCalls.Contains(outer)).Any(Decides));

    /// <summary>Whether a use is in an <c>if</c> that changes nothing, such as one that reports progress now and then.</summary>
    private static bool IsInert(IOperation use, Body body) => use.Ancestors().Any(outer => body.InertStatements.Contains(outer.Syntax));

    private static bool Decides(IOperation outer) =>
        outer is IVariableInitializerOperation or ISimpleAssignmentOperation { Target: not IArrayElementReferenceOperation }
        || outer.Type?.SpecialType == SpecialType.System_Boolean;
}
