using System.Numerics;
using NandGen.Ecc;

namespace NandGen.Driving.Operations;

/// <summary>What a program would do to an OTP page.</summary>
internal enum OtpVerdict
{
    /// <summary>The page holds the data already.</summary>
    ChangesNothing,

    /// <summary>It touches only what is unused.</summary>
    Adds,

    /// <summary>It would change what the page holds, for good.</summary>
    Destroys,
}

/// <summary>Sets a program against what an OTP page holds.</summary>
internal sealed class OtpContents(ChipInfo part)
{
    // So many zeros in a sector's parity bytes are flips, not parity.
    private const int StrayFlips = 2;

    private readonly ByteRange[][] _covered = [.. part.Layout.Steps.Select(step => step.Data.Concat(step.ProtectedSpare).ToArray())];
    private readonly ByteRange[][] _parity = [.. part.Layout.Steps.Select(step => step.Parity.ToArray())];
    private readonly int _strength = part.Layout.Strength;

    /// <summary>A program with ECC may fill unused sectors, and repeat the others as they are.</summary>
    public OtpVerdict Weigh(ReadOnlySpan<byte> stored, ReadOnlySpan<byte> wanted)
    {
        OtpVerdict verdict = OtpVerdict.ChangesNothing;
        for (int sector = 0; sector < _covered.Length; sector++)
        {
            int zeros = Flips(_covered[sector], stored, default) + Flips(_parity[sector], stored, default);
            bool isLeftAlone = _covered[sector].AreErased(wanted);

            // A few zeros may be flips, but may as well be a flag, so only a sector that is left alone may have them.
            if (isLeftAlone && zeros <= _strength)
            {
                continue;
            }

            if (zeros == 0)
            {
                verdict = OtpVerdict.Adds;
            }
            else if (!HoldsAlready(sector, stored, wanted))
            {
                return OtpVerdict.Destroys;
            }
        }

        return verdict;
    }

    /// <summary>A raw program may fill unused bytes, outside the sectors that have parity.</summary>
    public OtpVerdict WeighRaw(ReadOnlySpan<byte> stored, ReadOnlySpan<byte> data, int column, bool hasHiddenParity)
    {
        OtpVerdict verdict = OtpVerdict.ChangesNothing;
        for (int index = 0; index < data.Length; index++)
        {
            byte held = stored[column + index];
            if (data[index] == 0xFF || data[index] == held)
            {
                continue;
            }

            if (held != 0xFF || IsUnderParity(stored, column + index, hasHiddenParity))
            {
                return OtpVerdict.Destroys;
            }

            verdict = OtpVerdict.Adds;
        }

        return verdict;
    }

    /// <summary>The bits in which a page differs from another one, or without that from an erased one.</summary>
    private static int Flips(ByteRange[] ranges, ReadOnlySpan<byte> page, ReadOnlySpan<byte> other)
    {
        int flips = 0;
        foreach (ByteRange range in ranges)
        {
            for (int column = range.Offset; column < range.Offset + range.Length; column++)
            {
                flips += BitOperations.PopCount((uint)(page[column] ^ (other.IsEmpty ? 0xFF : other[column])));
            }
        }

        return flips;
    }

    // Data that differs in a bit or two is other data, such as the next serial number. Only the host's parity can tell it from flips.
    private bool HoldsAlready(int sector, ReadOnlySpan<byte> stored, ReadOnlySpan<byte> wanted)
    {
        int dataFlips = Flips(_covered[sector], stored, wanted);
        if (!part.Layout.HasHostCode)
        {
            return dataFlips == 0;
        }

        return dataFlips + Flips(_parity[sector], stored, wanted) <= _strength;
    }

    private bool IsUnderParity(ReadOnlySpan<byte> stored, int column, bool hasHiddenParity)
    {
        int sector = SectorAt(column);
        if (sector < 0)
        {
            return false;
        }

        if (hasHiddenParity)
        {
            return !_covered[sector].AreErased(stored);
        }

        return Flips(_parity[sector], stored, default) > StrayFlips;
    }

    /// <summary>The sector whose parity covers a column, or -1.</summary>
    private int SectorAt(int column)
    {
        for (int sector = 0; sector < _covered.Length; sector++)
        {
            foreach (ByteRange range in _covered[sector])
            {
                if (column >= range.Offset && column < range.Offset + range.Length)
                {
                    return sector;
                }
            }
        }

        return -1;
    }
}
