using NandGen.Detection;
using NandGen.Dumps.Sources;

namespace NandGen.Dumps.Opening;

/// <summary>All that opening a dump has settled. The reads give plain raw pages.</summary>
internal sealed record OpenedDump(IReadOnlyList<DumpSource> Reads, DumpFormat Format) : IDisposable
{
    public DumpForm Form { get; init; } = DumpForm.Plain;

    public LayoutDetection? Detection { get; init; }

    /// <summary>How well the page size suits the dump, if the pages prove a detected or a named layout.</summary>
    public PageFit? Fit { get; init; }

    public IReadOnlyList<DumpWarning> Warnings { get; init; } = [];

    /// <summary>The families among which to look for the layout of pages that fail.</summary>
    public LayoutCatalogue Catalogue { get; init; } = LayoutCatalogue.BuiltIn;

    /// <summary>Whether the user left the layout open, so that blocks in yet another one are looked for.</summary>
    public bool LearnsLayouts { get; init; }

    /// <summary>The user's table, which is believed before the markers.</summary>
    public BadBlockTable? GivenTable { get; init; }

    /// <summary>The table that Linux left in the dump, whose bad blocks count beside the marked ones.</summary>
    public LinuxTableInDump? LinuxTable { get; init; }

    /// <summary>The files behind the reads.</summary>
    public IReadOnlyList<DumpSource> Files { get; init; } = [];

    public string Name => Reads[0].Name;

    public long? Length => Reads[0].Length;

    public void Dispose()
    {
        foreach (DumpSource file in Files)
        {
            file.Dispose();
        }
    }
}
