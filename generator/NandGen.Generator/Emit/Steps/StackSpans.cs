namespace NandGen.Generator.Emit.Steps;

/// <summary>
/// Writes short spans that are not allocated. A collection expression is the quicker way, but without inline arrays it is an array.
/// </summary>
internal sealed class StackSpans(bool hasInlineArrays)
{
    public string Of(string type, IEnumerable<string> items) =>
        hasInlineArrays ? $"[{Commas(items)}]" : $"stackalloc {type}[] {{ {Commas(items)} }}";

    /// <summary>Bytes to send, whose casts drop high bits even in a project that checks arithmetic.</summary>
    public string OfCycles(IEnumerable<string> bytes)
    {
        bool areConstant = !bytes.Any(value => value.StartsWith("(byte)", StringComparison.Ordinal));
        return areConstant ? $"[{Commas(bytes)}]" : $"unchecked({Of("byte", bytes)})";
    }
}
