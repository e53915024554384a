namespace System.Numerics;

/// <summary>.NET's class of this name, without the processor's help.</summary>
internal static class BitOperations
{
    public static int PopCount(uint value) => PopCount((ulong)value);

    public static int PopCount(ulong value)
    {
        // Sums of pairs, of nibbles and of bytes; the product then adds all bytes into the highest.
        value -= (value >> 1) & 0x5555555555555555;
        value = (value & 0x3333333333333333) + ((value >> 2) & 0x3333333333333333);
        value = (value + (value >> 4)) & 0x0F0F0F0F0F0F0F0F;
        return (int)((value * 0x0101010101010101) >> 56);
    }

    public static int TrailingZeroCount(int value) => TrailingZeroCount((uint)value);

    public static int TrailingZeroCount(uint value) => PopCount(~value & (value - 1));

    public static int TrailingZeroCount(ulong value) => PopCount(~value & (value - 1));

    public static int LeadingZeroCount(uint value) => 32 - BitLength(value);

    public static int LeadingZeroCount(ulong value) => 64 - BitLength(value);

    public static int Log2(uint value) => Log2((ulong)value);

    public static int Log2(ulong value) => BitLength(value | 1) - 1;

    public static bool IsPow2(int value) => value > 0 && (value & (value - 1)) == 0;

    public static bool IsPow2(uint value) => PopCount(value) == 1;

    public static uint RoundUpToPowerOf2(uint value) => (uint)(1UL << BitLength(value - 1));

    private static int BitLength(ulong value)
    {
        for (int shift = 1; shift < 64; shift *= 2)
        {
            value |= value >> shift;
        }

        return PopCount(value);
    }
}
