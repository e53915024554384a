using NandGen.Analyzers.Code;
using NandGen.Analyzers.Evaluation;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Rules;

namespace NandGen.Analyzers.Flow;

/// <summary>What an analysis made of one member.</summary>
internal struct Outcome
{
    public List<Diagnostic>? Diagnostics { get; private set; }

    /// <summary>Why it had to give up on some of the member, if it had to.</summary>
    public string? Failure { get; set; }

    /// <summary>Whether a driver is in a static member, through which any helper at all may reach it.</summary>
    public bool UsesStatics { get; set; }

    public readonly bool IsClean => Diagnostics is null && Failure is null && !UsesStatics;

    public void Add(Diagnostic? diagnostic)
    {
        if (diagnostic is not null)
        {
            (Diagnostics ??= []).Add(diagnostic);
        }
    }
}

/// <summary>Holds a compilation's members to all the rules.</summary>
internal sealed class Analysis(CodeIndex index)
{
    private readonly Summaries _summaries = new(index);

    public Outcome Check(IOperation root, ISymbol member, CancellationToken cancellation)
    {
        Outcome outcome = default;
        try
        {
            Body body = index.BodyOf(root, member.ContainingType);
            outcome.Add(OwnStepSendsNothing.Check(index, body.Main, member, cancellation));
            outcome.Add(DeviceContract.Check(body.Main, member));
            foreach (Routine routine in body.MayMatter ? body.Routines : [])
            {
                Check(routine, ref outcome, cancellation);
            }
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            // A crash would fail every build that treats warnings as errors, and the driver's guard still checks the calls.
            outcome.Failure = exception switch
            {
                TooComplexException => exception.Message,
                InsufficientExecutionStackException => TooComplexException.TooDeep,
                _ => $"{Descriptors.InternalFault} ({exception.GetType().Name} in {exception.TargetSite?.Name})",
            };
        }

        return outcome;
    }

    private void Check(Routine routine, ref Outcome outcome, CancellationToken cancellation)
    {
        if (index.Calls.NeedsAnalysis(routine, cancellation))
        {
            outcome.UsesStatics |= routine.UsesStatics || index.Calls.ReachOf(routine, cancellation).UsesStatics;
            if (index.IsScreen && !outcome.IsClean)
            {
                return;
            }

            Summary summary = _summaries.Alone(routine, cancellation);
            outcome.Failure ??= summary.Failure;
            foreach (Finding finding in summary.Findings)
            {
                outcome.Add(Messages.ToDiagnostic(finding));
            }
        }

        foreach (Diagnostic diagnostic in LocalRule.CheckAll(index, routine, cancellation))
        {
            outcome.Add(diagnostic);
        }
    }
}
