namespace NandGen.Generator.Emit.Text;

/// <summary>Names from outside the driver, qualified so that nothing of the user's can shadow them.</summary>
internal static class TypeNames
{
    public const string Sys = "global::System";
    public const string Nand = "global::NandGen";
    public const string Bytes = "global::System.Span<byte>";
    public const string ReadOnlyBytes = "global::System.ReadOnlySpan<byte>";
    public const string EccResult = "global::NandGen.EccResult";

    /// <summary>The generated file's alias of <c>NandGen.CompilerServices</c>. A name before <c>::</c> can only mean an alias.</summary>
    public const string ServicesAlias = "NandServices";
    public const string Services = ServicesAlias + "::";
    public const string Require = Services + "Require";

    public const string CallerName = "[global::System.Runtime.CompilerServices.CallerMemberName]";
    public const string Inlined =
        "[global::System.Runtime.CompilerServices.MethodImpl("
        + "global::System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]";
}
