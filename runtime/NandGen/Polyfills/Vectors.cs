using System.Runtime.CompilerServices;

namespace System.Runtime.Intrinsics;

/// <summary>Sixteen bytes in two words, for code that uses vectors only to add table rows.</summary>
internal readonly record struct Vector128<T>(ulong Low, ulong High)
{
    public static Vector128<T> operator ^(Vector128<T> left, Vector128<T> right) => new(left.Low ^ right.Low, left.High ^ right.High);
}

/// <summary>Thirty-two bytes in four words.</summary>
internal readonly record struct Vector256<T>(Vector128<T> Lower, Vector128<T> Upper)
{
    public static Vector256<T> AllBitsSet => new(new(ulong.MaxValue, ulong.MaxValue), new(ulong.MaxValue, ulong.MaxValue));

    public static Vector256<T> operator ^(Vector256<T> left, Vector256<T> right) => new(left.Lower ^ right.Lower, left.Upper ^ right.Upper);
}

internal static unsafe class Vector128
{
    public static Vector128<byte> Load(byte* source) => Unsafe.ReadUnaligned<Vector128<byte>>(source);

    public static Vector128<ushort> AsUInt16(this Vector128<byte> vector) => new(vector.Low, vector.High);

    public static void Store(this Vector128<ushort> vector, ushort* destination) => Unsafe.WriteUnaligned(destination, vector);
}

internal static unsafe class Vector256
{
    public static Vector256<ulong> Load(ulong* source) => Unsafe.ReadUnaligned<Vector256<ulong>>(source);

    public static Vector256<ulong> Equals(Vector256<ulong> left, Vector256<ulong> right) =>
        new(Equals(left.Lower, right.Lower), Equals(left.Upper, right.Upper));

    public static uint ExtractMostSignificantBits(this Vector256<ulong> vector) => (uint)(
        (vector.Lower.Low >> 63) | (vector.Lower.High >> 63 << 1) | (vector.Upper.Low >> 63 << 2) | (vector.Upper.High >> 63 << 3));

    private static Vector128<ulong> Equals(Vector128<ulong> left, Vector128<ulong> right) =>
        new(left.Low == right.Low ? ulong.MaxValue : 0, left.High == right.High ? ulong.MaxValue : 0);
}
