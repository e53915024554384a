namespace NandGen.Package.Tests;

/// <summary>Runs the native command under QEMU: in a Linux guest whose kernel has a simulated chip, and as an ARM64 program.</summary>
public sealed class EmulatedTests
{
    [SkippableTheory]
    [InlineData("layouts.sh", "linux-small-page ubifs, linux-hamming jffs2, linux-bch:strength=4 ubifs, linux-bch:strength=8 jffs2")]
    [InlineData("transfers.sh", "small-pages, hamming, bch, failing-block, 8-GiB")]
    [InlineData("refusals.sh", "mounted, attached, read-only, bad-block, not-nand, by-name")]
    [InlineData("volume.sh", "factory, rewritten, dumped")]
    public void ARunningKernel_Agrees(string job, string shown)
    {
        Needs.Program("qemu-system-x86_64");
        string guest = Prepared.PathIn("NANDGEN_GUEST", "a guest that tests/guest/build has made");
        using var shared = new TemporaryFolder();
        File.Copy(Prepared.PathIn("NANDGEN_NATIVE", "the native program"), shared.PathOf("nandgen"));
        File.Copy(Repository.PathOf("tests/guest/jobs/common.sh"), shared.PathOf("common.sh"));
        File.Copy(Repository.PathOf($"tests/guest/jobs/{job}"), shared.PathOf(job));

        string output = ProcessResult.Run(Repository.PathOf("tests/guest/run"), [guest, shared.Root, job]).Succeeded().Output;

        IEnumerable<string> passed = output.Split('\n').Where(line => line.StartsWith("ok ", StringComparison.Ordinal));
        Assert.Equal(shown, string.Join(", ", passed.Select(line => line["ok ".Length..])));
    }

    [SkippableFact]
    public void TheArm64Program_FindsALayoutAndDecodesADump()
    {
        string emulator = Needs.Program("qemu-aarch64");
        string program = Prepared.PathIn("NANDGEN_NATIVE_ARM64", "the native program for ARM64");
        string dump = Needs.Shared("layouts/ti-bch8-2048+64.raw.bin");
        using var folder = new TemporaryFolder();

        ProcessResult.Run(emulator, ["-L", "/usr/aarch64-linux-gnu", program, "decode", dump, "-o", folder.PathOf("data.bin")]).Succeeded();

        Assert.Equal(File.ReadAllBytes(Needs.Shared("layouts/ti-bch8-2048+64.data.bin")), File.ReadAllBytes(folder.PathOf("data.bin")));
    }
}
