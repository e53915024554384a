namespace NandGen.Simulator.Tests;

/// <summary>A breach of one rule and its legal twin: the same script, with the part in &lt;wrong / right&gt; read either way.</summary>
internal sealed record RuleCase(string Rule, string Part, string Script, bool Warns = false)
{
    public SimulatorOptions? Options { get; init; }

    /// <summary>The twin's options, where it is they that differ.</summary>
    public SimulatorOptions? LegalOptions { get; init; }

    /// <summary>A rule that both scripts are excused from, to keep them short.</summary>
    public string? Ignores { get; init; }

    public string Breach => Choose(0);

    public string Legal => Choose(1);

    private string Choose(int side) => string.Concat(
        Script.Split('<', '>').Select((piece, index) => index % 2 == 0 ? piece : $" {piece} ".Split(" / ")[side].Trim()));
}
