namespace NandGen.Tool.Tests;

/// <summary>A router whose partitions are made by mkimage, mkfs.jffs2, mksquashfs and ubinize is dumped, cloned and changed.</summary>
public sealed class RouterRepairTests : CommandTest
{
    private const string Board = "--layout broadcom:strength=4";
    private const string Chip = "--chip ~/acme.nand.yaml";

    private static readonly (string Name, string Blocks)[] Partitions =
        [("u-boot", "0-7"), ("env", "8-11"), ("kernel", "12-27"), ("config", "28-43"), ("ubi", "44-127")];

    [SkippableFact]
    public void TheRouter_IsClonedWithOneCommand_AndAShorterUbiImageIsWrittenBackWithAnother()
    {
        string script = Needs.Shared("trials/public-reports/make-router.sh");
        string[] programs = ["mkimage", "mkenvimage", "dtc", "mkfs.jffs2", "mksquashfs", "mkfs.ubifs", "ubinize"];
        string path = string.Join(':', programs.Select(name => Path.GetDirectoryName(Needs.Program(name))).Append("/bin").Distinct());
        Folder.Write("short.ini", "[a]\nmode=ubi\nimage=root.sqfs\nvol_id=0\nvol_type=dynamic\nvol_name=rootfs\n");
        ProcessResult.Run(
            Needs.Program("sh"),
            ["-c", $"sh '{script}' && ubinize -m 2048 -p 128KiB -s 2048 -Q 5678 -o short.bin short.ini"],
            Folder.Root,
            new Dictionary<string, string> { ["PATH"] = path }).Succeeded();
        Folder.Write("acme.nand.yaml", Acme.Replace("blocks: 16", "blocks: 128"));
        Run(0, $"probe {Chip} -P sim:~/old,bad=2+14+30+50");
        foreach ((string name, string blocks) in Partitions)
        {
            Run(0, $"write ~/{name}.bin {Chip} -P sim:~/old {Board} --blocks {blocks} --pad -y");
        }

        Run(0, $"read {Chip} -P sim:~/old,flips=2 --raw --bb dumpbad --no-verify -o ~/dump");
        Run(0, $"write ~/dump {Chip} -P sim:~/new,bad=1+12+20+29+44+60 --partitions auto -y");

        Assert.All(Partitions, partition => AssertHolds(partition.Blocks, Load($"{partition.Name}.bin")));
        Run(0, $"write ~/short.bin {Chip} -P sim:~/new {Board} --partition ubi -y");
        AssertHolds("44-127", Load("short.bin"));
    }

    private void AssertHolds(string blocks, byte[] file)
    {
        Run(0, $"read {Chip} -P sim:~/new {Board} --blocks {blocks} --no-verify -o ~/read --force");
        byte[] read = Load("read");
        AssertSame([.. file, .. Erased(read.Length - file.Length)], read);
    }
}
