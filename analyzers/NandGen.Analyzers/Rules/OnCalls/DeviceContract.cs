using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>A member of a device that the project writes does not do what its callers rely on.</summary>
internal sealed class DeviceContract(Routine routine, IMethodSymbol member, Operation operation)
{
    /// <summary>How many members must move a block number before one that does not stands out.</summary>
    private const int LeastThatAgree = 3;

    private DriverTypes Types => routine.Body.Types;

    private bool IsWrite => operation.ProgramsArray || operation.Effect == Effect.Erases;

    public static Diagnostic? Check(Routine routine, ISymbol owner)
    {
        if (routine.Code.Syntax.Parent is not TypeDeclarationSyntax { BaseList: not null }
            || owner is not IMethodSymbol { IsStatic: false, Parameters: [{ Type.SpecialType: SpecialType.System_Int32 }, ..] } method
            || Operation.Named((method.ExplicitInterfaceImplementations.FirstOrDefault() ?? method).Name) is not { } operation
            || !routine.Body.Types.IsOwnDevice(method.ContainingType))
        {
            return null;
        }

        var contract = new DeviceContract(routine, method, operation);
        return (contract.HidesFailure() ?? contract.BlamesBlock() ?? contract.ThrowsForFlips() ?? contract.IgnoresMarks()
            ?? contract.LacksOffset()) is var (at, fault)
            ? Diagnostic.Create(Descriptors.DeviceContract, at.GetLocation(), $"{operation.Name} is wrong: {fault} [device-contract]")
            : null;
    }

    private static ITypeSymbol? MadeBy(IOperation thrown) =>
        ((thrown as IThrowOperation)?.Exception?.WithoutConversions() as IObjectCreationOperation)?.Type;

    /// <summary>The calls with which a class hands an operation on to a member of the same name, and the block that each passes.</summary>
    private static IEnumerable<(MethodDeclarationSyntax Member, ExpressionSyntax Block)> HandedOn(SyntaxNode? type) =>
        from method in type?.ChildNodes().OfType<MethodDeclarationSyntax>() ?? []
        where Operation.Named(method.Identifier.ValueText) is not null && method.ParameterList.Parameters.Count > 0
        from call in method.DescendantNodes().OfType<InvocationExpressionSyntax>()
        where call is { Expression: MemberAccessExpressionSyntax callee, ArgumentList.Arguments.Count: > 0 }
            && callee.Name.Identifier.ValueText == method.Identifier.ValueText
        select (method, call.ArgumentList.Arguments[0].Expression);

    private bool IsBlocksFailure(ITypeSymbol? exception) => SymbolEqualityComparer.Default.Equals(exception, Types.ProgramException)
        || SymbolEqualityComparer.Default.Equals(exception, Types.EraseException);

    private IEnumerable<ICatchClauseOperation> Handlers() => routine.Code.Descendants().OfType<ICatchClauseOperation>();

    /// <summary>A handler of the block's failure throws another exception, or does nothing but log.</summary>
    private (SyntaxNode, string)? HidesFailure()
    {
        foreach (ICatchClauseOperation clause in IsWrite ? Handlers().Where(each => IsBlocksFailure(each.ExceptionType)) : [])
        {
            string fault = $"only a {clause.ExceptionType.Name} makes the caller retire the block; let it pass";
            IOperation[] inside = [.. clause.Handler.Descendants()];
            IOperation[] throws = [.. inside.OfType<IThrowOperation>()];
            if (throws.Length > 0 && Array.TrueForAll(throws, each => MadeBy(each) is { } made && !IsBlocksFailure(made)))
            {
                return (throws[0].Syntax, fault);
            }

            bool mayRecover = routine.DriverCalls.Count > 1 || clause.Ancestors().Any(outer => outer is ILoopOperation)
                || inside.Any(each => each.Callee() is { } method && Types.KnowsDrivers(method));
            if (throws.Length == 0 && !mayRecover)
            {
                return (((CatchClauseSyntax)clause.Syntax).Declaration!, fault);
            }
        }

        return null;
    }

    /// <summary>A block's failure is thrown for every write, or for a failure of another kind.</summary>
    private (SyntaxNode, string)? BlamesBlock()
    {
        foreach (IOperation thrown in IsWrite ? routine.Code.Descendants().Where(each => IsBlocksFailure(MadeBy(each))) : [])
        {
            ICatchClauseOperation? clause = thrown.Ancestors().OfType<ICatchClauseOperation>().FirstOrDefault();
            bool hasOtherCause = clause is { Filter: null, ExceptionType: var caught } && !IsBlocksFailure(caught)
                && routine.DriverCalls.Count > 0 && ((ITryOperation)clause.Parent!).Catches.Length == 1
                && (Types.IsInRuntime(caught) || caught.BaseType?.BaseType is null || caught.Name == nameof(IOException));
            bool isUnconditional =
                !routine.Code.Descendants().Any(each => each is IConditionalOperation or ISwitchOperation or ITryOperation);
            if (hasOtherCause || (isUnconditional && routine.DriverCalls.Count == 0))
            {
                return (thrown.Syntax, "this exception retires a good block; for a lock or a read-only device throw "
                    + "NandProtectedException, and let other failures pass");
            }
        }

        return null;
    }

    private (SyntaxNode, string)? ThrowsForFlips() => operation.Name == "TryReadPage" && !Handlers().Any()
        && routine.DriverCalls.Find(call => call.Callee()!.Name == "ReadPage") is { } read
            ? (read.Syntax, "it must return false for a page that cannot be corrected, and ReadPage throws; call TryReadPage")
            : null;

    /// <summary>A device that writes to another takes no mark, or never tells of one.</summary>
    private (SyntaxNode, string)? IgnoresMarks()
    {
        if (routine.Code.Syntax is not MethodDeclarationSyntax declaration
            || !HandedOn(declaration.Parent).Any(each => each.Member.Identifier.ValueText == "EraseBlock"))
        {
            return null;
        }

        IOperation[] inside = [.. routine.Code.Descendants()];
        bool doesNothing = !inside.Any(each => each is IThrowOperation or IAssignmentOperation
            || each.Callee()?.Name.StartsWith("Log", StringComparison.Ordinal) == false);
        return operation.Effect switch
        {
            Effect.MarksBad when doesNothing =>
                (declaration.ParameterList, "IsBadBlock must be true afterwards, and this does nothing; hand the call on"),
            Effect.AsksIfBad when inside.OfType<IReturnOperation>().ToArray() is [{ ReturnedValue.ConstantValue.Value: false } answer] =>
                (answer.Syntax, "its answer is believed, so bad blocks are used; ask the device under it"),
            _ => null,
        };
    }

    private (SyntaxNode, string)? LacksOffset()
    {
        ILookup<bool, (MethodDeclarationSyntax Member, ExpressionSyntax Block)> calls = HandedOn(routine.Code.Syntax.Parent).ToLookup(
            each => each.Block.IsKind(SyntaxKind.AddExpression));
        return calls[true].Count() >= LeastThatAgree && calls[false].ToArray() is [var (only, block)] && only == routine.Code.Syntax
            && block.ToString() == member.Parameters[0].Name && !only.DescendantNodes().OfType<AssignmentExpressionSyntax>().Any()
            ? (block, $"the other members pass {calls[true].First().Block}, so this one reaches another block; pass the same")
            : null;
    }
}
