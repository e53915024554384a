#if NET10_0_OR_GREATER
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace NandGen.Ecc;

/// <summary>Linear maps of 64 bytes at a time.</summary>
internal static class Gfni512
{
    public static bool IsSupported => Gfni.V512.IsSupported && Avx512BW.IsSupported;

    /// <summary>Bit i of each result is the parity of its byte's bits that byte 7 - i of the matrix selects.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> Map(Vector512<byte> bytes, Vector512<ulong> matrix) =>
        Gfni.V512.GaloisFieldAffineTransform(bytes, matrix.AsByte(), 0);
}
#endif
