using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;

namespace System;

/// <summary>Small static members that .NET has gained since netstandard2.1.</summary>
internal static class Basics
{
    extension(Array)
    {
        public static void Clear(Array array) => Array.Clear(array, 0, array.Length);
    }

    extension(Enum)
    {
        public static T[] GetValues<T>()
            where T : struct, Enum => (T[])Enum.GetValues(typeof(T));

        public static bool IsDefined<T>(T value)
            where T : struct, Enum => Enum.IsDefined(typeof(T), value);
    }

    extension(int)
    {
        public static bool IsPow2(int value) => BitOperations.IsPow2(value);

        public static int PopCount(int value) => BitOperations.PopCount((uint)value);

        public static int CreateSaturating(double value) => (int)Math.Clamp(value, int.MinValue, int.MaxValue);

        public static bool TryParse(string? text, IFormatProvider culture, out int value) =>
            int.TryParse(text, NumberStyles.Integer, culture, out value);
    }

    extension(char)
    {
        public static bool IsAsciiHexDigit(char letter) => Uri.IsHexDigit(letter);
    }

    extension(TimeSpan time)
    {
        public double TotalNanoseconds => time.Ticks * 100.0;
    }

    extension(Stopwatch)
    {
        public static TimeSpan GetElapsedTime(long start) =>
            TimeSpan.FromTicks((long)((Stopwatch.GetTimestamp() - start) * ((double)TimeSpan.TicksPerSecond / Stopwatch.Frequency)));
    }

    extension(ValueTask)
    {
        public static ValueTask<T> FromCanceled<T>(CancellationToken token) => new(Task.FromCanceled<T>(token));

        public static ValueTask<T> FromException<T>(Exception failure) => new(Task.FromException<T>(failure));
    }

    extension(Math)
    {
        public static (int Quotient, int Remainder) DivRem(int left, int right) => (left / right, left % right);

        public static (long Quotient, long Remainder) DivRem(long left, long right) => (left / right, left % right);
    }

    extension(GC)
    {
        /// <summary>A pinned array is never collected, so this suits only tables that are made once.</summary>
        public static T[] AllocateArray<T>(int length, bool pinned)
        {
            var array = new T[length];
            if (pinned)
            {
                GCHandle.Alloc(array, GCHandleType.Pinned);
            }

            return array;
        }
    }
}
