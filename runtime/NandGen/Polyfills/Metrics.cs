#pragma warning disable CA1822, CS9113, IDE0060 // These keep the shape of the types that they stand in for.

namespace System.Diagnostics.Metrics;

/// <summary>A meter that nothing can listen to. The package that has the real one needs assemblies that Mono does not ship.</summary>
internal sealed class Meter(string name)
{
    public Counter<T> CreateCounter<T>(string name, string unit, string description) => new();

    public void CreateObservableGauge<T>(string name, Func<IEnumerable<Measurement<T>>> observe, string unit, string description)
    {
    }
}

internal sealed class Counter<T>
{
    public void Add(T count, KeyValuePair<string, object?>[] tags)
    {
    }
}

internal readonly struct Measurement<T>(T value, KeyValuePair<string, object?>[] tags);
