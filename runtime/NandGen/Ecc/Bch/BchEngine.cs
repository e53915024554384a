using System.Runtime.CompilerServices;

namespace NandGen.Ecc;

/// <summary>The tables of one code, and the work on buffers whose lengths have been checked.</summary>
[SkipLocalsInit]
internal sealed unsafe class BchEngine
{
    // Held weakly, so that a program that tries many codes on a dump does not keep the tables of them all.
    private static readonly Dictionary<BchParameters, WeakReference<BchEngine>> Shared = [];

    private readonly BchParameters code;
    private readonly int lastWord;
    private readonly int lastWordBytes;
    private readonly ulong lastWordBits;
    private readonly int unusedBytes;
    private readonly byte unusedValue;
    private readonly Words mask;
    private FlipLocator? locator;

    private BchEngine(BchParameters code)
    {
        this.code = code;
        Divider = Divider.Create(code);
        int usedBytes = (code.ParityBits + 7) / 8;
        lastWord = (usedBytes - 1) / 8;
        lastWordBytes = usedBytes - (8 * lastWord);
        unusedBytes = code.ParityBytes - usedBytes;
        for (int bit = 64 * lastWord; bit < code.ParityBits; bit++)
        {
            lastWordBits |= 1UL << (code.SwapBits ? bit : bit ^ 7);
        }

        if (code.IsMasked)
        {
            mask = ComputeMask();
            unusedValue = Buffers.Erased;
        }
    }

    public Divider Divider { get; }

    public FlipLocator Locator => locator ??= new FlipLocator(code);

    public static BchEngine For(BchParameters code)
    {
        lock (Shared)
        {
            if (!Shared.TryGetValue(code, out WeakReference<BchEngine>? reference) || !reference.TryGetTarget(out BchEngine? engine))
            {
                engine = new BchEngine(code);
                Shared[code] = new WeakReference<BchEngine>(engine);
            }

            return engine;
        }
    }

    public void Encode(byte* data, byte* parity)
    {
        Unsafe.SkipInit(out Words buffer);
        ulong* words = (ulong*)&buffer;
        Divider.Divide(data, words);
        for (int i = 0; i < lastWord; i++, parity += 8)
        {
            Unsafe.WriteUnaligned(parity, words[i] ^ mask[i]);
        }

        PartialWord.Write(parity, lastWordBytes, words[lastWord] ^ mask[lastWord]);
        for (int i = 0; i < unusedBytes; i++)
        {
            parity[lastWordBytes + i] = unusedValue;
        }
    }

    /// <summary>Returns the flips corrected, or -1.</summary>
    public int Correct(byte* data, byte* parity)
    {
        Unsafe.SkipInit(out Words buffer);
        ulong* words = (ulong*)&buffer;
        Divider.Divide(data, words);
        ulong any = words[lastWord] ^= (PartialWord.Read(parity + (8 * lastWord), lastWordBytes) ^ mask[lastWord]) & lastWordBits;
        for (int i = 0; i < lastWord; i++)
        {
            any |= words[i] ^= Unsafe.ReadUnaligned<ulong>(parity + (8 * i)) ^ mask[i];
        }

        return any == 0 ? 0 : Repair(data, parity, (byte*)words);
    }

    private Words ComputeMask()
    {
        byte[] erased = new byte[code.DataBytes];
        Array.Fill(erased, Buffers.Erased);
        Words parity = default;
        fixed (byte* data = erased)
        {
            Divider.Divide(data, (ulong*)&parity);
        }

        foreach (ref ulong word in parity)
        {
            word = ~word;
        }

        return parity;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Repair(byte* data, byte* parity, byte* remainder)
    {
        int* degrees = stackalloc int[BchParameters.MaxStrength];
        int count = Locator.Locate(remainder, degrees);
        int dataBytes = code.DataBytes;
        int flip = code.SwapBits ? 0 : 7;
        for (int i = 0; i < count; i++)
        {
            int bit = code.CodewordBits - 1 - degrees[i];
            int index = bit >> 3;
            *(index < dataBytes ? data + index : parity + (index - dataBytes)) ^= (byte)(1 << ((bit & 7) ^ flip));
        }

        return count;
    }

    [InlineArray(Divider.MaxWords)]
    private struct Words
    {
        private ulong first;
    }
}
