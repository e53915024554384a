using Microsoft.CodeAnalysis;
using NandGen.Definitions;

namespace NandGen.Generator.Diagnostics;

/// <summary>The diagnostics of definitions and of the classes that name them. Each message is whole, as the reader words it.</summary>
internal static class Descriptors
{
    private const string Category = "NandGen.Definitions";

    public static readonly DiagnosticDescriptor UnknownPart =
        new("NAND0001", "Unknown part", "{0}", Category, DiagnosticSeverity.Error, true);
    public static readonly DiagnosticDescriptor Syntax =
        new("NAND0002", "Definition is not valid YAML", "{0}", Category, DiagnosticSeverity.Error, true);
    public static readonly DiagnosticDescriptor UnknownKey =
        new("NAND0003", "Unknown key", "{0}", Category, DiagnosticSeverity.Error, true);
    public static readonly DiagnosticDescriptor BadValue =
        new("NAND0004", "Value is not valid", "{0}", Category, DiagnosticSeverity.Error, true);
    public static readonly DiagnosticDescriptor Missing =
        new("NAND0005", "A needed fact is missing", "{0}", Category, DiagnosticSeverity.Error, true);
    public static readonly DiagnosticDescriptor Duplicate =
        new("NAND0006", "Name is defined twice", "{0}", Category, DiagnosticSeverity.Error, true);
    public static readonly DiagnosticDescriptor Conflict =
        new("NAND0007", "Facts contradict each other", "{0}", Category, DiagnosticSeverity.Error, true);
    public static readonly DiagnosticDescriptor Limit =
        new("NAND0008", "Definition is past a limit", "{0}", Category, DiagnosticSeverity.Error, true);
    public static readonly DiagnosticDescriptor NewerFormat =
        new("NAND0009", "Definition has a newer format", "{0}", Category, DiagnosticSeverity.Error, true);
    public static readonly DiagnosticDescriptor WeakEcc =
        new("NAND0010", "Host ECC is weaker than the chip needs", "{0}", Category, DiagnosticSeverity.Warning, true);
    public static readonly DiagnosticDescriptor UnfitClass =
        new("NAND0011", "Class cannot become a driver", "{0}", Category, DiagnosticSeverity.Error, true);
    public static readonly DiagnosticDescriptor Unscrambled =
        new("NAND0012", "Chip needs a scrambler", "{0}", Category, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor LargePageSpare =
        new("NAND0013", "Small pages with a large page's spare", "{0}", Category, DiagnosticSeverity.Warning, true);
    public static readonly DiagnosticDescriptor OutdatedLayout =
        new("NAND0014", "Layout differs from its controller's driver", "{0}", Category, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor UnknownBoard =
        new("NAND0017", "Unknown board", "{0}", Category, DiagnosticSeverity.Error, true);
    public static readonly DiagnosticDescriptor UnfitPartition =
        new("NAND0015", "A partition does not fit", "{0}", Category, DiagnosticSeverity.Error, true);
    public static readonly DiagnosticDescriptor UnfitBoardClass =
        new("NAND0016", "Class cannot become a board", "{0}", Category, DiagnosticSeverity.Error, true);

    private static readonly DiagnosticDescriptor[] All =
    [
        UnknownPart, Syntax, UnknownKey, BadValue, Missing, Duplicate, Conflict, Limit, NewerFormat, WeakEcc, UnfitClass, Unscrambled,
        LargePageSpare, OutdatedLayout, UnknownBoard, UnfitPartition, UnfitBoardClass,
    ];

    public static DiagnosticDescriptor WithId(string id) => All.First(descriptor => descriptor.Id == id);

    public static DiagnosticDescriptor Of(ProblemKind kind) => kind switch
    {
        ProblemKind.UnknownPart => UnknownPart,
        ProblemKind.Syntax => Syntax,
        ProblemKind.UnknownKey => UnknownKey,
        ProblemKind.Missing => Missing,
        ProblemKind.Duplicate => Duplicate,
        ProblemKind.Conflict => Conflict,
        ProblemKind.Limit => Limit,
        ProblemKind.NewerFormat => NewerFormat,
        ProblemKind.WeakEcc => WeakEcc,
        ProblemKind.Unscrambled => Unscrambled,
        ProblemKind.LargePageSpare => LargePageSpare,
        ProblemKind.OutdatedLayout => OutdatedLayout,
        _ => BadValue,
    };
}
