namespace NandGen.Analyzers.Code;

/// <summary>What a call can do to drivers that it is not given, through everything that it calls.</summary>
/// <param name="UsesDriver">Whether any of that code names a driver.</param>
/// <param name="Risk">The worst that the code which is not followed can do.</param>
/// <param name="Depth">The length of its longest chain of calls.</param>
internal sealed record Reach(bool UsesDriver, Risk Risk, int Depth)
{
    /// <summary>The longest chain of calls that is followed.</summary>
    public const int MostDepth = 12;

    /// <summary>The reach of the project's own code that is recursive or too deep to follow.</summary>
    public static readonly Reach Lost = new(UsesDriver: false, Risk.AnyDriver, MostDepth + 1);

    /// <summary>The reach of code that knows about drivers and cannot be seen.</summary>
    public static readonly Reach Unseen = new(UsesDriver: false, Risk.SharedDrivers, 0);

    /// <summary>The reach of code that knows nothing of drivers.</summary>
    public static readonly Reach Harmless = new(UsesDriver: false, Risk.None, 0);

    /// <summary>Whether any of that code calls an operation that programs or erases.</summary>
    public bool WritesPages { get; init; }

    /// <summary>Whether any of it names a static member that leads to a driver.</summary>
    public bool UsesStatics { get; init; }
}

/// <summary>Which drivers some code may use out of the analyzer's sight.</summary>
internal enum Risk
{
    /// <summary>Only those that have escaped to it.</summary>
    None,

    /// <summary>The same, going by the implementations that the project has of its interfaces.</summary>
    NoneSeen,

    /// <summary>Those that are not private to their class.</summary>
    SharedDrivers,

    /// <summary>Any that is kept in an object.</summary>
    AnyDriver,
}
