using NandGen.Ecc;

namespace NandGen.Dumps.Tests;

/// <summary>Makes and decodes dumps of pages of 2048+64 bytes.</summary>
internal static class Raw
{
    public const int Page = 2048;
    public const int RawPage = 2112;
    public const int Block = 64 * Page;
    public const int RawBlock = 64 * RawPage;

    public static DumpOptions TrueSizes { get; } = new() { PageBytes = Page, SpareBytes = RawPage - Page };

    public static byte[] Noise(int bytes, int seed = 1)
    {
        byte[] noise = new byte[bytes];
        new Random(seed).NextBytes(noise);
        return noise;
    }

    public static byte[] Erased(int bytes) => SeededChip.Erased(bytes);

    public static PageLayout Layout(string name) => LayoutCatalogue.BuiltIn.Find(name, Page, RawPage - Page);

    /// <summary>Pages of FFh stay erased.</summary>
    public static byte[] Encode(byte[] data, string layout) => Encode(data, Layout(layout));

    public static byte[] Encode(byte[] data, PageLayout layout)
    {
        using var raw = new MemoryStream();
        RawImage.Encode(new MemoryStream(data), raw, new DumpFormat(layout, 64), new EncodeOptions { SkipsBlankPages = true });
        return raw.ToArray();
    }

    public static RawDump Open(DumpOptions? options, params byte[][] files) =>
        RawDump.Open([.. files.Select((bytes, index) => new DumpFile($"read{index}", new MemoryStream(bytes)))], options ?? new());

    public static Decoded Decode(byte[] file, DumpOptions? options = null, DecodeOptions? how = null)
    {
        using RawDump dump = Open(options, file);
        using var data = new MemoryStream();
        DecodeReport report = dump.Decode(data, how ?? new DecodeOptions());
        return new Decoded(data.ToArray(), report);
    }

    public static void AssertSame(ReadOnlySpan<byte> expected, ReadOnlySpan<byte> actual) => Assert.True(
        expected.SequenceEqual(actual), $"{expected.Length} and {actual.Length} bytes differ at {expected.CommonPrefixLength(actual)}.");
}

internal sealed record Decoded(byte[] Data, DecodeReport Report)
{
    public void AssertTrusted(ReadOnlySpan<byte> expected)
    {
        Assert.True(Report.IsTrusted, $"{Report.UncorrectablePages} pages are lost. {string.Join(' ', Report.Warnings)}");
        Raw.AssertSame(expected, Data);
    }

    /// <summary>Gives the doubt's message.</summary>
    public string AssertDoubt(DumpWarningKind kind)
    {
        Assert.False(Report.IsTrusted);
        Assert.Contains(Report.Warnings, warning => warning.IsDoubt && warning.Kind == kind);
        return Report.Warnings.First(warning => warning.IsDoubt && warning.Kind == kind).Message;
    }
}
