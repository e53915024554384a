using NandGen.CompilerServices;

namespace NandGen;

/// <summary>What error correction found in one step, one page or several pages.</summary>
public readonly record struct EccResult
{
    /// <summary>The result for data that holds more flips than the code can correct.</summary>
    public static EccResult Uncorrectable => new() { IsUncorrectable = true };

    /// <summary>Whether some step held more flips than the code can correct, so that its data is wrong.</summary>
    public bool IsUncorrectable { get; init; }

    /// <summary>The flips corrected in the worst correctable step. It is an upper bound where the chip reports a range.</summary>
    public int BitFlips { get; init; }

    /// <summary>Whether everything read was erased (all FFh), once its flips were corrected.</summary>
    public bool IsErased { get; init; }

    /// <summary>
    /// Whether <see cref="BitFlips"/> has reached three quarters of the code's strength, so the data should be written anew.
    /// </summary>
    public bool ShouldRewrite { get; init; }

    /// <summary>The result for data that is right after correction.</summary>
    /// <param name="bitFlips">The flips corrected.</param>
    /// <param name="strength">The most flips that the code corrects in a step.</param>
    /// <param name="isErased">Whether the data is erased.</param>
    /// <returns>The result, with <see cref="ShouldRewrite"/> worked out.</returns>
    public static EccResult Corrected(int bitFlips, int strength, bool isErased = false) =>
        new() { BitFlips = bitFlips, IsErased = isErased, ShouldRewrite = bitFlips > 0 && 4 * bitFlips >= 3 * strength };

    /// <summary>The result for this data and other data together: the worse of the two.</summary>
    /// <param name="other">The other data's result.</param>
    /// <returns>The joint result.</returns>
    [Usage("pure")]
    public EccResult Combine(EccResult other) => new()
    {
        IsUncorrectable = IsUncorrectable || other.IsUncorrectable,
        BitFlips = Math.Max(BitFlips, other.BitFlips),
        IsErased = IsErased && other.IsErased,
        ShouldRewrite = ShouldRewrite || other.ShouldRewrite,
    };
}
