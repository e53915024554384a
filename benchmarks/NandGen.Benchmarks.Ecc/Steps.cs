using System.Runtime.InteropServices;

namespace NandGen.Benchmarks.Ecc;

/// <summary>Steps of random data and their parity, which both sides work on.</summary>
internal sealed unsafe class Steps : IDisposable
{
    public const int Count = 256;

    public Steps(int dataBytes, int parityBytes)
    {
        (DataBytes, ParityBytes) = (dataBytes, parityBytes);
        DataStart = (byte*)NativeMemory.AlignedAlloc((nuint)All.Length, 64);
        ParityStart = DataStart + (Count * dataBytes);
        new Random(dataBytes + parityBytes).NextBytes(All);
    }

    public int DataBytes { get; }

    public int ParityBytes { get; }

    public byte* DataStart { get; }

    public byte* ParityStart { get; }

    public Span<byte> All => new(DataStart, Count * (DataBytes + ParityBytes));

    public Span<byte> Data(int step) => new(DataStart + (step * DataBytes), DataBytes);

    public Span<byte> Parity(int step) => new(ParityStart + (step * ParityBytes), ParityBytes);

    /// <summary>Flips distinct data bits in every step. They are new each time, so no branch predictor can learn them.</summary>
    public void Flip(int flips, Random random)
    {
        Span<int> bits = stackalloc int[flips];
        for (int step = 0; step < Count; step++)
        {
            for (int i = 0; i < flips; i++)
            {
                do
                {
                    bits[i] = random.Next(8 * DataBytes);
                }
                while (bits[..i].Contains(bits[i]));
                Data(step)[bits[i] / 8] ^= (byte)(1 << (bits[i] % 8));
            }
        }
    }

    public void Dispose() => NativeMemory.AlignedFree(DataStart);
}
