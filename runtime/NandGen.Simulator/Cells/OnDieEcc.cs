using System.Numerics;
using NandGen.Description;
using NandGen.Ecc;

namespace NandGen.Simulation;

/// <summary>
/// A chip's own ECC. Makers do not publish their codes, so this is BCH with one more parity bit: its codewords lie 2t + 2 bits apart,
/// so t + 1 flips are never taken for t. Parity goes where the layout has room for it, and the rest into cells past the page's end.
/// </summary>
internal sealed class OnDieEcc
{
    /// <summary>A weaker code would take many a foreign page for a damaged one of its own.</summary>
    private const int LeastCodeStrength = 4;

    private readonly Step[] _steps;
    private readonly int?[] _lastFlips;
    private readonly int _strength;

    public OnDieEcc(ChipInfo info)
    {
        _strength = info.Ecc.Strength;
        var codes = new Dictionary<int, BchCode>();
        BadBlockMarker marker = info.BadBlockMarker;

        // With ECC that cannot be switched off, a mark that it covered would be corrected away.
        IEnumerable<int> uncovered = info.Ecc.IsAlwaysOn ? Enumerable.Range(marker.Column, marker.Bytes) : [];
        var steps = new List<Step>();
        foreach (EccStep step in info.Layout.Steps)
        {
            int[] data = [.. Columns(step.Data), .. Columns(step.ProtectedSpare).Except(uncovered)];
            if (!codes.TryGetValue(data.Length, out BchCode? code))
            {
                codes[data.Length] = code = new BchCode(data.Length, Math.Max(_strength, LeastCodeStrength));
            }

            int[] visible = [.. Columns(step.Parity)];
            int hidden = Math.Max(0, code.ParityBytes + 1 - visible.Length);
            steps.Add(new Step(code, data, [.. visible, .. Enumerable.Range(info.RawPageBytes + HiddenBytes, hidden)]));
            HiddenBytes += hidden;
        }

        _steps = [.. steps];
        _lastFlips = new int?[_steps.Length];
    }

    /// <summary>The cells that each page has beyond its data and spare.</summary>
    public int HiddenBytes { get; }

    /// <summary>Each step's flips in the page that was corrected last, or <see langword="null"/> where it had too many.</summary>
    public ReadOnlySpan<int?> LastFlips => _lastFlips;

    /// <summary>A bit for each step that the data would program.</summary>
    public ulong WrittenSteps(ReadOnlySpan<byte> raw)
    {
        ulong written = 0;
        for (int index = 0; index < _steps.Length; index++)
        {
            written |= _steps[index].Data.AreErased(raw) ? 0 : 1UL << index;
        }

        return written;
    }

    public bool IsParityErased(ReadOnlySpan<byte> raw)
    {
        foreach (Step step in _steps)
        {
            if (!step.Parity.AreErased(raw))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Sets the parity columns to FFh, as the chip does with what the host loads there.</summary>
    public void DropParity(Span<byte> raw)
    {
        foreach (Step step in _steps)
        {
            step.Parity.Erase(raw);
        }
    }

    public void Encode(Span<byte> cells)
    {
        foreach (Step step in _steps)
        {
            step.Encode(cells);
        }
    }

    /// <summary>Corrects what it can, and returns the worst step's flips, or <see langword="null"/> if a step has too many.</summary>
    public int? Correct(Span<byte> cells)
    {
        int? worst = 0;
        for (int index = 0; index < _steps.Length; index++)
        {
            _lastFlips[index] = _steps[index].Correct(cells, _strength);
            worst = _lastFlips[index] is int flips && worst is int before ? Math.Max(before, flips) : null;
        }

        return worst;
    }

    private static IEnumerable<int> Columns(IEnumerable<ByteRange> ranges) =>
        ranges.SelectMany(range => Enumerable.Range(range.Offset, range.Length));

    private sealed class Step
    {
        private readonly BchCode _code;
        private readonly byte[] _erasedMask;
        private readonly byte[] _data;
        private readonly byte[] _found;
        private readonly byte[] _parity;
        private readonly byte[] _foundParity;

        public Step(BchCode code, int[] data, int[] parity)
        {
            (_code, Data, Parity) = (code, new ColumnRuns(data), new ColumnRuns(parity));
            (_data, _found) = (ErasedBytes.New(data.Length), new byte[data.Length]);
            (_parity, _foundParity) = (new byte[parity.Length], new byte[parity.Length]);

            // Parity is stored so that an erased step is a codeword, and so that a step left FFh programs nothing.
            _erasedMask = new byte[code.ParityBytes];
            code.Encode(_data, _erasedMask);
            _erasedMask = [.. _erasedMask.Select(value => (byte)~value)];
        }

        public ColumnRuns Data { get; }

        public ColumnRuns Parity { get; }

        public void Encode(Span<byte> cells)
        {
            Data.Gather(cells, _data);
            ComputeParity();
            Parity.Scatter(_parity, cells);
        }

        public int? Correct(Span<byte> cells, int strength)
        {
            Data.Gather(cells, _found);
            Parity.Gather(cells, _foundParity);
            _found.CopyTo(_data, 0);
            ComputeParity();
            if (_parity.AsSpan().SequenceEqual(_foundParity))
            {
                return 0;
            }

            _foundParity.CopyTo(_parity, 0);
            if (_code.Correct(_data, ToggleMask()).IsUncorrectable)
            {
                return null;
            }

            // The distance to the whole codeword also counts flips in the extra bit and the padding.
            ComputeParity();
            int flips = Distance(_data, _found) + Distance(_parity, _foundParity);
            if (flips > strength)
            {
                return null;
            }

            Data.Scatter(_data, cells);
            Parity.Scatter(_parity, cells);
            return flips;
        }

        private static int Distance(byte[] first, byte[] second)
        {
            int distance = 0;
            for (int index = 0; (index += first.AsSpan(index).CommonPrefixLength(second.AsSpan(index))) < first.Length; index++)
            {
                distance += BitOperations.PopCount((uint)(first[index] ^ second[index]));
            }

            return distance;
        }

        private void ComputeParity()
        {
            _parity.AsSpan().Fill(Bytes.Erased);
            _code.Encode(_data, _parity.AsSpan(0, _code.ParityBytes));
            int zeros = Bytes.CountZeroBits(ToggleMask()) + Bytes.CountZeroBits(_data);
            _parity[_code.ParityBytes] ^= (byte)(zeros & 1);
        }

        private Span<byte> ToggleMask()
        {
            for (int index = 0; index < _erasedMask.Length; index++)
            {
                _parity[index] ^= _erasedMask[index];
            }

            return _parity.AsSpan(0, _erasedMask.Length);
        }
    }
}
