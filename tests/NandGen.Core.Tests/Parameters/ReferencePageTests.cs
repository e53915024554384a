using System.Globalization;
using static NandGen.Core.Tests.Parameters.Pages;

namespace NandGen.Core.Tests.Parameters;

/// <summary>Pages from chips, vendors' models and datasheets, against the tables that come with them.</summary>
public class ReferencePageTests
{
    [SkippableFact]
    public void EveryFieldPage_GivesTheValuesInItsTable()
    {
        string folder = Needs.Shared("field/parameter-pages");
        var unread = Directory.GetFiles(folder, "*.hex").Select(Path.GetFileName).ToHashSet();
        foreach (string[] row in TableRows(folder).Where(row => row.Length == 13 && unread.Contains($"{row[0]}.hex")).ToArray())
        {
            byte[] main = Take(".hex");
            if (main.Length == 254)
            {
                Assert.False(ParameterPage.TryParse(main, out _));
                main =
                    [.. main, .. BitConverter.GetBytes(ushort.Parse(row[2][^5..^1], NumberStyles.HexNumber, CultureInfo.InvariantCulture))];
            }

            int copies = Math.Max(int.Parse(row[11], CultureInfo.InvariantCulture), 3);
            byte[] all = [.. Repeat(main, copies), .. Take(".ext.hex")];
            ParameterPage page = ParameterPage.Parse(all);
            Assert.Contains($"{page.Crc:X4}", row[2]);
            Assert.Equal(row[3], $"{page.RevisionBits:X4}");
            Assert.Equal(row[4..10], Geometry(page));
            Assert.Equal(row[10], page.ExtendedBytes.IsEmpty ? $"{page.EccStrength}" : $"{page.EccStrength}/{page.EccStepBytes} (ext)");
            Assert.Equal(row[11], $"{page.Copies}");
            Assert.Equal(row[12].Contains("ext") ? all.Length : 0, page.BytesWithExtendedPage);

            if (Take(".jedec.hex") is [_, ..] jedecBytes)
            {
                ParameterPage jedec = ParameterPage.Parse(jedecBytes);
                Assert.EndsWith($"jedec {jedec.Crc:X4}", row[12]);
                Assert.Equal(row[4..10], Geometry(jedec));
                Assert.Equal(Ratings(page), Ratings(jedec));
            }

            byte[] Take(string suffix) => unread.Remove(row[0] + suffix) ? ReadHexFile(Path.Combine(folder, row[0] + suffix)) : [];
        }

        Assert.Empty(unread);
    }

    [SkippableFact]
    public void EveryDatasheetPage_GivesItsCrcAndItsName()
    {
        string folder = Needs.Shared("chips/parameter-pages");
        Assert.All(Directory.GetFiles(folder, "*.hex"), path =>
        {
            ParameterPage page = ParameterPage.Parse(ReadHexFile(path));
            Assert.Equal(TableRows(folder).Single(row => row[0] == Path.GetFileName(path))[4], $"{page.Crc & 0xFF:X2} {page.Crc >> 8:X2}");
            Assert.Equal(Path.GetFileNameWithoutExtension(path), page.Model);
        });
    }

    // https://github.com/u-boot/u-boot/commit/d62e9caaaf7e
    [SkippableFact]
    public void Capacity_CountsEveryLun() => Assert.Equal(4L << 30, FieldPage("datasheet-mt29f64g08akabac5").CapacityBytes);

    [SkippableFact]
    public void SenselessPageWithAGoodCrc_IsWarnedOf() =>
        Assert.Contains("partial page of 8192 bytes", Assert.Single(FieldPage("emulator-mt29f1g08abbda3w").Warnings));

    private static ParameterPage FieldPage(string name) =>
        ParameterPage.Parse(ReadHexFile(Needs.Shared($"field/parameter-pages/{name}.hex")));

    private static IEnumerable<string[]> TableRows(string folder) =>
        File.ReadLines(Path.Combine(folder, "README.md"))
            .Where(line => line.StartsWith('|'))
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries)[1..^1]);

    private static string[] Geometry(ParameterPage page) =>
    [
        $"{page.PageBytes}+{page.SpareBytes}", $"{page.PagesPerBlock}", $"{page.BlocksPerLun}", $"{page.Luns}",
        $"{page.ColumnCycles}{page.RowCycles}", $"{page.BitsPerCell}",
    ];

    private static object[] Ratings(ParameterPage page) =>
    [
        page.Model, page.EccStrength, page.EccStepBytes, page.Planes, page.ProgramsPerPage, page.Endurance, page.MaxBadBlocksPerLun,
        page.TimingModes, page.MaxProgramMicroseconds, page.MaxEraseMicroseconds, page.MaxReadMicroseconds, page.MinColumnChangeNanoseconds,
    ];
}
