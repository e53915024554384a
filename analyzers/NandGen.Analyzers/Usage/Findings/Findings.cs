using NandGen.Analyzers.Code;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Usage;

/// <summary>One misuse.</summary>
/// <param name="Descriptor">Its kind.</param>
/// <param name="At">The code that is wrong.</param>
/// <param name="Message">The fault, the remedy, and the rule's name in brackets.</param>
internal sealed record Misuse(DiagnosticDescriptor Descriptor, Expr At, string Message)
{
    /// <summary>The other code that makes it wrong.</summary>
    public Expr? Cause { get; init; }

    public SourceEdit? Fix { get; init; }
}

/// <summary>Collects the misuses in one type. One that only a caller brings about is reported at that caller's line.</summary>
internal sealed class Findings(Compilation compilation)
{
    /// <summary>What tests do on purpose, to see a rollback, a power cut or a refusal.</summary>
    private static readonly DiagnosticDescriptor[] MeantInTests =
    [
        UsageDescriptors.NeverCommitted, UsageDescriptors.StillOpen, UsageDescriptors.Unflushed, UsageDescriptors.Bypassed,
        UsageDescriptors.SharedBlocks, UsageDescriptors.Mismatch, UsageDescriptors.OutOfRange,
    ];

    private static readonly string[] TestFrameworks = ["xunit.", "nunit.", "MSTest.", "TUnit.", "Microsoft.VisualStudio.TestPlatform."];

    private readonly List<Misuse> _found = [];

    /// <summary>The line of some code, for a message about other code.</summary>
    public static string Line(Expr code, Expr from)
    {
        FileLinePositionSpan place = Shown(code).Syntax.GetLocation().GetLineSpan();
        string file = place.Path == Shown(from).Syntax.SyntaxTree.FilePath ? "" : $"{Path.GetFileName(place.Path)}, ";
        return FormattableString.Invariant($"{file}line {place.StartLinePosition.Line + 1}");
    }

    public void Add(Misuse misuse)
    {
        if (!MeantInTests.Contains(misuse.Descriptor) || !compilation.ReferencedAssemblyNames.Any(IsTestFramework))
        {
            _found.Add(misuse);
        }
    }

    public IEnumerable<Diagnostic> ToDiagnostics()
    {
        var reported = new HashSet<(string Id, SyntaxNode At)>();
        foreach (Misuse misuse in _found.OrderBy(each => each.At.Frame?.Depth))
        {
            IOperation shown = Shown(misuse.At);
            string id = misuse.Descriptor.Id;
            bool isKnown = reported.Contains((id, misuse.At.Code.Syntax))
                || misuse.At.Frame?.Calls().Any(call => reported.Contains((id, call.Code.Syntax))) == true;
            if (!isKnown && !shown.Syntax.IsAssertedToThrow() && reported.Add((id, shown.Syntax)))
            {
                Location[] others = misuse.Cause is { } cause ? [Shown(cause).Syntax.GetLocation()] : [];
                SourceEdit? fix = shown == misuse.At.Code ? misuse.Fix : null;
                yield return Diagnostic.Create(
                    misuse.Descriptor, shown.Syntax.GetLocation(), others, fix?.ToProperties(shown.Syntax), misuse.Message);
            }
        }
    }

    private static bool IsTestFramework(AssemblyIdentity assembly) =>
        Array.Exists(TestFrameworks, name => assembly.Name.StartsWith(name, StringComparison.OrdinalIgnoreCase));

    private static IOperation Shown(Expr code) => code.Frame?.Calls().LastOrDefault()?.Code ?? code.Code;
}
