using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>A step in the user's half of a driver calls neither the generated one nor any other, so the guard is not told of it.</summary>
internal static class OwnStepSendsNothing
{
    public static Diagnostic? Check(CodeIndex index, Routine routine, ISymbol owner, CancellationToken cancellation)
    {
        if (routine.Code.Syntax is not MethodDeclarationSyntax { Parent: TypeDeclarationSyntax half } declaration
            || !half.Modifiers.Any(SyntaxKind.PartialKeyword)
            || index.Types.DriverOf(owner.ContainingType) is not { } driver
            || driver.Type.GetMembers(owner.Name + Operation.ReplacedSuffix) is not [var generated, ..]
            || driver.MemberOf(generated) is not { IsStep: true, Operation: null, Transitions.Length: > 0 }
            || index.NeverReturns((IMethodSymbol)owner)
            || index.Calls.RoutinesUnder(routine, cancellation).Any(each => each.DriverCalls.Count > 0 || each.CallsUnseen)
            || declaration.DescendantTokens().Any(token => token.ValueText == generated.Name))
        {
            return null;
        }

        string message = $"{owner.Name} replaces a step, but the guard never learns that it ran; call {generated.Name} in it [own-step]";
        return Diagnostic.Create(Descriptors.OwnStep, declaration.Identifier.GetLocation(), message);
    }
}
