using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>A loop forces the erase of one block after another, with nothing in it that could pass over the bad ones.</summary>
internal sealed class LoopErasesMarks : LocalRule
{
    protected override Diagnostic? Check(LocalCall call)
    {
        if (call is not { Operation.Effect: Effect.Erases, Site: IInvocationOperation site }
            || call.Argument("force") is not { Value.ConstantValue.Value: true, Syntax: ArgumentSyntax force }
            || CountedLoop.Around(site, call.Routine.Body).FirstOrDefault() is not { Rounds: null or > 1 } loop
            || !call.Terms.AddressesOf(site).Exists(block => block.Page.Mentions(loop.IsCounter))
            || loop.Loop.Body.Descendants().Any(each => each is IConditionalOperation or ISwitchOperation))
        {
            return null;
        }

        return Warn(
            Descriptors.MarksErased,
            force,
            $"{call.Name} is wrong with force in a loop: it erases bad blocks too, and the factory's marks cannot be made again; "
                + "leave force out, and skip each block for which IsBadBlock is true [scan-before-erase]");
    }
}
