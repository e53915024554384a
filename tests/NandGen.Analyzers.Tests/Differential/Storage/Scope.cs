using System.Collections.Immutable;

namespace NandGen.Analyzers.Tests.Differential.Storage;

/// <summary>An object that a random program has a name for.</summary>
/// <param name="Type">Its type.</param>
/// <param name="Name">Its variable.</param>
/// <param name="Area">The first block of its volume or store.</param>
/// <param name="Owner">The variable of that, if it is a transaction or a log.</param>
internal sealed record Variable(string Type, string Name, int Area, string? Owner = null);

/// <summary>What the statements at some place of a random program can use.</summary>
internal sealed record Scope(ImmutableList<Variable> Variables, int Depth = 0)
{
    public const string Volume = "NandVolume";
    public const string Transaction = "NandTransaction";
    public const string Store = "NandStore";
    public const string Log = "NandLog";

    public static Scope Injected { get; } = new([new(Volume, "volume", Bench.InjectedVolume), new(Store, "store", Bench.InjectedStore)]);

    public Scope Inner => this with { Depth = Depth + 1 };

    public IEnumerable<Variable> Locals => Variables.Skip(Injected.Variables.Count);

    public Scope With(Variable variable) => new(Variables.Add(variable), Depth + 1);
}
