using System.Text;

namespace NandGen.Storage.Tests;

/// <summary>FAT on a volume, with each change as one transaction, as the guide advises.</summary>
public sealed class FatTests
{
    private static readonly int Cuts = Sweep.Runs("NANDGEN_LOGGER_CUTS", quick: 4, full: 8);

    /// <summary>The judges are made elsewhere: dosfstools checks the image, and mtools reads its files.</summary>
    [SkippableTheory]
    [InlineData("FM25G02BI3")]
    [InlineData("W25N01GV")]
    public void AfterEachCutTheImageIsClean_AndEveryCommittedFileIsWhole(string part)
    {
        (string fsck, string mcopy) = (Needs.Program("fsck.fat"), Needs.Program("mcopy"));
        var board = new Board(part, blocks: 56);
        board.Faults.UnstableCutRate = 0.7;
        var random = new Random(part.Length);
        Dictionary<string, string> committed = [];
        for (int cut = 0; cut < Cuts; cut++)
        {
            (string Name, string Text) open = ("", "");
            board.Faults.LosePowerInWrite(cut < 2 ? 30 + (50 * cut) : random.Next(120));
            Assert.Throws<NandPowerLossException>(void () =>
            {
                using var files = new FatFiles(board.Chip, board.Options);
                while (true)
                {
                    open = ($"{random.Next(cut + 3):D8}.CSV", new string((char)random.Next('a', 'z'), random.Next(6000)) + "\n");
                    files.Append(open.Name, open.Text);
                    committed[open.Name] = committed.GetValueOrDefault(open.Name) + open.Text;
                    open = ("", "");
                }
            });

            board.Reboot();
            using var folder = new TemporaryFolder();
            using (var files = new FatFiles(board.Chip, board.Options))
            using (FileStream image = File.Create(folder.PathOf("disk.img")))
            {
                files.Export(image);
            }

            // It prints its version and a summary, and anything more is a complaint.
            string report = ProcessResult.Run(fsck, ["-n", "disk.img"], folder.Root).Succeeded().Output;
            Assert.True(report.Trim().Split('\n').Length == 2, report);

            Directory.CreateDirectory(folder.PathOf("files"));
            ProcessResult.Run(mcopy, ["-s", "-i", "disk.img", "::/", "files"], folder.Root).Succeeded();
            var found = Directory.GetFiles(folder.PathOf("files"))
                .ToDictionary(path => Path.GetFileName(path), path => File.ReadAllText(path, Encoding.ASCII));
            if (found.GetValueOrDefault(open.Name) == committed.GetValueOrDefault(open.Name) + open.Text)
            {
                committed[open.Name] = found[open.Name];
            }

            Assert.Equal(committed.OrderBy(file => file.Key), found.OrderBy(file => file.Key));
        }

        Assert.NotEmpty(committed);
    }

    [Fact]
    public void AFullDiskLosesItsOldestFiles()
    {
        var board = new Board(Board.HostEcc, blocks: 56);
        using var files = new FatFiles(board.Chip, board.Options);
        for (int day = 10; day < 40; day++)
        {
            files.Append($"{day}.CSV", new string('x', 200_000));
        }

        SortedDictionary<string, long> left = files.List();
        Assert.InRange(left.Count, 15, 29);
        Assert.Equal(Enumerable.Range(40 - left.Count, left.Count).Select(day => KeyValuePair.Create($"{day}.CSV", 200_000L)), left);
    }
}
