using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using NandGen.Generator.Tests;

namespace NandGen.Docs.Tests.Misuses;

/// <summary>Shows, on a library of one class, that each way in which the list can fall behind is noticed.</summary>
public sealed class MisuseListTests
{
    private const string Library = """
        /// <summary>A tap.</summary>
        public class Tap
        {
            /// <summary>Opens it.</summary>
            /// <exception cref="System.InvalidOperationException">It is open.</exception>
            public void Open() { }

            /// <summary>The flow.</summary>
            public int Flow { get; set; }
        }
        """;

    private const string Members = "Tap: { Open: [InvalidOperationException: twice] }";
    private const string Row = "| `twice` | It is opened twice | Throws | [NAND1001](NAND1001.md) |";

    private static readonly Subject[] Api = ApiOf(Library);
    private static readonly Case OpenTwice = new("twice", "tap.Open(); tap.Open();");

    [Fact]
    public void AListThatIsWhole_HasNoFault() => Assert.Empty(Faults(Api));

    [Theory]
    [InlineData("public class Tap", "public enum Size { }\npublic class Tap", "Size has no entry.")]
    [InlineData("Open() { }", "Open() { }\npublic void Close() { }", "Tap.Close has no entry.")]
    [InlineData("Open() { }", "Open() { }\nprotected virtual void Drip() { }", "Tap.Drip has no entry.")]
    [InlineData("Open() { }", "Open() { }\npublic Tap(int size) { }", "Tap.new has no entry.")]
    [InlineData("Open() { }", "Open() { }\npublic void Open(int turns) { }", "Tap.Open has 2 overloads")]
    [InlineData("Opens it.", "Opens it. The pipe must\n/// be full.", "Tap.Open says 'pipe must be full'")]
    [InlineData("A tap.", "A tap that is never hot.", "Tap says 'is never hot'")]
    [InlineData("The flow.", "Set it only after <see cref=\"Open\"/>.", "Tap.Flow says 'it only after Open'")]
    [InlineData("flow.</summary>", "flow.</summary><exception cref=\"System.Exception\">Dry.</exception>", "Tap.Flow says 'Exception'")]
    [InlineData("InvalidOperationException", "Exception", "Tap.Open does not say 'InvalidOperationException'")]
    [InlineData("public void Open", "internal void Open", "Tap.Open has an entry, but does not exist.")]
    public void AChangeToTheApi_IsAFault(string old, string changed, string fault) =>
        AssertHas(fault, Faults(ApiOf(Library.Replace(old, changed, StringComparison.Ordinal))));

    [Theory]
    [InlineData("[NAND1001](NAND1001.md)", "[NAND1999](NAND1999.md)", "The misuse twice names NAND1999, which does not exist.")]
    [InlineData("[NAND1001](NAND1001.md)", "NAND1001, NAND1002", "No case of twice gets NAND1002.")]
    [InlineData("[NAND1001](NAND1001.md)", "Cannot show: weather", "The misuse twice has no diagnostic and no known reason")]
    [InlineData("[NAND1001](NAND1001.md)", "No rule", "A case of twice gets no diagnostic of its row, but [NAND1001]")]
    [InlineData("`twice`", "`thrice`", "The misuse twice has no row.")]
    [InlineData("`twice`", "`thrice`", "The misuse thrice has no member")]
    public void AnUntrueRow_IsAFault(string old, string changed, string fault) =>
        AssertHas(fault, Faults(Api, row: Row.Replace(old, changed, StringComparison.Ordinal)));

    [Theory]
    [InlineData("] }", "], Flow: [twice] }", "Tap.Flow claims a rule for twice, which no case shows.")]
    [InlineData(": twice", ": unchecked twice", "Tap.Open calls twice unchecked, but a case shows its rule there")]
    [InlineData("] }", "], Flow: [unchecked twice] }", "Tap.Flow calls twice unchecked, which no case tries.")]
    public void AnUntrueClaim_IsAFault(string old, string changed, string fault) =>
        AssertHas(fault, Faults(Api, members: Members.Replace(old, changed, StringComparison.Ordinal)));

    private static void AssertHas(string fault, string[] faults) =>
        Assert.Contains(faults, found => found.StartsWith(fault, StringComparison.Ordinal));

    private static string[] Faults(Subject[] api, string members = Members, string row = Row)
    {
        var list = new MisuseList(Misuse.Parse(row), Entry.Parse(members));
        var busy = Diagnostic.Create(new DiagnosticDescriptor("NAND1001", "", "", "", DiagnosticSeverity.Error, true), Location.None);
        return
        [
            .. list.CompareWith(api),
            .. list.CheckNames(ids: ["NAND1001", "NAND1002"], reasons: ["chip"]),
            .. list.CheckClaims([OpenTwice], [new Finding(OpenTwice, busy, ["Tap.Open"])]),
            .. list.CheckGaps([OpenTwice], _ => ["Tap.Open", "Tap.Flow"]),
        ];
    }

    private static Subject[] ApiOf(string library)
    {
        CSharpCompilation compilation = GeneratorRun.Compile(library);
        using var documentation = new MemoryStream();
        Assert.True(compilation.Emit(Stream.Null, xmlDocumentationStream: documentation).Success);
        documentation.Position = 0;
        return [.. PublicApi.Of(compilation.Assembly, XDocument.Load(documentation))];
    }
}
