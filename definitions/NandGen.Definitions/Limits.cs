namespace NandGen.Definitions;

/// <summary>The sizes past which input is refused, so that no file can stall a build.</summary>
internal static class Limits
{
    public const int FileCharacters = 1 << 20;
    public const int Nesting = 32;
    public const int Nodes = 100_000;
    public const int MapEntries = 1024;
    public const int ValueCharacters = 4096;
    public const int NameCharacters = 64;
    public const int DefinitionsInFile = 256;
    public const int ProblemsOfPart = 100;
    public const int Ancestors = 32;
    public const int StateValues = 60;
    public const int EccSteps = 128;
}
