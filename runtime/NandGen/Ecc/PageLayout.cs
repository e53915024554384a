namespace NandGen.Ecc;

/// <summary>Where a page's data, parity and free bytes lie.</summary>
public sealed class PageLayout;
