using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Flow;

/// <summary>What a routine does when it is entered in one world.</summary>
/// <param name="Exits">The worlds in which it returns.</param>
/// <param name="Suspensions">The worlds in which it awaits, and so may hand its caller an unfinished task.</param>
/// <param name="Findings">Its wrong calls, in the order of the source.</param>
/// <param name="HasGuessed">Whether it took a branch whose condition it could not decide.</param>
internal sealed record Summary(List<World> Exits, List<World> Suspensions, List<Finding> Findings, bool HasGuessed)
{
    /// <summary>The summary of code that is too complex to follow.</summary>
    public static readonly Summary Abandoned = new([], [], [], HasGuessed: true);
}
