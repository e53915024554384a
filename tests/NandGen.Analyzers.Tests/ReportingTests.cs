using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp;

namespace NandGen.Analyzers.Tests;

public sealed class ReportingTests
{
    private const string ErrorThenWarning =
        "flash.StartRead(page); flash.ReadData(buffer); flash.StartRead(page); if (a) flash.WaitReady(); flash.ReadData(buffer);";

    [Fact]
    public async Task AMessage_GivesTheFault_TheEarlierCall_TheRemedy_AndTheSection()
    {
        Diagnostic found = Assert.Single(await Verify.Body("flash.StartRead(page);\n{|E1001:flash.ReadData(buffer)|};"));

        Assert.Matches(
            @"^ReadData is wrong after StartRead \(line 7\): the chip is busy; call WaitReady first \[data-while-busy, .*§6-2\]$",
            found.Text());
        Assert.Equal(["flash.StartRead(page)"], found.AdditionalLocations.Select(SourceAt));
    }

    [Fact]
    public async Task ABreachInAHelper_NamesTheHelper_AndPointsIntoIt()
    {
        Diagnostic found = Assert.Single(await Verify.Body(
            "if (a) Start(flash); {|W1001:Read(flash)|};",
            "void Start(Flash chip) => chip.StartRead(default); void Read(Flash chip) => chip.ResumeRead();"));

        Assert.StartsWith(
            "ResumeRead, reached through Read, is wrong on some paths after Start (line 7)", found.Text(), StringComparison.Ordinal);
        Assert.Equal(["Start(flash)", "chip.ResumeRead()"], found.AdditionalLocations.Select(SourceAt));
    }

    [Theory]
    [InlineData("{|E2001:flash.StartRead(page, 2112)|};", "(column is 2112, not 0 to 2111)")]
    [InlineData("flash.BeginProgram(page, 2110); {|E2003:flash.WriteData(new byte[4])|};",
        "(the length of data is 4 from column 2110, which ends past 2112)")]
    [InlineData("flash.UnlockLower(new(9)); {|E2004:flash.UnlockUpper(new(8), false)|};", "(block 9, then block 8)")]
    public async Task AMessageAboutAValue_GivesTheValue(string statements, string detail) =>
        Assert.Contains(detail, Assert.Single(await Verify.Body(statements)).Text(), StringComparison.Ordinal);

    [Fact]
    public Task APragma_SilencesErrorsAndWarnings() => Verify.Body($$"""
        #pragma warning disable NAND1001
        {{ErrorThenWarning}}
        #pragma warning restore NAND1001
        flash.StartRead(page); {|E1001:flash.ReadData(buffer)|};
        """);

    [Theory]
    [InlineData(ReportDiagnostic.Suppress)]
    [InlineData(ReportDiagnostic.Warn, DiagnosticSeverity.Warning, DiagnosticSeverity.Warning)]
    [InlineData(ReportDiagnostic.Error, DiagnosticSeverity.Error, DiagnosticSeverity.Error)]
    public async Task AConfiguredSeverity_ReplacesEachFindingsOwn(ReportDiagnostic setting, params DiagnosticSeverity[] expected)
    {
        CSharpCompilation compilation = Compiler.Create(Verify.InClass(ErrorThenWarning));
        compilation = compilation.WithOptions(
            compilation.Options.WithSpecificDiagnosticOptions(
                ImmutableDictionary<string, ReportDiagnostic>.Empty.Add("NAND1001", setting)));

        Assert.Equal(expected, (await compilation.AnalyzeAsync()).Select(each => each.Severity));
    }

    [Fact]
    public Task WarningsAsErrors_LeaveASuggestionAlone() => Verify.Source(
        Verify.InClass("""
            flash.BeginErase(page.Block); flash.ConfirmErase(); await Task.Yield();
            if (a) flash.WaitReady();
            {|E1001:flash.ResumeRead()|};
            {|I1008:flash.StartRead(page)|};
            """),
        compilation => compilation.WithOptions(compilation.Options.WithGeneralDiagnosticOption(ReportDiagnostic.Error)));

    [Fact]
    public void TheAnalyzer_NeedsNoWorkspaces_AndNoNewerCompiler()
    {
        System.Reflection.AssemblyName[] references = typeof(ProtocolAnalyzer).Assembly.GetReferencedAssemblies();

        Assert.DoesNotContain(references, reference => reference.Name!.Contains("Workspaces", StringComparison.Ordinal));
        Assert.Equal(new Version(4, 8, 0, 0), references.Single(reference => reference.Name == "Microsoft.CodeAnalysis").Version);
    }

    private static string SourceAt(Location location) => location.SourceTree!.GetText().ToString(location.SourceSpan);
}
