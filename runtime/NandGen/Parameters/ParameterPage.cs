namespace NandGen;

/// <summary>A chip's own description of itself.</summary>
public sealed class ParameterPage;
