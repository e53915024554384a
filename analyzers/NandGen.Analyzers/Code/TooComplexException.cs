using System.Runtime.CompilerServices;

namespace NandGen.Analyzers.Code;

/// <summary>Abandons the analysis of code that is past a bound on the work. Nothing is reported for it.</summary>
internal sealed class TooComplexException : Exception
{
    public static void ThrowIfStackIsLow()
    {
        try
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
        }
        catch (InsufficientExecutionStackException)
        {
            throw new TooComplexException();
        }
    }
}
