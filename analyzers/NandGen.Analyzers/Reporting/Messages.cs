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
        DiagnosticDescriptor descriptor = Descriptors.ForKind(breach.Rule.Kind);
        DiagnosticSeverity severity = finding.Severity;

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
            location: finding.Site.Syntax.GetLocation(),
            additionalLocations: new[] { breach.Cause, breach.Inner }.OfType<IOperation>().Select(other => other.Syntax.GetLocation()),
            properties: finding.Fix is null ? null : ImmutableDictionary<string, string?>.Empty.Add(FixProperty, finding.Fix));
    }

    private static string Word(Finding finding)
    {
        Breach breach = finding.Breach;
        Rule rule = breach.Rule;
        string subject = breach.Inner is null ? NameOf(finding.Site) : $"{NameOf(breach.Inner)}, reached through {NameOf(finding.Site)},";
        string cause = breach.Cause is null ? "" : $" after {NameOf(breach.Cause)} ({Where(breach.Cause, finding.Site)})";
        string paths = finding.IsOnEveryPath ? "" : " on some paths";
        string detail = breach.Detail is null ? "" : $" ({breach.Detail})";
        string remedy = rule.Remedy.Length == 0 ? "" : $"; {rule.Remedy}";
        string source = rule.Source.Length == 0 ? "" : $", {rule.Source}";
        string verdict = rule.Basis switch
        {
            Basis.Advised => "is not advised",
            Basis.Assumed => "may be unsafe",
            _ => "is wrong",
        };
        return $"{subject} {verdict}{paths}{cause}: {rule.Fault}{detail}{remedy} [{rule.Name}{source}]";
    }

    private static string NameOf(IOperation operation) => operation switch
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
