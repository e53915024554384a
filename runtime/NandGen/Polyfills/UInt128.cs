namespace System;

/// <summary>The bitwise half of .NET's type of this name.</summary>
internal readonly record struct UInt128(ulong Upper, ulong Lower)
{
    public static UInt128 Zero => default;

    public static UInt128 One => new(0, 1);

    public static UInt128 MaxValue => new(ulong.MaxValue, ulong.MaxValue);

    public static implicit operator UInt128(ulong value) => new(0, value);

    public static implicit operator UInt128(uint value) => new(0, value);

    public static implicit operator UInt128(byte value) => new(0, value);

    public static explicit operator UInt128(int value) => new((ulong)((long)value >> 63), (ulong)value);

    public static explicit operator ulong(UInt128 value) => value.Lower;

    public static explicit operator uint(UInt128 value) => (uint)value.Lower;

    public static explicit operator int(UInt128 value) => (int)value.Lower;

    public static explicit operator byte(UInt128 value) => (byte)value.Lower;

    public static UInt128 operator &(UInt128 left, UInt128 right) => new(left.Upper & right.Upper, left.Lower & right.Lower);

    public static UInt128 operator |(UInt128 left, UInt128 right) => new(left.Upper | right.Upper, left.Lower | right.Lower);

    public static UInt128 operator ^(UInt128 left, UInt128 right) => new(left.Upper ^ right.Upper, left.Lower ^ right.Lower);

    public static UInt128 operator ~(UInt128 value) => new(~value.Upper, ~value.Lower);

    public static UInt128 operator <<(UInt128 value, int bits) => (bits & 127) switch
    {
        0 => value,
        < 64 => new((value.Upper << bits) | (value.Lower >> (64 - bits)), value.Lower << bits),
        _ => new(value.Lower << bits, 0),
    };

    public static UInt128 operator >>(UInt128 value, int bits) => (bits & 127) switch
    {
        0 => value,
        < 64 => new(value.Upper >> bits, (value.Lower >> bits) | (value.Upper << (64 - bits))),
        _ => new(0, value.Upper >> bits),
    };
}
