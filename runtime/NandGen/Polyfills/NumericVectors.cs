using System.Runtime.CompilerServices;

namespace System.Numerics;

/// <summary>The loads, stores and shifts that <see cref="Vector{T}"/> has gained since netstandard2.1.</summary>
internal static unsafe class NumericVectors
{
    extension(Vector)
    {
        public static Vector<long> Load(long* source) => Unsafe.ReadUnaligned<Vector<long>>(source);

        public static Vector<byte> LoadUnsafe(ref byte source, nuint offset) =>
            Unsafe.ReadUnaligned<Vector<byte>>(ref Unsafe.Add(ref source, offset));
    }

    extension(Vector<ushort>)
    {
        public static Vector<ushort> operator <<(Vector<ushort> vector, int bits) => vector * (ushort)(1 << bits);

        public static Vector<ushort> operator >>>(Vector<ushort> vector, int bits) => vector / new Vector<ushort>((ushort)(1 << bits));
    }

    public static void StoreUnsafe(this Vector<byte> vector, ref byte destination, nuint offset) =>
        Unsafe.WriteUnaligned(ref Unsafe.Add(ref destination, offset), vector);
}
