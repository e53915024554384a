namespace NandGen;

/// <summary>A definition file.</summary>
/// <param name="FileName">The name that messages give for it. No file is opened.</param>
/// <param name="Yaml">Its text.</param>
public sealed record DefinitionText(string FileName, string Yaml);
