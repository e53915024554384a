using System.Collections;
using System.Globalization;
using System.Text;
using NandGen.CompilerServices;

namespace NandGen;

/// <summary>The write cycles of one parallel command as a value, for DMA descriptors and controller FIFOs.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1710", Justification = "It is a command first, and a list only to be read.")]
public readonly record struct ParallelCommand : IReadOnlyList<BusCycle>
{
    /// <summary>The most cycles that a command can hold.</summary>
    public const int MaxCycles = 16;

    private readonly UInt128 _values;
    private readonly uint _kinds;

    private ParallelCommand(UInt128 values, uint kinds, int count) => (_values, _kinds, Count) = (values, kinds, count);

    /// <summary>The number of cycles.</summary>
    public int Count { get; }

    /// <summary>A cycle, counted in bus order.</summary>
    /// <param name="index">From 0 to one less than <see cref="Count"/>.</param>
    public BusCycle this[[Usage("min=0")] int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNegative(index);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, Count);
            return new BusCycle((BusCycleKind)((_kinds >> (2 * index)) & 3), (byte)(_values >> (8 * index)));
        }
    }

    /// <summary>This command with further cycles of one kind.</summary>
    /// <param name="kind">What the cycles latch.</param>
    /// <param name="value">Their bytes, lowest first.</param>
    /// <param name="cycles">How many bytes of <paramref name="value"/> to add, from 1 to 8.</param>
    /// <returns>The longer command.</returns>
    [Usage("pure")]
    public ParallelCommand Then(BusCycleKind kind, ulong value, [Usage("min=1 max=8")] int cycles = 1)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)kind, (uint)BusCycleKind.Data, nameof(kind));
        ArgumentOutOfRangeException.ThrowIfLessThan(cycles, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(cycles, Math.Min(sizeof(ulong), MaxCycles - Count));

        (UInt128 values, uint kinds) = (_values, _kinds);
        for (int index = Count; index < Count + cycles; index++, value >>= 8)
        {
            values |= (UInt128)(byte)value << (8 * index);
            kinds |= (uint)kind << (2 * index);
        }

        return new ParallelCommand(values, kinds, Count + cycles);
    }

    /// <inheritdoc/>
    public IEnumerator<BusCycle> GetEnumerator()
    {
        for (int index = 0; index < Count; index++)
        {
            yield return this[index];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The cycles as definitions write them, such as <c>C 60 | A 40 01 00</c>.</summary>
    /// <returns>The text.</returns>
    public override string ToString()
    {
        var text = new StringBuilder();
        for (int index = 0; index < Count; index++)
        {
            BusCycle cycle = this[index];
            if (index == 0 || cycle.Kind == BusCycleKind.Command || cycle.Kind != this[index - 1].Kind)
            {
                text.Append(index == 0 ? "" : " | ").Append("CAW"[(int)cycle.Kind]);
            }

            text.Append(CultureInfo.InvariantCulture, $" {cycle.Value:X2}");
        }

        return text.ToString();
    }
}
