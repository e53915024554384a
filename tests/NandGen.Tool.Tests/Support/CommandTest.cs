using System.Text.Json;
using NandGen.Tool.Shell;

namespace NandGen.Tool.Tests;

/// <summary>Runs the command in this process, on the files of a folder of its own.</summary>
public abstract class CommandTest : IDisposable
{
    /// <summary>A parallel part of 1024 blocks of 64 pages of 2048+64 bytes, with BCH-4 on the host.</summary>
    protected const string Parallel = "FSNS8A001G";

    /// <summary>An SPI part of 2048 blocks of 64 pages of 2048+128 bytes, with on-die ECC, which is locked at power-up.</summary>
    protected const string Spi = "FM25G02BI3";

    protected const int Page = 2048;
    protected const int RawPage = 2112;
    protected const int Block = 64 * Page;
    protected const int RawBlock = 64 * RawPage;

    /// <summary>A whole definition of a small part.</summary>
    protected const string Acme = """
        format: 1
        name: ACME1G08
        vendor: Acme [red]
        extends: onfi-1.0
        id: EF F1 00 95 00
        geometry: { page: 2048, spare: 64, pagesPerBlock: 64, blocks: 16 }
        ecc: { strength: 4, step: 512 }

        """;

    protected TemporaryFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static byte[] RandomBytes(int count, int seed = 1)
    {
        byte[] bytes = new byte[count];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }

    protected static byte[] Erased(int count) => [.. Enumerable.Repeat((byte)0xFF, count)];

    protected static void AssertSame(ReadOnlySpan<byte> expected, ReadOnlySpan<byte> actual) =>
        Assert.True(expected.SequenceEqual(actual),
            $"{expected.Length} and {actual.Length} bytes differ at {expected.CommonPrefixLength(actual)}.");

    protected static int[] Numbers(JsonElement report, string name) =>
        [.. report.GetProperty(name).EnumerateArray().Select(item => item.GetInt32())];

    /// <summary>Runs a command line, in which <c>~/</c> is the test's folder, and holds it to an exit code.</summary>
    protected Outcome Run(int exitCode, string line) => Run(exitCode, line, surroundings => surroundings);

    protected byte[] Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(Folder.PathOf(name), bytes);
        return bytes;
    }

    protected byte[] Load(string name) => File.ReadAllBytes(Folder.PathOf(name));

    protected void Change(string name, Action<byte[]> change)
    {
        byte[] bytes = Load(name);
        change(bytes);
        Save(name, bytes);
    }

    protected string[] FileNames() =>
        [.. Directory.GetFiles(Folder.Root).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];

    private protected Outcome Run(int exitCode, string line, Func<Surroundings, Surroundings> arrange)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        string[] args = [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(word => word.Replace("~/", Folder.Root + Path.DirectorySeparatorChar))];
        int actual = Cli.Run(args, arrange(new Surroundings(output, TextWriter.Synchronized(error))));
        Assert.True(actual == exitCode, $"'{line}' gave {actual}, not {exitCode}:\n{output}\n{error}");
        Assert.DoesNotContain("a fault in nandgen", error.ToString());
        return new Outcome(output.ToString(), error.ToString());
    }

    protected sealed record Outcome(string Output, string Error)
    {
        public JsonElement Json
        {
            get
            {
                var report = JsonElement.Parse(Output);
                Assert.Equal(1, report.GetProperty("formatVersion").GetInt32());
                return report;
            }
        }
    }
}
