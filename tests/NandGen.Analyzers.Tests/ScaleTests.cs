using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Flow;
using NandGen.Analyzers.Protocol;

namespace NandGen.Analyzers.Tests;

public sealed class ScaleTests
{
    private const string Wrong = "flash.StartRead(page); {|E1001:flash.ReadData(buffer)|};";

    [Fact]
    public async Task AMethodThatTouchesNoDriver_GetsNoGraph()
    {
        var analyzer = new ProtocolAnalyzer();

        await Compiler.Create("""
            class User(MX30UF2G18AB flash)
            {
                int Sum(int[] numbers) { int sum = 0; foreach (int number in numbers) { sum += Twice(number); } return sum; }
                int Twice(int number) => number * 2;
                Func<int> Later() => () => Twice(1);
                void Wait() => flash.WaitReady();
                void WaitThroughHelper() => Wait();
            }
            """).AnalyzeAsync(analyzer);

        Assert.Equal(2, analyzer.GraphsBuilt);
    }

    [Fact]
    public Task ManyIndependentConditions_DoNotMultiplyThePaths() => Verify.Body(
        Repeat(60, i => $"bool c{i} = buffer[{i}] > 0; if (c{i}) flash.ReadStatus(); else other.ReadStatus();\n")
        + Repeat(60, i => $"if (c{i}) flash.WaitReady();\n") + Wrong);

    [Fact]
    public Task HelpersThatEachCallTheNextManyTimes_AreSummarisedOnce() => Verify.Body(
        "H0(flash); {|E1001:flash.ReadData(buffer)|};",
        Repeat(10, i => $"void H{i}(Flash chip) {{ {Repeat(8, _ => $"chip.WaitReady(); H{i + 1}(chip); ")} }}\n")
        + "void H10(Flash chip) => chip.StartRead(default);");

    [Fact]
    public Task AChainOfHelpersThatIsTooLong_IsNotFollowed() => Verify.Body(
        "flash.StartRead(page); H0(flash); flash.ReadData(buffer);",
        Repeat(300, i => $"void H{i}(Flash chip) => H{i + 1}(chip);\n") + "void H300(Flash chip) => chip.WaitReady();");

    [Fact]
    public Task NestedLoopsAndFinallies_End() => Verify.Body(
        Repeat(8, i => $"for (int i{i} = 0; i{i} < n; i{i}++) try {{ ") + Wrong + Repeat(8, _ => " } finally { flash.WaitReady(); }"));

    [Fact]
    public async Task AVeryLongExpression_DoesNotOverflowTheStack()
    {
        Diagnostic[] found = await Compiler.Create(Verify.InClass($"flash.StartRead(page, n{Repeat(5000, _ => " + n")});")).AnalyzeAsync();

        // Whether it fits depends on the size of the thread's stack.
        Assert.All(found, each => Assert.Contains("nested too deeply", each.Text(), StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(100)]
    [InlineData(400)]
    public Task ALongMethod_IsAnalysedToItsEnd(int paragraphs) => Verify.Body(
        "flash.Initialize();\n"
        + Repeat(paragraphs, i => $$"""
            bool b{{i}} = buffer[{{i}}] > 0; int n{{i}} = 0;
            if (b{{i}}) { flash.StartRead(new({{i}}, 0)); n{{i}}++; }
            if (b{{i}}) { flash.WaitReady(); flash.ReadData(buffer); }
            else if (m == {{i}}) { try { flash.EraseBlock(new({{i}})); } catch (NandException) { flash.Initialize(); } }
            for (int j = 0; j < n{{i}}; j++) flash.ReadPage(new(1, j), buffer);

            """)
        + $"flash.Initialize(); {Wrong}");

    [Fact]
    public async Task AMethodThatIsGivenUpOn_GetsASuggestionThatSaysWhy_AndItsNeighboursAreStillChecked()
    {
        string chips = Repeat(9, i => $"Flash c{i}, ");
        string polls = Repeat(9, i => $"c{i}.ReadStatus(), ");

        Diagnostic[] found = await Verify.Body(
            Wrong, $$"""object {|I3001:Poll|}({{chips}}int x) => new object[] { {{polls}} };""");

        Assert.StartsWith(
            "Poll is not analysed, because one of its statements can go too many ways", found[1].Text(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task HalfTypedCode_DoesNotCrashIt()
    {
        string statements = """
            var p = new Flash.PageAddress(page: 1, block: 2);
            try { flash.StartRead(p, 4); foreach (var x in buffer[..2]) { Read(flash, out n); } }
            catch (IOException) when (flash.ReadStatus() is { IsReady: true } s)
            { (a, b) = (s.Failed, a); await Task.Run(() => flash.ReadData([1])); }
            """;
        IEnumerable<string> methods = Enumerable.Range(0, statements.Length / 3).Select(length =>
            Verify.InClass(statements[..(length * 3)], "void Read(Flash chip, out int x) { chip.ReadData(); x = 1; }")
                .Replace("class User", $"class User{length}", StringComparison.Ordinal));

        Diagnostic[] found = await Compiler.Create([.. methods]).AnalyzeAsync(allowsErrors: true);

        Assert.DoesNotContain(found, each => each.Severity == DiagnosticSeverity.Error);
    }

    [Fact]
    public Task TheScreen_NeitherHidesAFindingNorInventsOne() => Verify.Source("""
        static class Board { public static MX30UF2G18AB Flash; }
        static class Steps
        {
            public static void Start() => Board.Flash.StartRead(default);
            public static void Wait() => Board.Flash.WaitReady();
        }
        public interface ILog { void Info(); }
        class User(MX30UF2G18AB flash, ILog log)
        {
            void Own(IParallelNandBus bus) => {|E1001:Read(new MX30UF2G18AB(bus))|};
            void Read(MX30UF2G18AB chip) { chip.StartRead(default); log.Info(); chip.ReadData(new byte[4]); }
            void Early(byte[] data) { Steps.Start(); {|E1001:Board.Flash.ReadData(data)|}; }
            void InTime(byte[] data) { flash.StartRead(default); Steps.Wait(); flash.ReadData(data); }
        }
        """);

    [Fact]
    public void Cancellation_StopsIt_AndLeavesNothingHalfDone()
    {
        Compilation compilation = Compiler.Create(Verify.InClass(Verify.Unmark(Wrong)));
        var types = new DriverTypes(compilation, compilation.GetTypeByMetadataName("NandGen.INandChip")!.ContainingAssembly);
        var index = new CodeIndex(compilation, types, () => { });
        var summaries = new Summaries(index);
        SyntaxNode method = compilation.SyntaxTrees.Last().GetRoot().DescendantNodes().OfType<MethodDeclarationSyntax>().Single();
        Routine routine = index.BodyOf(index.OperationOf(method, CancellationToken.None)!).Main;
        routine.Body.BuildGraphs(CancellationToken.None);

        Assert.Throws<OperationCanceledException>(() => summaries.Alone(routine, new CancellationToken(canceled: true)));
        Assert.Single(summaries.Alone(routine, CancellationToken.None).Findings);
    }

    private static string Repeat(int count, Func<int, string> text) => string.Concat(Enumerable.Range(0, count).Select(text));
}
