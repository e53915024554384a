using System.Numerics;
using System.Runtime.CompilerServices;

namespace NandGen.Ecc;

/// <summary>Computes and checks the parity of one step of a raw page, in place.</summary>
internal sealed class StepCodec
{
    private readonly ByteRange[] covered;
    private readonly ByteRange[] parityRanges;
    private readonly IStepCode? code;
    private readonly bool isMasked;
    private readonly bool erasedIsCodeword;
    private byte[]? mask;

    public StepCodec(EccStep step, HostEcc? ecc)
    {
        Data = [.. step.Data];
        covered = ByteRanges.FromColumns(step.Data.Concat(step.ProtectedSpare).Columns());
        code = ecc?.CreateCode(covered.TotalLength());
        parityRanges = step.Parity.Slice(0, code?.ParityBytes ?? 0);
        isMasked = ecc is { Algorithm: EccAlgorithm.Bch, IsMasked: true };
        erasedIsCodeword = isMasked || code is HammingCode;
    }

    public ByteRange[] Data { get; }

    [SkipLocalsInit]
    public void WriteParity(Span<byte> raw)
    {
        if (code is null)
        {
            return;
        }

        Span<byte> parity = stackalloc byte[code.ParityBytes];
        Span<byte> scratch = stackalloc byte[covered.Length == 1 ? 0 : code.DataBytes];
        code.Encode(Join(raw, scratch), parity);
        ApplyMask(parity);
        parityRanges.Scatter(parity, raw);
    }

    [SkipLocalsInit]
    public EccResult Correct(Span<byte> raw)
    {
        if (code is null)
        {
            return new EccResult { IsErased = Data.AreErased(raw) };
        }

        Span<byte> parity = stackalloc byte[code.ParityBytes];
        Span<byte> scratch = stackalloc byte[covered.Length == 1 ? 0 : code.DataBytes];
        Span<byte> message = Join(raw, scratch);
        parityRanges.Gather(raw, parity);
        EccResult result = erasedIsCodeword ? CorrectMasked(code, message, parity) : CorrectUnmasked(code, message, parity);
        if (result.BitFlips > 0)
        {
            covered.Scatter(scratch, raw);
            parityRanges.Scatter(parity, raw);
        }

        return result;
    }

    /// <summary>Takes the step for erased or for a codeword, whichever is fewer flips away.</summary>
    private static EccResult CorrectUnmasked(IStepCode code, Span<byte> message, Span<byte> parity)
    {
        int zeros = CountZeroBits(parity, code.Strength);
        zeros += CountZeroBits(message, code.Strength - zeros);
        EccResult result = zeros == 0 ? EccResult.Uncorrectable : code.Correct(message, parity);
        if (zeros > code.Strength || (!result.IsUncorrectable && result.BitFlips < zeros))
        {
            return result;
        }

        message.Fill(Buffers.Erased);
        parity.Fill(Buffers.Erased);
        return EccResult.Corrected(zeros, code.Strength, isErased: true);
    }

    /// <summary>Counts zero bits, stopping once there are more than <paramref name="limit"/>.</summary>
    private static int CountZeroBits(ReadOnlySpan<byte> bytes, int limit)
    {
        int zeros = 0;
        while (zeros <= limit && bytes.IndexOfAnyExcept(Buffers.Erased) is >= 0 and int index)
        {
            zeros += 8 - BitOperations.PopCount(bytes[index]);
            bytes = bytes[(index + 1)..];
        }

        return zeros;
    }

    private static byte[] ComputeMask(IStepCode code)
    {
        byte[] erased = new byte[code.DataBytes];
        byte[] parity = new byte[code.ParityBytes];
        Array.Fill(erased, Buffers.Erased);
        code.Encode(erased, parity);
        return Array.ConvertAll(parity, value => (byte)~value);
    }

    private EccResult CorrectMasked(IStepCode code, Span<byte> message, Span<byte> parity)
    {
        ApplyMask(parity);
        EccResult result = code.Correct(message, parity);
        if (result.BitFlips > 0)
        {
            ApplyMask(parity);
        }

        return result with { IsErased = !result.IsUncorrectable && Buffers.IsErased(message) };
    }

    private void ApplyMask(Span<byte> parity)
    {
        if (isMasked)
        {
            byte[] bytes = mask ??= ComputeMask(code!);
            for (int i = 0; i < parity.Length; i++)
            {
                parity[i] ^= bytes[i];
            }
        }
    }

    /// <summary>The covered bytes as one span: in the page if they are adjacent there, or else copied to the scratch.</summary>
    private Span<byte> Join(Span<byte> raw, Span<byte> scratch)
    {
        if (covered is [ByteRange only])
        {
            return raw.Slice(only.Offset, only.Length);
        }

        covered.Gather(raw, scratch);
        return scratch;
    }
}
