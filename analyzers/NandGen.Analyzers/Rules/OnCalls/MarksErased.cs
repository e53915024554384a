using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>Block after block is erased by force, with nothing that could pass over the bad ones or keep a record of them.</summary>
internal sealed class MarksErased : LocalRule
{
    private const string Fault = "it erases bad blocks too, and the factory's marks cannot be made again";

    /// <summary>The same for a library's call that erases a range.</summary>
    public static Diagnostic? CheckRanges(Routine routine)
    {
        foreach (IOperation site in routine.LinkCalls)
        {
            if (site is IInvocationOperation call && routine.Body.Types.MemberOf(call.TargetMethod)!.Link!.ErasesMarksIf is { } name
                && call.Arguments.First(each => each.Parameter!.Name == name) is { Value.ConstantValue.Value: true } option
                && !call.Ancestors().Last().Descendants().Any(each => each is IConditionalOperation or ISwitchOperation)
                && !IsAboutMarks(call.Syntax, name))
            {
                string message = $"{call.TargetMethod.Name} is wrong with {name}: {Fault}; leave it out, or save a table of them first";
                return Warn(Descriptors.MarksErased, option.Syntax, $"{message} [scan-before-erase]");
            }
        }

        return null;
    }

    protected override Diagnostic? Check(LocalCall call)
    {
        if (call is not { Operation.Effect: Effect.Erases, Site: IInvocationOperation site }
            || call.Argument("force") is not { Value.ConstantValue.Value: true, Syntax: ArgumentSyntax force }
            || site.Loop() is not { } loop || IsChosen(loop, call)
            || !call.Terms.AddressesOf(site).Exists(block => block.Page.Mentions(loop.Changes))
            || loop.Body.Descendants().Any(each => each is IConditionalOperation or ISwitchOperation))
        {
            return null;
        }

        return Warn(
            Descriptors.MarksErased,
            force,
            $"{call.Name} is wrong with force in a loop: {Fault}; "
                + "leave force out, and skip each block for which IsBadBlock is true [scan-before-erase]");
    }

    /// <summary>Whether a loop goes through blocks that something has picked, and not simply through a run of them.</summary>
    private static bool IsChosen(ILoopOperation loop, LocalCall call) => loop is IForEachLoopOperation all
        ? call.SourceOf(all.Collection).Callee() is not { Name: "Range" }
        : CountedLoop.Around(call.Site, call.Routine.Body).FirstOrDefault() is not { Rounds: null or > 1 };

    /// <summary>Whether the class around a call has any other name that speaks of bad blocks, their marks or a table.</summary>
    private static bool IsAboutMarks(SyntaxNode call, string option) =>
        (call.FirstAncestorOrSelf<TypeDeclarationSyntax>() ?? call.SyntaxTree.GetRoot()).DescendantTokens()
            .Select(token => token.ValueText)
            .Any(word => word != option && (word.Contains("Bad") || word.Contains("Mark") || word.Contains("Table")));
}
