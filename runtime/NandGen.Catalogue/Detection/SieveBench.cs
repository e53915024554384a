using System.IO.Hashing;
using NandGen.Ecc;

namespace NandGen.Detection;

/// <summary>The pages that all sieves of one sifting look at, and the work that they share.</summary>
/// <remarks>
/// Hundreds of BCH variants begin with the same 512 or 1024 bytes, and differ only in the few that follow. So the syndromes of each
/// such head are worked out once.
/// </remarks>
internal sealed class SieveBench(SamplePage[] pages, Scrutiny scrutiny, WorkBudget budget)
{
    private const int ShortestHead = 512;
    private const int StepsPerByteAndRoot = 3;
    private const int StepsPerWord = 1000;

    private readonly Dictionary<HeadKey, List<ushort>> _heads = [];

    /// <summary>The pages, those that say most first.</summary>
    public SamplePage[] Pages => pages;

    public Scrutiny Scrutiny => scrutiny;

    public WorkBudget Budget => budget;

    /// <summary>Room for two raw pages.</summary>
    public byte[] Scratch { get; } = new byte[pages.Length == 0 ? 0 : 2 * pages[0].Raw.Length];

    /// <summary>Whether a word seems to be fewer than <paramref name="strength"/> flips from a codeword.</summary>
    public bool IsNearCodeword(SyndromeProbe probe, ReadOnlySpan<byte> word, int strength)
    {
        int headBytes = word.Length < ShortestHead ? 0 : 1 << int.Log2(word.Length);
        List<ushort> ofHead = SyndromesOf(probe, word[..headBytes], strength);
        Span<ushort> syndromes = stackalloc ushort[strength];
        for (int root = 0; root < strength; root++)
        {
            syndromes[root] = probe.Extend(ofHead[root], word[headBytes..], root);
        }

        budget.Spend(StepsPerWord + (StepsPerByteAndRoot * strength * (word.Length - headBytes + strength)));
        return probe.IsNearCodeword(syndromes);
    }

    private List<ushort> SyndromesOf(SyndromeProbe probe, ReadOnlySpan<byte> head, int roots)
    {
        var key = new HeadKey(probe, XxHash3.HashToUInt64(head));
        if (!_heads.TryGetValue(key, out List<ushort>? syndromes))
        {
            _heads[key] = syndromes = [];
        }

        while (syndromes.Count < roots)
        {
            syndromes.Add(probe.Extend(0, head, syndromes.Count));
            budget.Spend(StepsPerByteAndRoot * head.Length);
        }

        return syndromes;
    }

    private sealed record HeadKey(SyndromeProbe Probe, ulong Hash);
}
