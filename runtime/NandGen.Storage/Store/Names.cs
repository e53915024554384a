using System.Runtime.CompilerServices;
using System.Text;
using static System.FormattableString;

namespace NandGen.Storage;

/// <summary>Keys and the names of logs, which are stored as UTF-8.</summary>
internal static class Names
{
    // A lenient encoding would store two names with different lone surrogates as one.
    private static readonly UTF8Encoding Strict = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    public static byte[] Encode(string name) => Strict.GetBytes(name);

    public static string Decode(ReadOnlySpan<byte> name) => Encoding.UTF8.GetString(name);

    public static int BytesOf(string name) => Strict.GetByteCount(name);

    public static void Check(string name, int mostBytes, [CallerArgumentExpression(nameof(name))] string? parameter = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(name, parameter);
        int bytes = BytesOf(name);
        if (bytes > mostBytes)
        {
            throw new ArgumentException(Invariant($"The {parameter} has {bytes} bytes in UTF-8, and may have {mostBytes}."), parameter);
        }
    }
}
