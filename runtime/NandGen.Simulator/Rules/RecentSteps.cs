using System.Buffers.Binary;
using System.Text;

namespace NandGen.Simulation;

/// <summary>The last steps on the bus, kept without allocating so that a breach can show how it came about.</summary>
internal sealed class RecentSteps
{
    private const int Capacity = 16;

    /// <summary>A parallel poll is a command and a read; further polls would only push the cause out of sight.</summary>
    private const int MaxPollSteps = 2;

    private readonly (BusStep Step, ulong Bytes, bool HasBytes)[] _ring = new (BusStep, ulong, bool)[Capacity];
    private long _count;
    private int _pollSteps;

    public void Add(in BusStep step, ReadOnlySpan<byte> bytes = default, bool isPoll = false)
    {
        _pollSteps = isPoll ? Math.Min(_pollSteps, MaxPollSteps) + 1 : 0;
        if (_pollSteps > MaxPollSteps)
        {
            return;
        }

        Span<byte> packed = stackalloc byte[sizeof(ulong)];
        bool fits = !bytes.IsEmpty && bytes.TryCopyTo(packed);
        _ring[_count++ % Capacity] = (step, BinaryPrimitives.ReadUInt64LittleEndian(packed), fits);
    }

    public override string ToString()
    {
        var text = new StringBuilder();
        Span<byte> packed = stackalloc byte[sizeof(ulong)];
        for (long index = Math.Max(0, _count - Capacity); index < _count; index++)
        {
            (BusStep step, ulong bytes, bool hasBytes) = _ring[index % Capacity];
            BinaryPrimitives.WriteUInt64LittleEndian(packed, bytes);
            step.AppendTo(text.Append(text.Length == 0 ? "" : " | "), hasBytes ? packed[..step.Length] : default);
        }

        return text.ToString();
    }
}
