using NandGen.Ecc;
using NandGen.Tool.Dumps;
using NandGen.Tool.Parts;

namespace NandGen.Tool.Tests;

public sealed class CacheTests : CommandTest
{
    [Fact]
    public void EveryPart_ComesBackAsItWent()
    {
        DumpPart[] parts = [.. new PartLibrary().All().Select(part => DumpPart.Of(part.Chip))];
        var unusual = new HostEcc
        {
            Algorithm = EccAlgorithm.Hamming,
            Polynomial = 0x201B,
            SwapBits = true,
            Placement = ParityPlacement.Interleaved,
            ParityOffset = 0,
            ProtectedSpareBytes = 3,
            IsMasked = false,
            MarkerOffset = 5,
        };

        Assert.All([.. parts, parts[0] with { Ecc = unusual }], part => Assert.Equal(part, DumpPart.FromBytes(part.ToBytes())));
    }

    [Fact]
    public void ADamagedEntry_IsMadeAgain()
    {
        Save("data", RandomBytes(Page));
        byte[] first = Encode();
        string entry = Assert.Single(FileNames(), name => name.EndsWith(".part", StringComparison.Ordinal));
        byte[] sound = Load(entry);

        foreach (byte[] content in new[] { sound, [], sound[..^4], [.. sound[..^4], 0, 0, 0, 0] })
        {
            Save(entry, content);
            AssertSame(first, Encode());
            AssertSame(sound, Load(entry));
        }
    }

    private byte[] Encode()
    {
        Run(0, $"encode ~/data -c {Parallel} -o ~/raw --force", plain => plain with { CacheFolder = Folder.Root });
        return Load("raw");
    }
}
