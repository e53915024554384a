using NandGen.Driving.Access;
using NandGen.Driving.Plans;
using NandGen.Driving.Steps;

namespace NandGen.Driving.Operations;

/// <summary>Walks through a part's read levels while a page cannot be corrected, and then puts the level back as it was.</summary>
internal sealed class ReadRetry(DriverGuard guard, Features features, ArrayAccess array, RetryLevels retry)
{
    /// <summary>Null if the part has only one read level.</summary>
    public static ReadRetry? For(Lifecycle lifecycle, ArrayAccess array) =>
        lifecycle.Guard.Plan.ReadRetry is { } levels ? new ReadRetry(lifecycle.Guard, lifecycle.Features, array, levels) : null;

    public EccResult ReadAtOtherLevels(Place page, Span<byte> data, Span<byte> freeSpare)
    {
        // Idle data lines must not become the level that the chip is left at, unless that is the usual one anyway.
        byte shown = (features.Read(retry.Address) & retry.Mask) == retry.Usual ? retry.Usual : ReadLevel();
        bool showsLevel = Array.IndexOf(retry.Levels, shown) >= 0;
        byte before = showsLevel ? shown : retry.Usual;
        try
        {
            EccResult best = TryLevels(before, page, data, freeSpare);
            features.Write(retry.Address, retry.Mask, before);
            if (showsLevel && ReadLevel() != before)
            {
                throw guard.LostContact("the chip has not gone back to its usual read level, so it has missed a command.");
            }

            return best;
        }
        catch (Exception)
        {
            // Bad-block marks and erased pages, which no code checks, would be read at the wrong level from here on.
            guard.DoubtModes();
            throw;
        }
    }

    private EccResult TryLevels(byte failed, Place page, Span<byte> data, Span<byte> freeSpare)
    {
        foreach (byte level in retry.Levels)
        {
            if (level == failed)
            {
                continue;
            }

            features.Write(retry.Address, retry.Mask, level);
            EccResult onDie = array.Fetch(page);
            EccResult result = array.Coder.Decode(page, onDie, data, freeSpare);

            // At a level that is too high for its cells, a page in use can pass for an erased one.
            if (!result.IsUncorrectable && !result.IsErased)
            {
                return result with { ShouldRewrite = true };
            }
        }

        return EccResult.Uncorrectable;
    }

    private byte ReadLevel() => (byte)(features.ReadSurely(retry.Address) & retry.Mask);
}
