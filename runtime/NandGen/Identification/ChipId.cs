using System.Numerics;

namespace NandGen;

/// <summary>What a chip answered to Read ID. <see cref="NandProbe"/> reads one from a bus.</summary>
public sealed class ChipId
{
    // The bytes that a part with each framing would have meant, likeliest first.
    private readonly (IdFraming Framing, byte[] Bytes)[] _answers;

    /// <summary>Takes an ID that was read some other way. One byte may stand before the maker's, as a dummy byte leaves it.</summary>
    /// <param name="bytes">The bytes.</param>
    public ChipId(ReadOnlySpan<byte> bytes)
    {
        (byte[] whole, byte[] shifted) = (bytes.ToArray(), bytes[Math.Min(1, bytes.Length)..].ToArray());
        _answers =
        [
            .. Enum.GetValues<IdFraming>().Select(framing => (framing, whole)), (IdFraming.Address, shifted), (IdFraming.Dummy, shifted),
        ];
    }

    internal ChipId((IdFraming Framing, byte[] Bytes)[] answers) => _answers = answers;

    /// <summary>The whole answer, from the byte that is most likely the maker's.</summary>
    public ReadOnlySpan<byte> Bytes =>
        _answers.Select(answer => answer.Bytes).MinBy(bytes => (IdPattern.IsSilence(bytes), bytes is [] or [0x00 or 0xFF, ..]));

    /// <summary>Whether the bus returned only FFh or only 00h, as it does with no chip on it.</summary>
    public bool IsChipMissing => IdPattern.IsSilence(Bytes);

    /// <summary>Finds the parts whose ID fits best: in the most bits, whatever the candidates' order.</summary>
    /// <param name="candidates">The parts that might be there. Pass only those of the bus in question.</param>
    /// <returns>The parts.</returns>
    public IdMatch Match(IEnumerable<IdCandidate> candidates)
    {
        ArgumentNullException.ThrowIfNull(candidates);
        (IdCandidate Candidate, int Bits)[] fits =
        [
            .. candidates.Select(candidate => (candidate, Bits: CountMatchingBits(candidate.Ids, candidate.Framing)))
                .Where(fit => fit.Bits > 0),
        ];

        // An assumed ID cannot beat a stated one, but it stays a choice beside a stated one that is no longer.
        int longestStated = fits.Where(fit => !fit.Candidate.IsIdAssumed).Select(fit => fit.Bits).DefaultIfEmpty().Max();
        IdCandidate[] best =
            [.. fits.Where(fit => fit.Bits >= longestStated).Select(fit => fit.Candidate).OrderBy(fit => fit.Name, StringComparer.Ordinal)];
        IdCandidate[] lookalikes = best.Any(OwnsId) ? [.. best.Where(candidate => candidate.HasParameterPage && !OwnsId(candidate))] : [];
        return new IdMatch(this, [.. best.Except(lookalikes)], lookalikes);

        bool OwnsId(IdCandidate candidate) => CountMatchingBits(candidate.Ids.Take(1), candidate.Framing) > 0;
    }

    /// <summary>What a part with some framing would have meant by the answer.</summary>
    /// <param name="framing">The framing.</param>
    /// <returns>The bytes, or none if the ID was not read that way.</returns>
    public ReadOnlySpan<byte> AnswerTo(IdFraming framing) => Array.Find(_answers, answer => answer.Framing == framing).Bytes;

    /// <summary>The bytes in hex, such as <c>EF AA 21 00 00 00 00 00</c>.</summary>
    /// <returns>The text.</returns>
    public override string ToString() => SpacedHex.Format(Bytes);

    private int CountMatchingBits(IEnumerable<IdPattern> ids, IdFraming framing) =>
        ids.Where(id => _answers.Any(answer => answer.Framing == framing && !IdPattern.IsSilence(answer.Bytes) && id.Matches(answer.Bytes)))
            .Select(id => id.Mask.ToArray().Sum(mask => BitOperations.PopCount(mask)))
            .DefaultIfEmpty()
            .Max();
}
