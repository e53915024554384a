#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace NandGen.Ecc;

/// <summary>The ways of dividing a step by the generator polynomial.</summary>
internal enum DividerPath
{
    Tables,
    Pmull,
    Clmul128,
    Clmul256,
    Clmul512,
}

/// <summary>Computes a step's parity: the remainder of its data, times x^degree, by the generator polynomial.</summary>
internal abstract unsafe class Divider
{
    /// <summary>The most 64-bit words in a parity.</summary>
    public const int MaxWords = BchParameters.MaxFieldBits * BchParameters.MaxStrength / 64;

    /// <summary>The fastest path of this processor.</summary>
    public static DividerPath BestPath =>
#if NET10_0_OR_GREATER
        Pclmulqdq.V512.IsSupported && Avx512BW.IsSupported ? DividerPath.Clmul512 :
        Pclmulqdq.V256.IsSupported && Avx2.IsSupported ? DividerPath.Clmul256 :
#endif
#if NET
        Pclmulqdq.IsSupported && Ssse3.IsSupported ? DividerPath.Clmul128 :
        System.Runtime.Intrinsics.Arm.Aes.IsSupported ? DividerPath.Pmull :
#endif
        DividerPath.Tables;

    public static Divider Create(BchParameters code)
    {
        if (!BitConverter.IsLittleEndian)
        {
            throw new PlatformNotSupportedException("BCH needs a little-endian processor.");
        }

        // The multiplying paths load whole vectors of up to 64 bytes, which a shorter step does not have.
        var generator = new GeneratorPolynomial(code);
        return (code.DataBytes < 64 ? DividerPath.Tables : BestPath) switch
        {
#if NET10_0_OR_GREATER
            DividerPath.Clmul512 => CreateMultiplying512(code, generator),
            DividerPath.Clmul256 => CreateMultiplying256(code, generator),
#endif
#if NET
            DividerPath.Clmul128 or DividerPath.Pmull => CreateMultiplying128(code, generator),
#endif
            _ => new TableDivider(code, generator),
        };
    }

    /// <summary>Writes the words that hold the parity's used bits, with their bytes in stored order and their other bits zero.</summary>
    public abstract void Divide(byte* data, ulong* parity);

    // Each in a method of its own, so that the first call loads only the vector types that it uses.
#if NET10_0_OR_GREATER
    private static MultiplyingDivider<Lanes512, Vector512<ulong>> CreateMultiplying512(BchParameters code, GeneratorPolynomial generator) =>
        new(code, generator);

    private static MultiplyingDivider<Lanes256, Vector256<ulong>> CreateMultiplying256(BchParameters code, GeneratorPolynomial generator) =>
        new(code, generator);
#endif

#if NET
    private static MultiplyingDivider<Lanes128, Vector128<ulong>> CreateMultiplying128(BchParameters code, GeneratorPolynomial generator) =>
        new(code, generator);
#endif
}
