namespace NandGen.Benchmarks.Decode;

/// <summary>A build of <c>nandgen</c>: a native program, or the assembly that <c>dotnet</c> runs.</summary>
internal sealed record Command(string Path)
{
    /// <summary>The one to measure: that in <c>NANDGEN_PROGRAM</c>, or else the one that was built with the benchmark.</summary>
    public static Command Current { get; } =
        FromVariable("NANDGEN_PROGRAM") ?? new Command(System.IO.Path.Combine(AppContext.BaseDirectory, "NandGen.Tool.dll"));

    /// <summary>An earlier release to compare with, from <c>NANDGEN_EARLIER</c>. It should be built in the same way.</summary>
    public static Command? Earlier { get; } = FromVariable("NANDGEN_EARLIER");

    public bool IsNative => !Path.EndsWith(".dll", StringComparison.OrdinalIgnoreCase);

    /// <summary>The words that start it.</summary>
    public string[] Words => IsNative ? [Path] : ["dotnet", Path];

    /// <summary>Words the ratio of two CPU times, if there is an earlier one.</summary>
    public static string Compare(double seconds, double? earlierSeconds)
    {
        const double MaxRatio = 1.1;
        return seconds / earlierSeconds is double ratio ? $"{ratio:0.00} ({MaxRatio}: {(ratio <= MaxRatio ? "met" : "missed")})" : "";
    }

    private static Command? FromVariable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } path ? new Command(System.IO.Path.GetFullPath(path)) : null;
}
