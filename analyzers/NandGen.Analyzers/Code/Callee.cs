namespace NandGen.Analyzers.Code;

/// <summary>What is known of a method before its code is looked at.</summary>
internal sealed record Callee
{
    /// <summary>A method of a library that knows nothing of drivers.</summary>
    public static readonly Callee Foreign = new();

    /// <summary>A delegate's, which may run any code.</summary>
    public static readonly Callee Delegate = new() { MayUseDrivers = true };

    /// <summary>A method of the project that a screen takes to be harmless.</summary>
    public static readonly Callee PassedOver = new() { IsPassedOver = true };

    /// <summary>Whether it has code in this compilation. The value types nested in a driver are known by their attributes.</summary>
    public bool HasCode { get; init; }

    public bool CanBeOverridden { get; init; }

    /// <summary>Whether it belongs to an interface that only this compilation can implement.</summary>
    public bool IsClosed { get; init; }

    /// <summary>Whether, if it is not followed, it may use a driver that it is not given.</summary>
    public bool MayUseDrivers { get; init; }

    public bool IsPassedOver { get; private init; }

    /// <summary>Whether a call certainly runs its code.</summary>
    public bool IsFollowed(bool isVirtual) => HasCode && !(isVirtual && CanBeOverridden);
}
