using System.Text.Json;
using NandGen.Ecc;

namespace NandGen.Tool.Tests;

public sealed class DumpTests : CommandTest
{
    [SkippableTheory]
    [InlineData("bch4-2048+64", Parallel)]
    [InlineData("bch8-4096+256", "FM29F08I3")]
    [InlineData("hamming-2048+64", Parallel + " --ecc hamming")]
    public void LinuxsImages_DecodeAndEncodeAsLinuxDoes(string name, string chip)
    {
        string stem = Needs.Shared($"ecc/pages/{name}");
        var facts = JsonElement.Parse(File.ReadAllText(stem + ".json"));
        JsonElement[] pages = [.. facts.GetProperty("pages").EnumerateArray()];
        int pageBytes = facts.GetProperty("pageSize").GetInt32();
        int parity = pageBytes + facts.GetProperty("eccOffset").GetInt32();
        byte[][] clean = [.. File.ReadAllBytes(stem + ".clean.bin").Chunk(pageBytes + facts.GetProperty("spareSize").GetInt32())];
        Save("raw", File.ReadAllBytes(stem + ".raw.bin"));
        Save("clean-data", [.. clean.SelectMany(page => page[..pageBytes])]);

        JsonElement report = Run(1, $"decode ~/raw --chip {chip} -o ~/data --json").Json;
        Run(0, $"encode ~/clean-data --chip {chip} -o ~/encoded");

        AssertSame(File.ReadAllBytes(stem + ".data.bin"), Load("data"));
        Assert.Equal(facts.GetProperty("totalCorrected").GetInt32(), report.GetProperty("correctedBits").GetInt32());
        Assert.Equal([Array.FindIndex(pages, page => page.GetProperty("failed").GetInt32() > 0)],
            Numbers(report.GetProperty("uncorrectable")[0], "pages"));
        byte[][] encoded = [.. Load("encoded").Chunk(clean[0].Length)];
        Assert.Equal(clean.Length, encoded.Length);
        for (int page = 0; page < clean.Length; page++)
        {
            bool usesFreeBytes = pages[page].GetProperty("kind").GetString()!.EndsWith("free-spare", StringComparison.Ordinal);
            AssertSame(usesFreeBytes
                ? [.. clean[page][..pageBytes], .. Erased(parity - pageBytes), .. clean[page][parity..]]
                : clean[page], encoded[page]);
        }
    }

