using NandGen.Definitions;

namespace NandGen;

/// <summary>An error or a warning about a definition.</summary>
public sealed class DefinitionFinding
{
    internal DefinitionFinding(Problem problem)
    {
        Problem = new DefinitionProblem(problem.Place.File, problem.Place.Line, problem.Place.Column, problem.Message);
        IsError = problem.IsError;
        Kind = problem.Kind.ToString();
    }

    /// <summary>The place and the cause. The file's name is empty if the cause lies in a call's arguments.</summary>
    public DefinitionProblem Problem { get; }

    /// <summary>Whether it keeps a part from being used.</summary>
    public bool IsError { get; }

    /// <summary>A word for its kind, such as <c>UnknownKey</c> or <c>WeakEcc</c>.</summary>
    public string Kind { get; }

    /// <summary>The cause, after its place if it has one.</summary>
    /// <returns>The text.</returns>
    public override string ToString() => Problem.File.Length == 0 ? Problem.Cause : Problem.ToString();
}
