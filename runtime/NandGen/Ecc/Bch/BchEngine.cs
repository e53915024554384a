using System.Runtime.CompilerServices;

namespace NandGen.Ecc;

/// <summary>The tables of one code, and the work on buffers whose lengths have been checked.</summary>
[SkipLocalsInit]
internal sealed unsafe class BchEngine
{
    // Held weakly, so that a program that tries many codes on a dump does not keep the tables of them all.
    private static readonly Dictionary<BchParameters, WeakReference<BchEngine>> Shared = [];

    private readonly BchParameters _code;
    private readonly int _lastWord;
    private readonly int _lastWordBytes;
    private readonly ulong _lastWordBits;
    private readonly int _unusedBytes;
    private readonly byte _unusedValue;
    private readonly Words _mask;
    private FlipLocator? _locator;

    private BchEngine(BchParameters code)
    {
        _code = code;
        Divider = Divider.Create(code);
        int usedBytes = (code.ParityBits + 7) / 8;
        _lastWord = (usedBytes - 1) / 8;
        _lastWordBytes = usedBytes - (8 * _lastWord);
        _unusedBytes = code.ParityBytes - usedBytes;
        for (int bit = 64 * _lastWord; bit < code.ParityBits; bit++)
        {
            _lastWordBits |= 1UL << (code.SwapBits ? bit : bit ^ 7);
        }

        if (code.IsMasked)
        {
            _mask = ComputeMask();
            _unusedValue = Buffers.Erased;
        }
    }

    public Divider Divider { get; }

    public FlipLocator Locator => _locator ??= new FlipLocator(_code);

    public static BchEngine For(BchParameters code)
    {
        lock (Shared)
        {
            if (!Shared.TryGetValue(code, out WeakReference<BchEngine>? reference) || !reference.TryGetTarget(out BchEngine? engine))
            {
                engine = new BchEngine(code);
                Shared[code] = new WeakReference<BchEngine>(engine);
#if NETSTANDARD
                // Here pinned tables are never collected, so they must not be made twice.
                System.Runtime.InteropServices.GCHandle.Alloc(engine);
#endif
            }

            return engine;
        }
    }

    public void Encode(byte* data, byte* parity)
    {
        Unsafe.SkipInit(out Words buffer);
        ulong* words = (ulong*)&buffer;
        Divider.Divide(data, words);
        for (int i = 0; i < _lastWord; i++, parity += 8)
        {
            Unsafe.WriteUnaligned(parity, words[i] ^ _mask.Values[i]);
        }

        PartialWord.Write(parity, _lastWordBytes, words[_lastWord] ^ _mask.Values[_lastWord]);
        for (int i = 0; i < _unusedBytes; i++)
        {
            parity[_lastWordBytes + i] = _unusedValue;
        }
    }

    /// <summary>Returns the flips corrected, or -1.</summary>
    public int Correct(byte* data, byte* parity)
    {
        Unsafe.SkipInit(out Words buffer);
        ulong* words = (ulong*)&buffer;
        Divider.Divide(data, words);
        ulong lastStored = PartialWord.Read(parity + (8 * _lastWord), _lastWordBytes);
        ulong any = words[_lastWord] ^= (lastStored ^ _mask.Values[_lastWord]) & _lastWordBits;
        for (int i = 0; i < _lastWord; i++)
        {
            any |= words[i] ^= Unsafe.ReadUnaligned<ulong>(parity + (8 * i)) ^ _mask.Values[i];
        }

        return any == 0 ? 0 : Repair(data, parity, (byte*)words);
    }

    private Words ComputeMask()
    {
        byte[] erased = new byte[_code.DataBytes];
        Array.Fill(erased, Buffers.Erased);
        Words parity = default;
        fixed (byte* data = erased)
        {
            Divider.Divide(data, (ulong*)&parity);
        }

        for (int i = 0; i < Divider.MaxWords; i++)
        {
            parity.Values[i] = ~parity.Values[i];
        }

        return parity;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Repair(byte* data, byte* parity, byte* remainder)
    {
        int* degrees = stackalloc int[BchParameters.MaxStrength];
        int count = Locator.Locate(remainder, degrees);
        int dataBytes = _code.DataBytes;
        int flip = _code.SwapBits ? 0 : 7;
        for (int i = 0; i < count; i++)
        {
            int bit = _code.CodewordBits - 1 - degrees[i];
            int index = bit >> 3;
            *(index < dataBytes ? data + index : parity + (index - dataBytes)) ^= (byte)(1 << ((bit & 7) ^ flip));
        }

        return count;
    }

    private struct Words
    {
        public fixed ulong Values[Divider.MaxWords];
    }
}
