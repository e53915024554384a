namespace NandGen.Dumps;

/// <summary>Puts numbers into sentences.</summary>
internal static class Words
{
    public static string Counted(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
