using System.Collections.Immutable;

namespace NandGen.Analyzers.Reporting;

/// <summary>One diagnostic for each kind of rule. The severity here is the usual one; each finding has its own.</summary>
internal static class Descriptors
{
    /// <summary>The reason that <see cref="NotAnalysed"/> gives for a fault of our own.</summary>
    public const string InternalFault = "the analyzer has a fault";

    private const string OrderCategory = "NandOrder";
    private const string ValueCategory = "NandValue";

    public static readonly DiagnosticDescriptor Busy =
        new("NAND1001", "The chip is busy", "{0}", OrderCategory, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor NotOpen =
        new("NAND1002", "No sequence is open, or another kind is", "{0}", OrderCategory, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor LeftOpen =
        new("NAND1003", "A sequence is not finished", "{0}", OrderCategory, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor NoOutput =
        new("NAND1004", "The wanted data is not selected for output", "{0}", OrderCategory, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor NoSource =
        new("NAND1005", "The page or cache is not loaded as needed", "{0}", OrderCategory, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor WriteEnable =
        new("NAND1006", "The write-enable latch is not set", "{0}", OrderCategory, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Mode =
        new("NAND1007", "The chip is in the wrong mode", "{0}", OrderCategory, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Unchecked =
        new("NAND1008", "A result is never looked at", "{0}", OrderCategory, DiagnosticSeverity.Info, true);

    public static readonly DiagnosticDescriptor EarlyStatus =
        new("NAND1009", "A status bit is used before it is valid", "{0}", OrderCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor Order =
        new("NAND1010", "A call is out of order", "{0}", OrderCategory, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Uninitialized =
        new("NAND1011", "A driver is used before Initialize", "{0}", OrderCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor Locked =
        new("NAND1012", "The blocks are still locked from power-up", "{0}", OrderCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor ProgrammedTwice =
        new("NAND1013", "A page is programmed twice", "{0}", OrderCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor PageOrder =
        new("NAND1014", "Pages are programmed in falling order", "{0}", OrderCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor DroppedResult =
        new("NAND1015", "The outcome of TryReadPage is dropped", "{0}", OrderCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor SharedDriver =
        new("NAND1016", "Parallel code shares a driver without a lock", "{0}", OrderCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor NeverConfirmed =
        new("NAND1017", "A method waits for a sequence that it never confirms", "{0}", OrderCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor BadBlockUsed =
        new("NAND1018", "A block that has failed, or is bad, is written", "{0}", OrderCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor NoParity =
        new("NAND1019", "A page that was programmed raw is read with ECC", "{0}", OrderCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor Protected =
        new("NAND1020", "A write meets a lock that the program has set", "{0}", OrderCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor DataDestroyed =
        new("NAND1021", "Data is destroyed before it is used", "{0}", OrderCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor WrongFailBit =
        new("NAND1022", "The wrong failure bit is tested", "{0}", OrderCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor MarksErased =
        new("NAND1023", "The marks of bad blocks are erased", "{0}", OrderCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor Unsupported =
        new("NAND1024", "The part lacks this operation", "{0}", OrderCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor OwnStep =
        new("NAND1025", "Your own step hides from the guard", "{0}", OrderCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor LockUndone =
        new("NAND1026", "A lock is undone at once", "{0}", OrderCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor DeviceContract =
        new("NAND1027", "Your own device breaks its contract", "{0}", OrderCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor Range =
        new("NAND2001", "A value is out of range", "{0}", ValueCategory, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Alignment =
        new("NAND2002", "A column or length is not aligned", "{0}", ValueCategory, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Length =
        new("NAND2003", "A transfer has the wrong length", "{0}", ValueCategory, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Relation =
        new("NAND2004", "Two addresses do not go together", "{0}", ValueCategory, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor LoopRange =
        new("NAND2005", "A loop takes a value out of range", "{0}", ValueCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor SwappedAddress =
        new("NAND2006", "The block and the page seem to be swapped", "{0}", ValueCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor PageBuffer =
        new("NAND2007", "A buffer cannot have the length of a page", "{0}", ValueCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor MarkerCleared =
        new("NAND2008", "A raw program clears the bad-block mark", "{0}", ValueCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor OtpPage =
        new("NAND2009", "OTP pages are taken to begin at 0", "{0}", ValueCategory, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor NotAnalysed = new(
        "NAND3001",
        "A method is not analysed",
        "{0} is not analysed, because {1}; the driver's guard still checks its calls at run time",
        "NandAnalysis",
        DiagnosticSeverity.Info,
        true);

    public static ImmutableArray<DiagnosticDescriptor> All { get; } = ImmutableArray.Create(
        Busy, NotOpen, LeftOpen, NoOutput, NoSource, WriteEnable, Mode, Unchecked, EarlyStatus, Order, Uninitialized, Locked,
        ProgrammedTwice, PageOrder, DroppedResult, SharedDriver, NeverConfirmed, BadBlockUsed, NoParity, Protected, DataDestroyed,
        WrongFailBit, MarksErased, Unsupported, OwnStep, LockUndone, DeviceContract, Range, Alignment, Length, Relation, LoopRange,
        SwappedAddress, PageBuffer, MarkerCleared, OtpPage, NotAnalysed);

    public static DiagnosticDescriptor ForKind(string kind) => kind switch
    {
        "busy" => Busy,
        "not-open" => NotOpen,
        "left-open" => LeftOpen,
        "no-output" => NoOutput,
        "no-source" => NoSource,
        "write-enable" => WriteEnable,
        "mode" => Mode,
        "unchecked" => Unchecked,
        "early-status" => EarlyStatus,
        "range" => Range,
        "alignment" => Alignment,
        "length" => Length,
        "relation" => Relation,
        _ => Order,
    };
}
