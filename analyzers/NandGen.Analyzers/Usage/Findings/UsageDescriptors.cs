using System.Collections.Immutable;

namespace NandGen.Analyzers.Usage;

/// <summary>One diagnostic for each kind of misuse of a library's type. All are warnings.</summary>
internal static class UsageDescriptors
{
    private const string Category = "NandUsage";
    private const DiagnosticSeverity Warning = DiagnosticSeverity.Warning;

    public static readonly DiagnosticDescriptor Ended =
        new("NAND4001", "An object is used after its end", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor NeverCommitted =
        new("NAND4002", "Changes are never committed", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor StillOpen =
        new("NAND4003", "A transaction is still open", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor Unflushed =
        new("NAND4004", "Writes are not flushed", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor Bypassed =
        new("NAND4005", "A call goes past an isolated transaction", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor SharedBlocks =
        new("NAND4006", "Two users have the same blocks", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor Mismatch =
        new("NAND4007", "Data is opened in another way than it was stored", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor WideCatch =
        new("NAND4008", "A call that destroys answers the wrong failure", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor EveryStart =
        new("NAND4009", "A call that destroys runs at every start", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor Swallowed =
        new("NAND4010", "Code goes on past a failure", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor DroppedReport =
        new("NAND4011", "A report of a failure is dropped", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor NotAwaited =
        new("NAND4012", "A task is not awaited", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor Refused =
        new("NAND4013", "The object cannot do this", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor OutOfRange =
        new("NAND4014", "An argument is out of range", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor NotWhole =
        new("NAND4015", "A buffer or offset is no whole number of its units", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor Race =
        new("NAND4016", "Code that runs side by side shares a chip", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor HandlerWaits =
        new("NAND4017", "A handler waits for its sender", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor TypeTest =
        new("NAND4018", "An optional interface is got by a cast", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor SpentStream =
        new("NAND4019", "A stream is at its end", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor NoEffect =
        new("NAND4020", "A call has no effect", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor DroppedEarly =
        new("NAND4021", "Records are dropped before they have arrived", "{0}", Category, Warning, true);

    public static ImmutableArray<DiagnosticDescriptor> All { get; } = ImmutableArray.Create(
        Ended, NeverCommitted, StillOpen, Unflushed, Bypassed, SharedBlocks, Mismatch, WideCatch, EveryStart, Swallowed, DroppedReport,
        NotAwaited, Refused, OutOfRange, NotWhole, Race, HandlerWaits, TypeTest, SpentStream, NoEffect, DroppedEarly);
}
