using System.Numerics;
using System.Runtime.CompilerServices;

namespace NandGen.Ecc;

/// <summary>Computes and checks the parity of one step of a raw page, in place.</summary>
[SkipLocalsInit]
internal sealed class StepCodec
{
    private readonly ByteRange[] covered;
    private readonly ByteRange[] parityRanges;
    private readonly bool erasedIsCodeword;

    // Null if the chip computes the parity.
    private readonly IStepCode? code;

    public StepCodec(EccStep step, HostEcc? ecc)
    {
        Data = [.. step.Data];
        covered = ByteRanges.FromColumns(step.Data.Concat(step.ProtectedSpare).Columns());
        code = ecc?.CreateCode(covered.TotalLength());
        parityRanges = step.Parity.Slice(0, code?.ParityBytes ?? 0);
        erasedIsCodeword = ecc is { IsMasked: true } or { Algorithm: EccAlgorithm.Hamming };
    }

    public ByteRange[] Data { get; }

    public void WriteParity(Span<byte> raw)
    {
        if (code is null)
        {
            return;
        }

        if (covered is [ByteRange message] && parityRanges is [ByteRange parity])
        {
            code.Encode(raw.Slice(message.Offset, message.Length), raw.Slice(parity.Offset, parity.Length));
        }
        else
        {
            WriteScatteredParity(code, raw);
        }
    }

    public EccResult Correct(Span<byte> raw)
    {
        if (code is null)
        {
            return new EccResult { IsErased = Data.AreErased(raw) };
        }

        return covered is [ByteRange message] && parityRanges is [ByteRange parity]
            ? Correct(code, raw.Slice(message.Offset, message.Length), raw.Slice(parity.Offset, parity.Length))
            : CorrectScattered(code, raw);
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

    private EccResult Correct(IStepCode code, Span<byte> message, Span<byte> parity) =>
        erasedIsCodeword ? code.Correct(message, parity) : CorrectUnmasked(code, message, parity);

    private void WriteScatteredParity(IStepCode code, Span<byte> raw)
    {
        Span<byte> message = stackalloc byte[code.DataBytes];
        Span<byte> parity = stackalloc byte[code.ParityBytes];
        covered.Gather(raw, message);
        code.Encode(message, parity);
        parityRanges.Scatter(parity, raw);
    }

    private EccResult CorrectScattered(IStepCode code, Span<byte> raw)
    {
        Span<byte> message = stackalloc byte[code.DataBytes];
        Span<byte> parity = stackalloc byte[code.ParityBytes];
        covered.Gather(raw, message);
        parityRanges.Gather(raw, parity);
        EccResult result = Correct(code, message, parity);
        if (result.BitFlips > 0)
        {
            covered.Scatter(message, raw);
            parityRanges.Scatter(parity, raw);
        }

        return result;
    }
}
