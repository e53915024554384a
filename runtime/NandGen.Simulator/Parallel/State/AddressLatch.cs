using System.Numerics;
using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>The address cycles of the latest setup command, which may arrive in any number of calls.</summary>
internal sealed class AddressLatch(Chip chip)
{
    private const int HalfPage = 256;

    private readonly ChipInfo _info = chip.Info;
    private readonly byte[] _cycles = new byte[ParallelCommand.MaxCycles];

    // On a small page: the byte that the last pointer has made column 0.
    private int _areaStart;
    private int _surplusCycles;

    /// <summary>The opcode that the address belongs to.</summary>
    public byte SetupOpcode { get; private set; }

    /// <summary>The command whose address is not yet whole.</summary>
    public Opcode Awaiting { get; set; }

    public int Count { get; private set; }

    public ReadOnlySpan<byte> Cycles => _cycles.AsSpan(0, Count);

    /// <summary>The cycles of the last address, even once its command has used them.</summary>
    public ReadOnlySpan<byte> Latest => _cycles;

    public byte FirstCycle => _cycles[0];

    public ulong RowAlone => Field(0, _info.Address.RowCycles);

    public ulong RowAfterColumn => Field(_info.Address.ColumnCycles, _info.Address.RowCycles);

    private int BytesPerColumn => _info.BusWidth / 8;

    public bool HasPointers => _info.Address.Pointers.Count > 0;

    public void Begin(byte opcode, Opcode awaiting)
    {
        (SetupOpcode, Awaiting, Count, _surplusCycles) = (opcode, awaiting, 0, 0);
        if (awaiting == Opcode.Read && HasPointers)
        {
            _areaStart = opcode == _info.Address.Pointers[2] ? _info.PageBytes : opcode == _info.Address.Pointers[1] ? HalfPage : 0;
        }
    }

    public void PointAtStart() => _areaStart = 0;

    public void Forget() => (Awaiting, Count) = (Opcode.Unknown, 0);

    /// <summary>Latches cycles, and returns whether a command awaited them.</summary>
    public bool Take(ReadOnlySpan<byte> cycles)
    {
        if (Awaiting != Opcode.Unknown)
        {
            Bytes.CopyClipped(cycles, _cycles, Count);
            Count = Math.Min(Count + cycles.Length, _cycles.Length);
            return true;
        }

        if (Count > 0)
        {
            chip.Rules.Breach(
                Rule.AddressCycleCount, $"Command {SetupOpcode:X2}h gets more than its {Count} address cycles.", TakeSurplus(cycles));
        }
        else
        {
            chip.Rules.Breach(Rule.ReadSetupRequired, "An address is sent with no command that takes one. Begin every read with 00h.");
        }

        return false;
    }

    /// <summary>
    /// Counts cycles past the address, and gives the doubt that may excuse them. One cycle of zero is the row of a larger part. Anything
    /// else shows that the host lays the address out wrongly.
    /// </summary>
    public FactInfo? TakeSurplus(ReadOnlySpan<byte> cycles)
    {
        _surplusCycles += cycles.Length;
        return _surplusCycles == 1 && cycles is [0] ? chip.Doubts.Address : null;
    }

    /// <summary>Takes the cycles that never came for zeros.</summary>
    public void PadFrom(int count) => _cycles.AsSpan(count).Clear();

    /// <summary>The column of a page, as a byte offset.</summary>
    public int DecodePageColumn() => HasPointers ? DecodeSmallColumn() : DecodeColumn(_info.RawPageBytes, BytesPerColumn);

    /// <summary>The column of data that is no page, which travels a byte a cycle on x16 parts too.</summary>
    public int DecodeByteColumn() => DecodeColumn(int.MaxValue, 1);

    // The pointers to the first half and to the spare stay. That to the second half holds for one read or program.
    private int DecodeSmallColumn()
    {
        int offset = _areaStart + (FirstCycle * BytesPerColumn);
        _areaStart = _areaStart == HalfPage ? 0 : _areaStart;
        if (offset >= _info.RawPageBytes)
        {
            chip.Rules.Warn(Rule.UnusedAddressBits, $"Column {FirstCycle:X2}h sets address bits that the spare does not use.");
            return _info.PageBytes + ((offset - _info.PageBytes) % _info.SpareBytes);
        }

        return offset;
    }

    private int DecodeColumn(int limit, int bytesPerColumn)
    {
        ulong column = Field(0, _info.Address.ColumnCycles);
        ulong columns = BitOperations.RoundUpToPowerOf2((uint)(_info.RawPageBytes / BytesPerColumn));
        if (column >= columns)
        {
            chip.Rules.Breach(Rule.UnusedAddressBits, $"Column {column:X4}h sets address bits that must be low.");
        }

        int offset = (int)(column % columns) * bytesPerColumn;
        if (offset >= limit)
        {
            chip.Rules.Breach(Rule.ColumnRange, $"Column {column} lies past the page's last, {(limit / bytesPerColumn) - 1}.");
        }

        return offset;
    }

    private ulong Field(int first, int cycles)
    {
        ulong value = 0;
        for (int index = 0; index < cycles; index++)
        {
            value |= (ulong)_cycles[first + index] << (8 * index);
        }

        return value;
    }
}
