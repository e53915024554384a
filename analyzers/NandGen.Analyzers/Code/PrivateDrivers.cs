using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Protocol;

namespace NandGen.Analyzers.Code;

/// <summary>
/// Finds the drivers that a class makes, keeps private and never hands out, which code outside the class therefore cannot use.
/// It goes by names alone, so that nothing is bound again. A name that means something else can only make the answer no.
/// </summary>
internal sealed class PrivateDrivers(DriverTypes types)
{
    private readonly ConcurrentDictionary<ISymbol, bool> _known = new(SymbolEqualityComparer.Default);

    /// <summary>Whether a field or property holds such a driver.</summary>
    public bool Contains(ISymbol member) =>
        _known.TryGetValue(member, out bool known) ? known : _known.GetOrAdd(member, Decide(member));

    private static bool IsNew(ExpressionSyntax? value) => value is null or BaseObjectCreationExpressionSyntax or LiteralExpressionSyntax
        or PostfixUnaryExpressionSyntax { Operand: LiteralExpressionSyntax };

    /// <summary>The whole expression that a name stands in, as in <c>this.name!</c>.</summary>
    private static SyntaxNode Whole(SyntaxNode name) => name.Parent switch
    {
        MemberAccessExpressionSyntax access when access.Name == name => Whole(access),
        MemberBindingExpressionSyntax or PostfixUnaryExpressionSyntax or ParenthesizedExpressionSyntax => Whole(name.Parent),
        _ => name,
    };

    /// <summary>Whether code is in a lambda that someone may keep. One that is given straight to a task or a query is not kept.</summary>
    private static bool IsInKeptLambda(SyntaxNode node) => node.Ancestors().Any(outer => outer is AnonymousFunctionExpressionSyntax
        && !(outer.Parent?.Parent?.Parent is InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax callee }
            && (callee.Expression is IdentifierNameSyntax { Identifier.ValueText: "Task" or "Parallel" or "SpinWait" }
                || callee.Name.Identifier.ValueText is "Where" or "Select" or "Any" or "All" or "Count" or "First" or "FirstOrDefault")));

    private static string? NameOf(SyntaxNode declaration) => declaration switch
    {
        MethodDeclarationSyntax method => method.Identifier.ValueText,
        LocalFunctionStatementSyntax function => function.Identifier.ValueText,
        PropertyDeclarationSyntax property => property.Identifier.ValueText,
        _ => null,
    };

    private bool Decide(ISymbol member)
    {
        ITypeSymbol? type = member switch
        {
            IFieldSymbol field => field.Type,
            IPropertySymbol property when Inputs.IsAutomatic(property) => property.Type,
            _ => null,
        };
        ExpressionSyntax? initial = member.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() switch
        {
            VariableDeclaratorSyntax field => field.Initializer?.Value,
            PropertyDeclarationSyntax property => property.Initializer?.Value,
            _ => null,
        };
        return member is { DeclaredAccessibility: Accessibility.Private, DeclaringSyntaxReferences.Length: > 0 }
            && types.DriverOf(type) is { } driver && IsNew(initial)
            && new Uses(member.ContainingType, driver).KeepToThemselves(member.Name);
    }

    /// <summary>The uses of names in one class.</summary>
    private sealed class Uses(INamedTypeSymbol owner, Driver driver)
    {
        private readonly Mentions _mentions = new(owner);
        private readonly HashSet<string> _holders = [];
        private readonly HashSet<string> _users = [];

        public bool KeepToThemselves(string member) => Keeps(member) && _mentions.Of("this").OfType<ThisExpressionSyntax>().All(self =>
            self.Parent is MemberAccessExpressionSyntax or ElementAccessExpressionSyntax or LockStatementSyntax
            || self.Parent?.Parent?.Parent is InvocationExpressionSyntax
            {
                Expression: MemberAccessExpressionSyntax { Name.Identifier.ValueText: "SuppressFinalize" or "ThrowIf" }
                    or MemberBindingExpressionSyntax { Name.Identifier.ValueText: "Invoke" },
            });

        private IEnumerable<SyntaxNode> Named(string text) => _mentions.Of(text).OfType<SimpleNameSyntax>();

        /// <summary>Whether the driver in a field, or in a parameter of the class's own method, goes nowhere else.</summary>
        private bool Keeps(string holder) =>
            !_holders.Add(holder) || Named(holder).All(name => IsKept(Whole(name)) && RunsOnlyWhenCalled(name));

        private bool IsKept(SyntaxNode use) => use.Parent switch
        {
            MemberAccessExpressionSyntax { Parent: InvocationExpressionSyntax } call => IsDriversOwn(call.Name),
            ConditionalAccessExpressionSyntax { WhenNotNull: InvocationExpressionSyntax call } =>
                call.Expression is MemberBindingExpressionSyntax method && IsDriversOwn(method.Name),
            AssignmentExpressionSyntax assignment => assignment.Left == use && IsNew(assignment.Right),
            IsPatternExpressionSyntax test => !test.Pattern.DescendantNodes().OfType<VariableDesignationSyntax>().Any(),
            BinaryExpressionSyntax test => test.IsKind(SyntaxKind.EqualsExpression) || test.IsKind(SyntaxKind.NotEqualsExpression),
            ArgumentSyntax { NameColon: null, Parent: ArgumentListSyntax { Parent: InvocationExpressionSyntax call } list } argument =>
                call.Expression is IdentifierNameSyntax callee && IsKeptBy(callee.Identifier.ValueText, list.Arguments.IndexOf(argument)),
            var other => other is LockStatementSyntax or NameColonSyntax,
        };

        private bool IsDriversOwn(SimpleNameSyntax method) => !driver.Type.GetMembers(method.Identifier.ValueText).IsEmpty;

        private bool IsKeptBy(string method, int position) => method == "nameof"
            || (owner.GetMembers(method) is [IMethodSymbol { DeclaredAccessibility: Accessibility.Private } only]
                && position < only.Parameters.Length && only.Parameters[position].RefKind == RefKind.None
                && Keeps(only.Parameters[position].Name));

        /// <summary>Whether no delegate leads to some code, directly or through the class's other methods.</summary>
        private bool RunsOnlyWhenCalled(SyntaxNode code) => !IsInKeptLambda(code) && code.Ancestors().All(outer =>
            NameOf(outer) is not { } user || !_users.Add(user) || Named(user).All(name =>
                (outer is PropertyDeclarationSyntax || IsCalled(Whole(name))) && RunsOnlyWhenCalled(name)));

        private static bool IsCalled(SyntaxNode method) => method.Parent is InvocationExpressionSyntax
            || method.Parent?.Parent?.Parent is InvocationExpressionSyntax outer && outer.Expression.ToString() == "nameof";
    }
}
