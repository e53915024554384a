namespace NandGen.Package.Tests;

/// <summary>What <c>.ci/run</c> builds before the tests, and names in a variable.</summary>
internal static class Prepared
{
    public static string PathIn(string variable, string what)
    {
        string? path = Environment.GetEnvironmentVariable(variable);
        Skip.If(string.IsNullOrEmpty(path), $"{variable} does not name {what}.");
        return path;
    }
}
