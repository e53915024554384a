using System.Text;
using NandGen.Ecc;
using static NandGen.Dumps.Tests.Images.SmallChip;

namespace NandGen.Dumps.Tests.Images;

/// <summary>Files of every kind, sound and damaged, are written under every name that a user may give them.</summary>
public sealed class NamedFileTests
{
    private const int DataBlocks = 4;

    private static readonly string?[] Layouts = [null, "linux-hamming", "broadcom:strength=4", "imx", "mediatek", "allwinner", "qualcomm"];

    private static readonly RangeWriteOptions AsData = new();
    private static readonly RangeWriteOptions WithFreshEcc = new() { HasSpare = true };
    private static readonly RangeWriteOptions AsRaw = new() { HasSpare = true, IsRaw = true };
    private static readonly RangeWriteOptions AsBackup = AsRaw with { KeepsOffsets = true };

    private enum Kind
    {
        Data,
        Sound,
        Flipped,
        WithBadBlock,
        NoParity,
        OtherPages,
        FailedReader,
        Header,
        Swapped,
        Inverted,
        HexText,
        LostPage,
    }

    [Fact]
    public void EachWrite_IsRefusedWithTheChipUntouched_OrReadsBackAsTheFilesData()
    {
        List<string> faults = [];
        Kind[] kinds = Enum.GetValues<Kind>();
        for (int seed = 0; seed < Sweep.Runs("NANDGEN_NAMED_FILES", quick: 4, full: kinds.Length); seed++)
        {
            var random = new Random(seed);
            Kind kind = kinds[((5 * seed) + 2) % kinds.Length];

            // Under a chip's own, secret code nothing shows flips, or that the bytes of random data are swapped.
            string part = random.Next(4) == 0 && kind is not (Kind.Flipped or Kind.LostPage or Kind.Swapped) ? OnDie : Host;
            string? family = part == Host ? Layouts[random.Next(Layouts.Length)] : null;
            int[] bad = [random.Next(DataBlocks)];
            var source = new SmallChip(part, bad, family);
            byte[] data = RandomBytes(random, DataBlocks * BlockBytes);
            source.Put(0, data);
            byte[] file = MakeFile(kind, source, data, random);
            foreach (RangeWriteOptions name in new[] { AsData, WithFreshEcc, AsRaw, AsBackup })
            {
                // Fresh ECC is how an edited page is written, and nothing tells an edit from damage.
                if (kind == Kind.LostPage && name == WithFreshEcc)
                {
                    continue;
                }

                var target = new SmallChip(part, name.KeepsOffsets && kind != Kind.WithBadBlock ? [] : bad);
                if (Judge(kind, name, file, data, target, source.Driver.Info.Layout) is { } fault)
                {
                    faults.Add($"Seed {seed}, {kind} of {part} {family}, spare {name.HasSpare}, raw {name.IsRaw}: {fault}");
                }
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    private static string? Judge(Kind kind, RangeWriteOptions name, byte[] file, byte[] data, SmallChip target, PageLayout boards)
    {
        try
        {
            using var write = ImageWrite.Prepare(new MemoryStream(file), "file", target.Range, new ImageOptions { Write = name });
            write.Run();
        }
        catch (Exception refusal) when (refusal is ImageRefusedException or InvalidDataException)
        {
            if (!target.IsUntouched)
            {
                return "the chip was changed before the refusal";
            }

            return IsRightName(kind, name) ? $"refused: {refusal.Message}" : null;
        }

        int[] blocks = [.. target.GoodBlocks(0, Blocks).Take(DataBlocks)];
        byte[]? stored = null;
        Exception? unreadable = Record.Exception(() => stored = target.Get(blocks, name.IsRaw ? boards : null));
        return unreadable is null && data.AsSpan().SequenceEqual(stored) ? null : "it was written, and does not read back as its data";
    }

    private static bool IsRightName(Kind kind, RangeWriteOptions name) => kind switch
    {
        Kind.Data => name == AsData,
        Kind.Sound or Kind.Flipped => name.IsRaw,
        Kind.WithBadBlock => name == AsBackup,
        Kind.NoParity => name == WithFreshEcc,
        _ => false,
    };

    private static byte[] MakeFile(Kind kind, SmallChip source, byte[] data, Random random)
    {
        int rawPage = source.Driver.Info.RawPageBytes;
        byte[] raw = source.Dump(source.GoodBlocks(0, DataBlocks + 1));
        int somePage = random.Next(PagesPerBlock, raw.Length / rawPage) * rawPage;
        switch (kind)
        {
            case Kind.Data:
                // Its size is that of whole raw pages too.
                return [.. data, .. Blank((rawPage / 64 * PageBytes) - data.Length)];
            case Kind.WithBadBlock:
                return source.Dump(Enumerable.Range(0, DataBlocks + 1));
            case Kind.NoParity:
                return [.. data.Chunk(PageBytes).SelectMany(page => page.Concat(Blank(rawPage - PageBytes)))];
            case Kind.OtherPages:
                return Encode(data, LayoutCatalogue.BuiltIn.Find("linux-bch", 4096, random.Next(2) == 0 ? 128 : 224));
            case Kind.Header:
                return [.. RandomBytes(random, 512), .. raw];
            case Kind.Swapped:
                return [.. raw.Chunk(2).SelectMany(word => new[] { word[1], word[0] })];
            case Kind.Inverted:
                return [.. raw.Select(value => (byte)~value)];
            case Kind.HexText:
                IEnumerable<string> rows = raw.Chunk(16).Select((row, index) => $"{16 * index:x8}: {SpacedHex.Format(row)}\n");
                return Encoding.ASCII.GetBytes(string.Concat(rows));
            case Kind.Flipped:
                raw[somePage + random.Next(100, 400)] ^= 0x10;
                return raw;
            case Kind.FailedReader:
                raw.AsSpan(somePage).Fill(0x18);
                return raw;
            case Kind.LostPage:
                // Two flips in one sector are too many for Hamming, and the rest for every other code.
                raw[somePage + 100] ^= 0x81;
                raw.AsSpan(somePage + 600, 100).Clear();
                return raw;
            default:
                return raw;
        }
    }

    private static byte[] Encode(byte[] data, PageLayout layout)
    {
        var codec = new PageCodec(layout);
        return [.. data.Chunk(layout.PageBytes).SelectMany(page =>
        {
            byte[] raw = new byte[layout.RawPageBytes];
            codec.Encode(page, raw);
            return raw;
        })];
    }
}
