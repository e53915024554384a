namespace NandGen.Package.Tests;

[Collection(nameof(Feed))]
public sealed class RecoverSampleTests(Feed feed)
{
    private const int RawPageBytes = 2048 + 64;

    [SkippableFact]
    public void ItMergesTwoDamagedReadsOfAnUnknownBoard_AndGivesTheCommandsBytes()
    {
        string[] source = File.ReadAllLines(Repository.PathOf("samples/Recover/Program.cs"));
        using var user = new UserSolution(feed);
        user.Project("App", "<OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework>", user.Packages("NandGen.Dumps"));
        user.Files.Write("App/Program.cs", string.Join('\n', source));
        string program = Prepared.PathIn("NANDGEN_NATIVE", "the native program");
        ProcessResult Nandgen(string line) => ProcessResult.Run(program, line.Split(' '), user.Files.Root);

        // No built-in layout has this code.
        byte[] data = new byte[256 * 2048];
        new Random(1).NextBytes(data);
        File.WriteAllBytes(user.Files.PathOf("data.bin"), data);
        Nandgen("encode data.bin -o chip.raw --page-bytes 2048 --spare-bytes 64 --ecc bch --strength 6 --polynomial 0x25AF").Succeeded();
        SaveDamaged(user, "first.raw", lostPage: 10);
        SaveDamaged(user, "second.raw", lostPage: 77);

        string said = user.Run("--", user.Files.PathOf("sample.bin"), user.Files.PathOf("first.raw"), user.Files.PathOf("second.raw"));
        Nandgen("decode first.raw second.raw -o command.bin").Succeeded();

        Assert.InRange(source.Length, 1, 25);
        Assert.StartsWith("unknown-bch", said, StringComparison.Ordinal);
        Assert.Equal(1, Nandgen("decode first.raw -o alone.bin").ExitCode);
        Assert.Equal(data, File.ReadAllBytes(user.Files.PathOf("sample.bin")));
        Assert.Equal(data, File.ReadAllBytes(user.Files.PathOf("command.bin")));
    }

    private static void SaveDamaged(UserSolution user, string name, int lostPage)
    {
        byte[] raw = File.ReadAllBytes(user.Files.PathOf("chip.raw"));
        for (int column = 0; column < 40; column++)
        {
            raw[(lostPage * RawPageBytes) + column] ^= 1;
        }

        File.WriteAllBytes(user.Files.PathOf(name), raw);
    }
}
