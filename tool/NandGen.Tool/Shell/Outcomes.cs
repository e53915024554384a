namespace NandGen.Tool.Shell;

/// <summary>What the process returns.</summary>
internal static class ExitCode
{
    public const int Done = 0;
    public const int Problem = 1;
    public const int WrongCall = 2;

    /// <summary>What a shell reports for a program that Ctrl+C ended.</summary>
    public const int Interrupted = 130;
}

/// <summary>The call or an input file is wrong.</summary>
internal sealed class UsageException(string message) : Exception(message);

/// <summary>The data or the chip has a problem.</summary>
internal sealed class ProblemException(string message) : Exception(message);
