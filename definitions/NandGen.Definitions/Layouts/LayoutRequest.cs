using NandGen.Definitions.Maps;
using NandGen.Definitions.Model;

namespace NandGen.Definitions.Layouts;

/// <summary>A chip's sizes, and the parameters that are given for a family's layout on it.</summary>
public sealed record LayoutRequest(int PageBytes, int SpareBytes, int PagesPerBlock, IReadOnlyList<LayoutSetting> Settings)
{
    /// <summary>
    /// Whether the other parameters take the values that the controller's driver would choose, which also meet the chip's need. If not,
    /// they take the first listed values that fit. Those never change, since stored definitions rely on them.
    /// </summary>
    public bool IsPreferred { get; init; }

    /// <summary>The correction that the chip needs, if the chip is known.</summary>
    public EccNeed? Need { get; init; }
}

/// <summary>A page map that has been checked, or why there is none.</summary>
public sealed record LayoutResult(PageMap? Map, LayoutFault? Fault);
