using System.Reflection;
using NandGen.Simulation;
using NandGen.TestDevices;

namespace NandGen.Tool.Tests;

/// <summary>The package, installed outside the repository. NANDGEN_PACKAGES may name a folder that holds it already.</summary>
[Trait("Category", "Package")]
public sealed class InstalledToolTests : CommandTest
{
    private const string Package = "NandGen.Tool";

    [SkippableFact]
    public void AUbiImage_SurvivesBadBlocksAndFlips_OnBothBuses()
    {
        Skip.IfNot(PseudoTerminal.IsSupported);
        byte[] image = MakeUbiImage();
        Install();

        Nandgen($"write ubi.img -P sim:parallel.img,bad=1+4,fail=6,flips=4 --chip {Parallel} --skip-all-ffs --yes");
        string parallel = Nandgen($"read -P sim:parallel.img,flips=4,seed=7 -l {image.Length} -o parallel.back");

        SpiNandSimulator chip = Simulators.SpiChip(Spi);
        chip.MarkFactoryBad(2);
        chip.Faults.FailPage(5, 1);
        (chip.Faults.BitFlipRate, chip.Faults.MaxFlipsPerRead) = (2e-4, 6);
        using var device = new SerprogDevice(chip);
        Nandgen($"write ubi.img -P serprog:{device.PortName} --chip {Spi} --skip-all-ffs --yes");
        string spi = Nandgen($"read -P serprog:{device.PortName} --chip {Spi} -l {image.Length} -o spi.back");

        AssertSame(image, Load("parallel.back"));
        AssertSame(image, Load("spi.back"));
        Assert.Matches(@"Bad blocks +1, 4, 6\nCorrected", parallel);
        Assert.Matches(@"Bad blocks +2, 5\nCorrected", spi);
        Assert.Empty(device.Complaints);
    }

    private byte[] MakeUbiImage()
    {
        (string mkfs, string ubinize) = (Needs.Program("mkfs.ubifs"), Needs.Program("ubinize"));
        Folder.Write("root/etc/motd", "Hello from NAND.\n");
        Save("root/blob", RandomBytes(200_000));
        Folder.Write("ubi.ini", "[root]\nmode=ubi\nimage=root.ubifs\nvol_id=0\nvol_type=dynamic\nvol_name=root\n");
        Start(mkfs, "-r root -m 2048 -e 126976 -c 64 -o root.ubifs");
        Start(ubinize, "-m 2048 -p 128KiB -o ubi.img ubi.ini");
        byte[] image = Load("ubi.img");
        AssertSame("UBI#"u8, image.AsSpan(10 * Block, 4));
        return image;
    }

    private void Install()
    {
        string? packages = Environment.GetEnvironmentVariable("NANDGEN_PACKAGES");
        if (string.IsNullOrEmpty(packages))
        {
            // The tool was built with these tests, and building it again would change files under the others.
            string configuration = typeof(Cli).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
            packages = Folder.PathOf("packages");
            ProcessResult.Run("dotnet", ["pack", "tool/NandGen.Tool", "--no-build", "-c", configuration, "-o", packages]).Succeeded();
        }

        packages = Repository.PathOf(packages);
        string version =
            Path.GetFileNameWithoutExtension(Assert.Single(Directory.GetFiles(packages, $"{Package}.*.nupkg")))[(Package.Length + 1)..];
        Folder.Write(
            "nuget.config",
            $"""<configuration><packageSources><clear /><add key="local" value="{packages}" /></packageSources></configuration>""");
        Start("dotnet", $"tool install {Package} --version {version} --tool-path bin --configfile nuget.config");
    }

    private string Nandgen(string arguments) => Start(Folder.PathOf("bin/nandgen"), arguments);

    private string Start(string program, string arguments) =>
        ProcessResult.Run(program, arguments.Split(' '), Folder.Root, new Dictionary<string, string>
        {
            ["NANDGEN_CACHE"] = Folder.PathOf("cache"),
            ["NUGET_PACKAGES"] = Folder.PathOf("nuget"),
            ["DOTNET_ROOT"] = Path.GetFullPath(Path.Combine(typeof(object).Assembly.Location, "../../../..")),
        }).Succeeded().Output;
}
