namespace NandGen.Ecc;

/// <summary>Works out the code, the steps and the free bytes that some host ECC options stand for.</summary>
internal static class HostPlacement
{
    /// <summary>The code for a step whose data and protected bytes have this length together.</summary>
    public static SectorCode CodeFor(this HostEcc ecc, int coveredBytes)
    {
        if (ecc.Algorithm == EccAlgorithm.Bch)
        {
            return new SectorCode(EccAlgorithm.Bch, ecc.Strength)
            {
                Polynomial = BchParameters.Create(coveredBytes, ecc.Strength, ecc.Polynomial, ecc.SwapBits).Polynomial,
                BitOrder = ecc.SwapBits ? BitOrder.LowestFirst : BitOrder.HighestFirst,
                IsMasked = ecc.IsMasked,
            };
        }

        if (ecc.Algorithm != EccAlgorithm.Hamming)
        {
            throw new ArgumentException($"The host's algorithm must be Bch or Hamming, not {ecc.Algorithm}.");
        }

        if (coveredBytes != ecc.StepBytes)
        {
            throw new ArgumentException("Hamming parity covers a step's data only, so it can protect 0 spare bytes.");
        }

        HammingCode.RequireStep(coveredBytes);
        return new SectorCode(EccAlgorithm.Hamming, Strength: 1) { IsReversed = ecc.SmartMediaOrder };
    }

    public static StepRanges Place(int pageBytes, int spareBytes, HostEcc ecc, ByteRange marker)
    {
        ParityPlan plan = Plan(pageBytes, spareBytes, ecc);
        if (ecc.Placement == ParityPlacement.Spare)
        {
            return InSpare(new ByteRange(pageBytes, spareBytes), ecc, marker, plan);
        }

        if (ecc.ParityOffset is not null)
        {
            throw new ArgumentException("A parity offset needs the placement Spare.", nameof(ecc));
        }

        if (!Enum.IsDefined(ecc.Placement))
        {
            throw new ArgumentException($"{ecc.Placement} is not a parity placement.", nameof(ecc));
        }

        return Interleave(new ByteRange(pageBytes, spareBytes), ecc, marker, plan);
    }

    private static ParityPlan Plan(int pageBytes, int spareBytes, HostEcc ecc)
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

        var plan = new ParityPlan(ecc, pageBytes, spareBytes, ecc.CodeFor(ecc.StepBytes + ecc.ProtectedSpareBytes).ParityBytes);
        if (plan.NeededBytes > plan.AvailableBytes)
        {
            throw new ArgumentException(
                $"The layout needs {plan.NeededBytes} spare bytes ({plan.Steps} ECC sectors of {plan.StepParityBytes} parity and "
                + $"{ecc.ProtectedSpareBytes} protected bytes), but only {plan.AvailableBytes} of the {spareBytes} are available.",
                nameof(ecc));
        }

        return plan;
    }

    private static StepRanges InSpare(ByteRange spare, HostEcc ecc, ByteRange marker, ParityPlan plan)
    {
        if (plan.Offset < 0 || plan.Offset > plan.LastOffset)
        {
            throw new ArgumentException(
                $"The {plan.ParityBytes} parity bytes must start at spare byte 0 to {plan.LastOffset}, not {plan.Offset}.", nameof(ecc));
        }

        ByteRange taken = plan.IsSplit ? new(spare.Offset, 8) : new(spare.Offset + plan.Offset, plan.ParityBytes);
        ByteRange[] parity = plan.IsSplit ? [new(spare.Offset, 4), new(spare.Offset + 6, 2)] : [taken];
        ByteRange[] free = new[] { spare }.Without(marker).Without(taken);
        var steps = new EccStep[plan.Steps];
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = new EccStep(
                [new(i * ecc.StepBytes, ecc.StepBytes)],
                free.Slice(i * ecc.ProtectedSpareBytes, ecc.ProtectedSpareBytes),
                parity.Slice(i * plan.StepParityBytes, plan.StepParityBytes));
        }

        return new StepRanges(spare.Offset, spare.Length, steps, free, marker);
    }

    private static StepRanges Interleave(ByteRange spare, HostEcc ecc, ByteRange marker, ParityPlan plan)
    {
        ByteRange keptMarker = ecc.Placement == ParityPlacement.InterleavedAroundMarker ? marker : default;
        ByteRange[] stream = new[] { new ByteRange(0, spare.Offset + spare.Length) }.Without(keptMarker);
        int covered = ecc.StepBytes + ecc.ProtectedSpareBytes;
        int stride = covered + plan.StepParityBytes;
        var steps = new EccStep[plan.Steps];
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = new EccStep(
                stream.Slice(i * stride, ecc.StepBytes),
                stream.Slice((i * stride) + ecc.StepBytes, ecc.ProtectedSpareBytes),
                stream.Slice((i * stride) + covered, plan.StepParityBytes));
        }

        ByteRange[] free = [.. steps.SelectMany(step => step.ProtectedSpare), .. stream.Slice(steps.Length * stride).Without(marker)];
        return new StepRanges(spare.Offset, spare.Length, steps, free, keptMarker);
    }
}