    [Fact]
    public void Encode_PutsMaskedParityAtTheEndOfTheSpare()
    {
        byte[] data = Save("data", RandomBytes(Page));
        var code = new BchCode(512, 4);
        byte[] Parity(byte[] step)
        {
            byte[] parity = new byte[7];
            code.Encode(step, parity);
            return parity;
        }

        Run(0, $"encode ~/data -c {Parallel} -o ~/raw");

        IEnumerable<byte> stored =
            data.Chunk(512).SelectMany(step => Parity(step).Zip(Parity(Erased(512)), (own, mask) => (byte)(own ^ ~mask)));
        AssertSame([.. data, .. Erased(36), .. stored], Load("raw"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("--ecc hamming --step 512 --smart-media-order")]
    [InlineData("--strength 8 --swap-bits --no-mask --polynomial 0x2027")]
    [InlineData("--step 1KiB --strength 12 --layout interleaved")]
    [InlineData("--parity-offset 8 --protected-spare 1")]
    public void AFlipInEveryPage_IsCorrectedInOrder(string ecc)
    {
        const int Pages = (7 * 64) + 5;
        byte[] data = Save("data", RandomBytes(Pages * Page));
        Run(0, $"encode ~/data -c {Parallel} -o ~/raw {ecc}");
        Change("raw", raw => Enumerable.Range(0, Pages).ToList().ForEach(page => raw[(page * RawPage) + page] ^= 4));

        JsonElement report =
            Run(0, $"decode - -c {Parallel} -o ~/back --json {ecc}", plain => plain with { OpenInput = () => new Pipe(Load("raw")) }).Json;

        AssertSame(data, Load("back"));
        Assert.Equal(Pages, report.GetProperty("correctedBits").GetInt32());
    }

    [Fact]
    public void Decode_GoesOnPastBadPages_AndListsThem()
    {
        byte[] data = Encoded(3);
        Change("raw", raw => raw.AsSpan(RawBlock + (3 * RawPage), 8).Clear());
        data.AsSpan(Block + (3 * Page), 8).Clear();

        Outcome outcome = Run(1, $"decode ~/raw -c {Parallel} -o ~/back");

        Assert.Contains("block 1, page 3", outcome.Output);
        Assert.DoesNotContain("probably wrong", outcome.Error);
        AssertSame(data, Load("back"));
    }

    [Theory]
    [InlineData("--ecc bch --strength 8 --step 512")]
    [InlineData("--ecc bch --strength 4 --step 512 --swap-bits --no-mask")]
    [InlineData("--ecc bch --strength 8 --step 1024 --layout interleaved")]
    [InlineData("--ecc hamming --step 256")]
    public void AWrongLayout_IsNamedEarly_WithTheRightOne(string boardsEcc)
    {
        Encoded(2, boardsEcc);

        string error = Run(1, $"decode ~/raw -c {Parallel} -o ~/back").Error;

        Assert.Contains("of the first 64 written pages cannot be corrected, so the ECC layout is probably wrong.", error);
        Assert.Contains($"One of them decodes with: {boardsEcc}{Environment.NewLine}", error);
    }

    [Fact]
    public void MarkedBlocks_AreKeptPaddedOrSkipped()
    {
        byte[] data = Encoded(3);
        Change("raw", raw => raw[RawBlock + Page] = 0);

        Assert.Equal([1], Numbers(Run(0, $"decode ~/raw -c {Parallel} -o ~/kept --json").Json, "badBlocks"));
        Run(0, $"decode ~/raw -c {Parallel} -o ~/padded --bb padbad");
        Run(0, $"decode ~/raw -c {Parallel} -o ~/skipped --bb skipbad");

        AssertSame(data, Load("kept"));
        AssertSame([.. data[..Block], .. Erased(Block), .. data[(2 * Block)..]], Load("padded"));
        AssertSame([.. data[..Block], .. data[(2 * Block)..]], Load("skipped"));
    }

    [Fact]
    public void SkippingMostBlocks_IsNoSuccess()
    {
        Encoded(6, "--layout interleaved");

        Assert.Contains("Most blocks look bad", Run(1, $"decode ~/raw -c {Parallel} -o ~/back --bb skipbad").Error);
    }

    [Fact]
    public void AnOnDiePartsDump_LosesItsSpare_WithAWarning()
    {
        byte[] raw = Save("raw", RandomBytes(2176));

        Assert.Contains("nothing is checked or corrected", Run(0, $"decode ~/raw -c {Spi} -o ~/data").Error);
        AssertSame(raw.AsSpan(0, Page), Load("data"));
    }

    [Theory]
    [InlineData("decode", 0, "is empty")]
    [InlineData("decode", 3 * 2176, "It would fit pages of 2048+128 bytes")]
    [InlineData("decode", 3 * Page, "without its spare bytes")]
    [InlineData("decode", RawPage + 7, "7 are left over")]
    [InlineData("encode", Page + 1, "Pass --pad")]
    public void ASizeThatFitsNoPages_IsNamed_FromAFileOrAPipe(string command, int bytes, string cause)
    {
        byte[] input = Save("in", new byte[bytes]);

        Assert.Contains(cause, Run(2, $"{command} ~/in -c {Parallel} -o ~/out").Error);
        Assert.Contains(
            cause, Run(2, $"{command} - -c {Parallel} -o ~/out", plain => plain with { OpenInput = () => new Pipe(input) }).Error);
        Assert.Equal(["in"], FileNames());
    }

    [Fact]
    public void NoFileIsOverwrittenUnasked_AndAnInputNever()
    {
        byte[] data = Encoded(1);
        byte[] raw = Load("raw");
        Save("out", [1]);

        Assert.Contains("--force", Run(2, $"decode ~/raw -c {Parallel} -o ~/out").Error);
        Assert.Equal([1], Load("out"));
        Run(2, $"decode ~/raw -c {Parallel} -o ~/./raw --force");
        if (!OperatingSystem.IsWindows())
        {
            Directory.CreateSymbolicLink(Folder.PathOf("link"), ".");
            Run(2, $"decode ~/raw -c {Parallel} -o ~/link/raw --force");
        }

        Run(0, $"decode ~/raw -c {Parallel} -o ~/out --force");
        AssertSame(raw, Load("raw"));
        AssertSame(data, Load("out"));
    }

    [Theory]
    [InlineData(130)]
    [InlineData(1)]
    public void AnInterruptOrAFailingDisk_LeavesTheOldFileAndNoOther(int exitCode)
    {
        Encoded(8);
        Save("out", [1]);
        using var interrupt = new CancellationTokenSource();
        Action stop = exitCode == 130 ? interrupt.Cancel : () => throw new IOException("The disk has failed.");
        using var input = new Pipe(Load("raw"), bytes => (bytes > 5 * RawBlock ? stop : null)?.Invoke());

        Run(exitCode, $"decode - -c {Parallel} -o ~/out --force", plain =>
            plain with { OpenInput = () => input, Cancellation = interrupt.Token });

        Assert.Equal(["data", "out", "raw"], FileNames());
        Assert.Equal([1], Load("out"));
    }

    [Fact]
    public void OnATerminal_DataOnStandardOutputStaysClean()
    {
        byte[] data = Encoded(2);
        Change("raw", raw => raw[0] ^= 1);
        using var output = new MemoryStream();

        Outcome outcome =
            Run(0, $"decode ~/raw -c {Parallel} -o -", plain => plain with { OpenOutput = () => output, IsErrorTerminal = true });

        AssertSame(data, output.ToArray());
        Assert.Equal("", outcome.Output);
        Assert.Contains("1 corrected (1 bit)", outcome.Error);
    }

    private byte[] Encoded(int blocks, string ecc = "")
    {
        byte[] data = Save("data", RandomBytes(blocks * Block));
        Run(0, $"encode ~/data -c {Parallel} -o ~/raw {ecc}");
        return data;
    }
}
