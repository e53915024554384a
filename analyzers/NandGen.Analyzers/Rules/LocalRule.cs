using System.Collections.Immutable;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>A call of a driver, a device or an address's constructor, as it stands in the source.</summary>
/// <param name="Site">The call.</param>
/// <param name="Method">What is called.</param>
/// <param name="Arguments">Its arguments.</param>
/// <param name="Member">What the attributes say of it.</param>
/// <param name="Routine">The code that holds it.</param>
internal sealed record LocalCall(
    IOperation Site, IMethodSymbol Method, ImmutableArray<IArgumentOperation> Arguments, Member Member, Routine Routine)
{
    public string Name => Messages.NameOf(Site);

    public Operation? Operation => Member.Operation;

    public PageTerms Terms => field ??= PageTerms.InSource(Routine.Body);

    /// <summary>The loop in which it programs one page after another, if it does.</summary>
    public PageLoop? PageLoop => field ??= PageLoop.Of(this);

    public required CodeIndex Index { get; init; }

    public required CancellationToken Cancellation { get; init; }

    /// <summary>Whether a method is seen to use no driver.</summary>
    public bool IsHarmless(IMethodSymbol method) =>
        Index.Calls.ReachOf(method, isVirtual: true, Routine.Body, Cancellation) is { UsesDriver: false, Risk: Risk.None };

    public IArgumentOperation? Argument(string parameter)
    {
        foreach (IArgumentOperation argument in Arguments)
        {
            if (argument.Parameter?.Name == parameter)
            {
                return argument;
            }
        }

        return null;
    }

    /// <summary>The expression behind an argument, through a local that is assigned only once.</summary>
    public IOperation SourceOf(IArgumentOperation argument) => SourceOf(argument.Value);

    public IOperation SourceOf(IOperation value)
    {
        value = value.WithoutConversions();
        return value is ILocalReferenceOperation { Local: var local }
            ? Routine.Body.InitializerOf(local)?.WithoutConversions() ?? value
            : value;
    }
}

/// <summary>A rule that needs only a call and the code around it. What it finds is a warning.</summary>
internal abstract class LocalRule
{
    private static readonly LocalRule[] All =
    [
        new DroppedReadResult(), new LoopPastLimit(), new LoopProgramsOutOfOrder(), new SwappedBlockAndPage(), new PooledPageBuffer(),
        new UnpaddedPage(), new RawProgramClearsMarker(), new EraseInEveryRound(), new MarksErased(),
        new TooManyPrograms(), new TagOnMarker(), new FixedOtpPage(),
    ];

    public static IEnumerable<Diagnostic> CheckAll(CodeIndex index, Routine routine, CancellationToken cancellation)
    {
        if (routine.DriverCalls.Count + routine.LinkCalls.Count + routine.Callees.Count == 0)
        {
            return [];
        }

        List<Diagnostic>? found = null;
        foreach (IOperation site in routine.DriverCalls)
        {
            (IMethodSymbol method, ImmutableArray<IArgumentOperation> arguments) = site is IInvocationOperation invocation
                ? (invocation.TargetMethod, invocation.Arguments)
                : (((IObjectCreationOperation)site).Constructor!, ((IObjectCreationOperation)site).Arguments);
            if (!arguments.IsEmpty)
            {
                var call = new LocalCall(site, method, arguments, index.Types.MemberOf(method)!, routine)
                {
                    Index = index,
                    Cancellation = cancellation,
                };
                foreach (LocalRule rule in All)
                {
                    Add(ref found, rule.Check(call));
                }
            }
        }

        Add(ref found, UnlockedParallelUse.Check(index, routine, cancellation));
        Add(ref found, ViewOfNewDriver.Check(routine));
        Add(ref found, MarksErased.CheckRanges(routine));
        Add(ref found, SequenceAcrossLocks.Check(routine));
        return found ?? Enumerable.Empty<Diagnostic>();
    }

    protected static Diagnostic Warn(DiagnosticDescriptor descriptor, SyntaxNode at, string message, SourceEdit? fix = null) =>
        Diagnostic.Create(descriptor, at.GetLocation(), fix?.ToProperties(at), message);

    protected abstract Diagnostic? Check(LocalCall call);

    // One mistake, such as a loop's bound, can show in several calls.
    private static void Add(ref List<Diagnostic>? found, Diagnostic? diagnostic)
    {
        if (diagnostic is not null && !(found ??= []).Any(other => other.Id == diagnostic.Id && other.Location == diagnostic.Location))
        {
            found.Add(diagnostic);
        }
    }
}
