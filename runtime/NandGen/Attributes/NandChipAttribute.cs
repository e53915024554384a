namespace NandGen;

/// <summary>
/// Makes a partial class the driver of a part: a built-in one, one from a <c>*.nand.yaml</c> file, or one described here.
/// </summary>
/// <remarks>In this and the other <c>Nand…</c> attributes, a property that is not set keeps its inherited value.</remarks>
/// <param name="name">The part's name, in any letter case.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class NandChipAttribute(string name) : Attribute
{
    /// <summary>The part's name, in any letter case.</summary>
    public string Name { get; } = name;

    /// <summary>The bases or parts to build on, such as <c>onfi-1.0</c> or <c>spi-nand</c>. The default is the part of this name.</summary>
    public string? Extends { get; set; }

    /// <summary>The ID in hex, maker first, such as <c>EF F1 00 95 00</c>. An <c>x</c> stands for any digit.</summary>
    public string? Id { get; set; }

    /// <summary>The maker.</summary>
    public string? Vendor { get; set; }

    /// <summary>The title of the datasheet.</summary>
    public string? Source { get; set; }

    /// <summary>The optional command sets that the part has, such as <c>cache-read, copy-back</c>.</summary>
    public string? Supports { get; set; }

    /// <summary>The inherited sets that it does not have.</summary>
    public string? Lacks { get; set; }

    /// <summary>The data capacity, such as <c>256MiB</c> or <c>2Gbit</c>, as a check on the geometry.</summary>
    public string? Capacity { get; set; }

    /// <summary>The supply range, such as <c>2.7V-3.6V</c>.</summary>
    public string? Supply { get; set; }

    /// <summary>The fewest good blocks promised.</summary>
    public int MinGoodBlocks { get; set; }

    /// <summary>The rated program and erase cycles.</summary>
    public int Endurance { get; set; }

    /// <summary>The most programs of a page between erases.</summary>
    public int ProgramsPerPage { get; set; }

    /// <summary>Whether the host must scramble the data.</summary>
    public bool Scrambling { get; set; }
}
