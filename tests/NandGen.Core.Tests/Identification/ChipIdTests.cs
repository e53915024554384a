namespace NandGen.Core.Tests.Identification;

/// <summary>Matching against plain data.</summary>
public class ChipIdTests
{
    [Fact]
    public void LongestId_Wins_InAnyOrder()
    {
        IdCandidate[] parts = [Part("SHORT", "C891"), Part("LONG", "C89101"), Part("OTHER", "C89102")];
        foreach (IdCandidate[] order in new[] { parts, [.. Enumerable.Reverse(parts)] })
        {
            Assert.Equal("LONG", Match("C8910100", order).Candidate?.Name);
            Assert.Equal("SHORT", Match("C891C891", order).Candidate?.Name);
            Assert.Equal("SHORT", Match("C891", order).Candidate?.Name);
        }
    }

    [Fact]
    public void DontCareBits_AreIgnored_AndLoseToBitsThatCount()
    {
        var family = new IdCandidate("FAMILY", [new IdPattern([0x2C, 0x10], [0xFF, 0xF0])]);
        Assert.Equal("FAMILY", Match("2C17", family, Part("EXACT", "2C14")).Candidate?.Name);
        Assert.Equal("EXACT", Match("2C14", family, Part("EXACT", "2C14")).Candidate?.Name);
        Assert.Empty(Match("2C24", family).Choices);
    }

    [Fact]
    public void EqualIds_AreAChoice()
    {
        IdMatch match = Match("C851", Part("C", "C851"), Part("A", "EF00", "C851"), Part("B", "C851"), Part("MAKER", "C8"));
        Assert.Null(match.Candidate);
        Assert.Equal("The ID C8 51 is shared by A, B and C.", match.ToString());
    }

    [Fact]
    public void AssumedId_NeverSettlesIt()
    {
        IdCandidate assumed = Part("GUESS", "F8DC80") with { IsIdAssumed = true };

        Assert.Equal("The ID F8 DC 80 may be that of GUESS (whose ID is assumed).", Match("F8DC80", assumed).ToString());
        Assert.Equal(["GUESS", "STATED"], Match("F8DC80", assumed, Part("STATED", "F8DC")).Choices.Select(choice => choice.Name));
        Assert.Equal("STATED", Match("F8DC80A6", assumed, Part("STATED", "F8DC80A6")).Candidate?.Name);
        Assert.Empty(Match("ECDC80", assumed).Choices);
    }

    [Theory]
    [InlineData("1234567890ABCDEF", "No known part has the ID 12 34 56 78 90 AB CD EF.")]
    [InlineData("FF1234", "No known part has the ID 12 34.")]
    [InlineData("FFFFFF", "No chip answers: the bus reads FF FF FF.")]
    [InlineData("000000", "No chip answers: the bus reads 00 00 00.")]
    public void NoMatch_SaysWhatWasRead(string answer, string expected) =>
        Assert.Equal(expected, Match(answer, Part("A", "EFAA")).ToString());

    private static IdCandidate Part(string name, params string[] ids) =>
        new(name, [.. ids.Select(id => new IdPattern(Convert.FromHexString(id)))]);

    private static IdMatch Match(string answer, params IdCandidate[] parts) => new ChipId(Convert.FromHexString(answer)).Match(parts);
}
