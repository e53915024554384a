using System.Collections.Immutable;
using NandGen.Analyzers.Protocol;

namespace NandGen.Analyzers.Reporting;

/// <summary>Words a finding: the fault, the call that led to it, the remedy, and where the rule is written.</summary>
internal static class Messages
{
    /// <summary>The diagnostic's property that names the step which a code fix may insert.</summary>
    public const string FixProperty = "Fix";

    public static Diagnostic ToDiagnostic(Finding finding)
    {
        Breach breach = finding.Breach;
        DiagnosticDescriptor descriptor = breach.Descriptor ?? Descriptors.ForKind(breach.Rule.Kind);
        DiagnosticSeverity severity = finding.Severity;
        SyntaxNode at = breach is { Inner: null, Argument: { } argument } ? argument : finding.Site.Syntax;
        ImmutableDictionary<string, string?> properties =
            breach is { Inner: null, Edit: { } edit } ? edit.ToProperties(at) : ImmutableDictionary<string, string?>.Empty;

        // The default severity is this finding's own, so that the compiler does not take a warning for a demoted error.
        return Diagnostic.Create(
            descriptor.Id,
            descriptor.Category,
            Word(finding),
            severity,
            defaultSeverity: severity,
            isEnabledByDefault: true,
            warningLevel: severity == DiagnosticSeverity.Error ? 0 : 1,
            descriptor.Title,
            descriptor.Description,
            location: at.GetLocation(),
            additionalLocations: new[] { breach.Cause, breach.Inner }.OfType<IOperation>().Select(other => other.Syntax.GetLocation()),
            properties: finding.Fix is null ? properties : properties.Add(FixProperty, finding.Fix));
    }

    /// <summary>The rule's name and where it is written. A rule is assumed just where its source does not state it.</summary>
    public static string Citation(Rule rule) =>
        rule.Source.Length == 0 || rule.Basis == Basis.Assumed ? $"[{rule.Name}]" : $"[{rule.Name}, {rule.Source}]";

    public static string Verdict(Rule rule) => rule.Basis switch
    {
        Basis.Advised => "is not advised",
        Basis.Assumed => "may be unsafe",
        _ => "is wrong",
    };

    private static string Word(Finding finding)
    {
        Breach breach = finding.Breach;
        Rule rule = breach.Rule;
        string subject = breach.Inner is null ? NameOf(finding.Site) : $"{NameOf(breach.Inner)}, reached through {NameOf(finding.Site)},";
        subject = breach.Step is null ? subject : $"{subject.TrimEnd(',')}, which runs {breach.Step},";
        string cause = breach.Cause is null ? "" : $" after {NameOf(breach.Cause)} ({Where(breach.Cause, finding.Site)})";
        string paths = finding.IsOnEveryPath ? "" : " on some paths";
        string detail = breach.Detail is null ? "" : $" ({breach.Detail})";
        string remedy = rule.Remedy.Length == 0 ? "" : $"; {rule.Remedy}";
        return $"{subject} {Verdict(rule)}{paths}{cause}: {rule.Fault}{detail}{remedy} {Citation(rule)}";
    }

    public static string NameOf(IOperation operation) => operation switch
    {
        IInvocationOperation call => call.TargetMethod.Name,
        IObjectCreationOperation creation => $"new {creation.Type?.Name}",
        IMemberReferenceOperation reference => reference.Member.Name,
        IAssignmentOperation assignment => NameOf(assignment.Target),
        _ => operation.Syntax.ToString(),
    };

    private static string Where(IOperation operation, IOperation site)
    {
        FileLinePositionSpan span = operation.Syntax.GetLocation().GetMappedLineSpan();
        string file = operation.Syntax.SyntaxTree == site.Syntax.SyntaxTree ? "" : $"{Path.GetFileName(span.Path)}, ";
        return FormattableString.Invariant($"{file}line {span.StartLinePosition.Line + 1}");
    }
}
