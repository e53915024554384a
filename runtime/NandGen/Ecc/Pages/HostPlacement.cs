namespace NandGen.Ecc;

/// <summary>Works out the steps and free bytes that a <see cref="ParityPlacement"/> stands for.</summary>
internal static class HostPlacement
{
    public static (EccStep[] Steps, ByteRange[] Free) Place(int pageBytes, int spareBytes, HostEcc ecc, ByteRange marker)
    {
        if (ecc.StepBytes < 1 || pageBytes % ecc.StepBytes != 0)
        {
            throw new ArgumentException(
                $"The step size must divide the page's {pageBytes} bytes, and {ecc.StepBytes} does not.", nameof(ecc));
        }

        if (ecc.ProtectedSpareBytes < 0 || ecc.ProtectedSpareBytes > spareBytes)
        {
            throw new ArgumentException($"A step can protect 0 to {spareBytes} spare bytes, not {ecc.ProtectedSpareBytes}.", nameof(ecc));
        }

        int count = pageBytes / ecc.StepBytes;
        int parityBytes = ecc.CodeFor(ecc.StepBytes + ecc.ProtectedSpareBytes).ParityBytes;
        long needed = (long)count * (parityBytes + ecc.ProtectedSpareBytes);
        int available = spareBytes - (ecc.Placement == ParityPlacement.Interleaved ? 0 : marker.Length);
        if (needed > available)
        {
            throw new ArgumentException(
                $"The layout needs {needed} spare bytes ({count} ECC sectors of {parityBytes} parity "
                + $"and {ecc.ProtectedSpareBytes} protected "
                + $"bytes), but only {available} of the {spareBytes} are available.",
                nameof(ecc));
        }

        ByteRange[] page = [new(0, pageBytes + spareBytes)];
        return ecc.Placement switch
        {
            ParityPlacement.Spare => InSpare(new ByteRange(pageBytes, spareBytes), ecc, marker, parityBytes),
            _ when ecc.ParityOffset is not null => throw new ArgumentException("A parity offset needs the placement Spare.", nameof(ecc)),
            ParityPlacement.Interleaved => Interleave(page, count, ecc, marker, parityBytes),
            ParityPlacement.InterleavedAroundMarker => Interleave(page.Without(marker), count, ecc, marker, parityBytes),
            _ => throw new ArgumentException($"{ecc.Placement} is not a parity placement.", nameof(ecc)),
        };
    }

    private static (EccStep[], ByteRange[]) InSpare(ByteRange spare, HostEcc ecc, ByteRange marker, int parityBytes)
    {
        int count = spare.Offset / ecc.StepBytes;
        int total = count * parityBytes;
        int offset = ecc.ParityOffset ?? CodeSizes.UsualParityOffset(ecc.Algorithm == EccAlgorithm.Hamming, spare.Length, total);
        if (offset < 0 || offset > spare.Length - total)
        {
            throw new ArgumentException(
                $"The {total} parity bytes must start at spare byte 0 to {spare.Length - total}, not {offset}.", nameof(ecc));
        }

        bool isSplit = ecc.ParityOffset is null && CodeSizes.SplitsParity(spare.Length, ecc.MarkerOffset, total);
        ByteRange[] parity = isSplit ? [new(spare.Offset, 4), new(spare.Offset + 6, 2)] : [new(spare.Offset + offset, total)];
        ByteRange[] free = new[] { spare }.Without(marker).Without(isSplit ? new(spare.Offset, 8) : parity[0]);
        var steps = new EccStep[count];
        for (int i = 0; i < count; i++)
        {
            steps[i] = new EccStep(
                [new(i * ecc.StepBytes, ecc.StepBytes)],
                free.Slice(i * ecc.ProtectedSpareBytes, ecc.ProtectedSpareBytes),
                parity.Slice(i * parityBytes, parityBytes));
        }

        return (steps, free);
    }

    private static (EccStep[], ByteRange[]) Interleave(ByteRange[] stream, int count, HostEcc ecc, ByteRange marker, int parityBytes)
    {
        int covered = ecc.StepBytes + ecc.ProtectedSpareBytes;
        int stride = covered + parityBytes;
        var steps = new EccStep[count];
        for (int i = 0; i < count; i++)
        {
            steps[i] = new EccStep(
                stream.Slice(i * stride, ecc.StepBytes),
                stream.Slice((i * stride) + ecc.StepBytes, ecc.ProtectedSpareBytes),
                stream.Slice((i * stride) + covered, parityBytes));
        }

        return (steps, [.. steps.SelectMany(step => step.ProtectedSpare), .. stream.Slice(count * stride).Without(marker)]);
    }
}
