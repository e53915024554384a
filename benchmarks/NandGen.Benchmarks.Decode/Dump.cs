using System.Security.Cryptography;
using NandGen.Ecc;

namespace NandGen.Benchmarks.Decode;

/// <summary>Makes the dump: random data under BCH-8, with one flipped bit in one page of ten.</summary>
internal static class Dump
{
    public const string Part = "FM29F08I3";

    private const int PageBytes = 4096;
    private const int SpareBytes = 256;
    private const int PagesPerBlock = 64;

    /// <summary>Writes whole blocks until the file has at least so many bytes, and gives the hash of their data.</summary>
    public static byte[] Write(string path, long bytes)
    {
        var codec = new PageCodec(PageLayout.ForHost(PageBytes, SpareBytes, new HostEcc { Strength = 8 }));
        var random = new Random();
        (byte[] data, byte[] raw) = (new byte[PageBytes], new byte[PageBytes + SpareBytes]);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        using FileStream file = File.Create(path, bufferSize: 1 << 20);
        for (int page = 0; file.Position < bytes || page % PagesPerBlock != 0; page++)
        {
            random.NextBytes(data);
            hash.AppendData(data);
            codec.Encode(data, raw);
            if (page % 10 == 0)
            {
                raw[random.Next(PageBytes)] ^= (byte)(1 << random.Next(8));
            }

            file.Write(raw);
        }

        // Writing it back must not compete with the timed runs.
        file.Flush(flushToDisk: true);
        return hash.GetHashAndReset();
    }

    public static byte[] Hash(string path)
    {
        using FileStream file = File.OpenRead(path);
        return SHA256.HashData(file);
    }
}
