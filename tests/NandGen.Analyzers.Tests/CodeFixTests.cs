using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using NandGen.CodeFixes;

namespace NandGen.Analyzers.Tests;

public sealed class CodeFixTests
{
    private const string Start = "    flash.StartRead(page);\n";

    [Theory]
    [InlineData("    flash.ReadData(buffer); // all of it", "    flash.WaitReady();\n    flash.ReadData(buffer); // all of it")]
    [InlineData(
        "    // Later.\n\n    // The data.\n    flash.ReadData(buffer);",
        "    // Later.\n\n    flash.WaitReady();\n    // The data.\n    flash.ReadData(buffer);")]
    [InlineData(
        "#if !NEVER\n    flash.ReadData(buffer);\n#endif",
        "#if !NEVER\n    flash.WaitReady();\n    flash.ReadData(buffer);\n#endif")]
    [InlineData(
        "    if (a)\n        flash.ReadData(buffer); // then\n    else return;",
        "    if (a)\n    {\n        flash.WaitReady();\n        flash.ReadData(buffer); // then\n    }\n    else return;")]
    [InlineData("    if (a) flash.ReadData(buffer);", "    if (a) { flash.WaitReady(); flash.ReadData(buffer); }")]
    [InlineData(
        "    switch (n) { case 1: flash.ReadData(buffer); break; }",
        "    switch (n) { case 1: flash.WaitReady(); flash.ReadData(buffer); break; }")]
    [InlineData("    await Task.Yield(); flash?.ReadData(buffer);", "    await Task.Yield(); flash?.WaitReady(); flash?.ReadData(buffer);")]
    [InlineData("    if (a) flash.WaitReady();\n    flash.ReadData(buffer);",
        "    if (a) flash.WaitReady();\n    flash.WaitReady();\n    flash.ReadData(buffer);")]
    [InlineData(
        "    while (!flash.ReadStatus().IsReady) { }\n    flash.ReadData(buffer);",
        "    while (!flash.ReadStatus().IsReady) { }\n    flash.ResumeRead();\n    flash.ReadData(buffer);")]
    public async Task TheStep_IsInserted_AndNothingElseChanges(string before, string after)
    {
        await AssertFixed(Verify.InClass(Start + before), Verify.InClass(Start + after));
        await AssertFixed(
            Verify.InClass(Start + before).ReplaceLineEndings("\r\n"), Verify.InClass(Start + after).ReplaceLineEndings("\r\n"));
    }

    [Theory]
    [InlineData("var chip = new Flash(bus); chip.ReadPage(page, buffer);",
        "var chip = new Flash(bus); chip.Initialize(); chip.ReadPage(page, buffer);")]
    [InlineData(
        "var chip = new Flash(bus); chip.Initialize(); chip.EraseBlock(new(5));",
        "var chip = new Flash(bus); chip.Initialize(); chip.UnlockAll(); chip.EraseBlock(new(5));")]
    [InlineData("flash.TryReadPage(page, buffer, out _, buffer);", "flash.ReadPage(page, buffer, buffer);")]
    [InlineData("flash?.TryReadPage(page, buffer, out var unused);", "flash?.ReadPage(page, buffer);")]
    [InlineData(
        "for (int i = 0; i <= Flash.Blocks; i++) flash.EraseBlock(new(i));",
            "for (int i = 0; i < Flash.Blocks; i++) flash.EraseBlock(new(i));")]
    [InlineData(
        "int block = n, lastPage = m; flash.ReadPage(new(lastPage, block), buffer);",
        "int block = n, lastPage = m; flash.ReadPage(new(block, lastPage), buffer);")]
    [InlineData(
        "var raw = System.Buffers.ArrayPool<byte>.Shared.Rent(Flash.RawPageBytes); flash.ReadPageRaw(page, raw);",
        "var raw = System.Buffers.ArrayPool<byte>.Shared.Rent(Flash.RawPageBytes); flash.ReadPageRaw(page, raw.AsSpan(0, "
            + "Flash.RawPageBytes));")]
    public async Task AMistakeWithAnOperation_IsMended(string before, string after)
    {
        await AssertFixed(Verify.InClass(before, part: Verify.Spi), Verify.InClass(after, part: Verify.Spi));
        await AssertFixed(Verify.InClass(before, part: Verify.Spi), Verify.InClass(after, part: Verify.Spi), fixesAll: true);
    }

    [Fact]
    public Task FixAll_MendsEveryKindAtOnce() => AssertFixed(
        Verify.InClass(
            "flash.Initialize(); flash.StartErase(page.Block); flash.StartRead(page); flash.ReadFromCache(0, buffer);", part: Verify.Spi),
        Verify.InClass(
            "flash.Initialize(); flash.WriteEnable(); flash.StartErase(page.Block); flash.WaitReady(); flash.StartRead(page); "
                + "flash.WaitReady(); flash.ReadFromCache(0, buffer);",
            part: Verify.Spi),
        fixesAll: true);

    [Theory]
    [InlineData("flash.Initialize(); flash.ConfirmProgram();", "")]
    [InlineData("flash.BeginErase(page.Block); flash.ConfirmErase(); flash.ReadData(buffer);", "")]
    [InlineData("flash.StartRead(page); Read(flash);", "static void Read(Flash chip) => chip.ReadData(new byte[4]);")]
    [InlineData("flash.StartRead(page); if (a && flash.IsBadBlock(page.Block)) return;", "")]
    [InlineData("flash.ReadData(Start(flash));", "static byte[] Start(Flash chip) { chip.StartRead(default); return []; }")]
    [InlineData("for (int i = 0; i < 4096; i++) flash.EraseBlock(new(i));", "")]
    [InlineData("flash.ProgramPage(page, buffer); flash.ProgramPage(page, buffer);", "")]
    public async Task NoFix_IsOffered_WhereTheRemedyIsNotCertain(string statements, string members)
    {
        using var workspace = new AdhocWorkspace();
        Document document = Open(workspace, Verify.InClass(statements, members));

        Assert.Empty(await ActionsFor(document, Assert.Single(await DiagnosticsOf(document))));
    }

    private static async Task AssertFixed(string before, string after, bool fixesAll = false)
    {
        using var workspace = new AdhocWorkspace();
        Document document = Open(workspace, before);
        Diagnostic[] diagnostics = await DiagnosticsOf(document);
        CodeAction action = Assert.Single(await ActionsFor(document, diagnostics[0]));
        if (fixesAll)
        {
            CodeFixProvider fix = ProviderFor(diagnostics[0]);
            var context = new FixAllContext(
                document, fix, FixAllScope.Solution, action.EquivalenceKey, fix.FixableDiagnosticIds, new Found(diagnostics),
                CancellationToken.None);
            action = (await fix.GetFixAllProvider()!.GetFixAsync(context))!;
        }

        ImmutableArray<CodeActionOperation> operations = await action.GetOperationsAsync(CancellationToken.None);
        Document mended = operations.OfType<ApplyChangesOperation>().Single().ChangedSolution.GetDocument(document.Id)!;
        Assert.Equal(after, (await mended.GetTextAsync()).ToString());
        Assert.Empty(await DiagnosticsOf(mended));
    }

    private static Document Open(AdhocWorkspace workspace, string source) =>
        workspace.AddProject("User", LanguageNames.CSharp)
            .WithCompilationOptions(new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary))
            .WithMetadataReferences(Compiler.References)
            .AddDocument("Usings.cs", Compiler.Usings).Project
            .AddDocument("User.cs", source);

    private static async Task<Diagnostic[]> DiagnosticsOf(Document document) =>
        [.. (await (await document.Project.GetCompilationAsync())!.AnalyzeAsync()).Where(each => each.Severity > DiagnosticSeverity.Info)];

    private static CodeFixProvider ProviderFor(Diagnostic diagnostic)
    {
        CodeFixProvider fix = diagnostic.Properties.ContainsKey(Reporting.Messages.FixProperty) ? new InsertStepFix() : new EditFix();
        Assert.Contains(diagnostic.Id, fix.FixableDiagnosticIds);
        return fix;
    }

    private static async Task<List<CodeAction>> ActionsFor(Document document, Diagnostic diagnostic)
    {
        var actions = new List<CodeAction>();
        await ProviderFor(diagnostic).RegisterCodeFixesAsync(
            new CodeFixContext(document, diagnostic, (action, _) => actions.Add(action), CancellationToken.None));
        return actions;
    }

    private sealed class Found(IEnumerable<Diagnostic> diagnostics) : FixAllContext.DiagnosticProvider
    {
        public override Task<IEnumerable<Diagnostic>> GetAllDiagnosticsAsync(Project project, CancellationToken cancellationToken) =>
            Task.FromResult(diagnostics);

        public override Task<IEnumerable<Diagnostic>> GetDocumentDiagnosticsAsync(Document document, CancellationToken cancellationToken) =>
            Task.FromResult(diagnostics.Where(each => each.Location.SourceTree!.FilePath == document.Name));

        public override Task<IEnumerable<Diagnostic>> GetProjectDiagnosticsAsync(Project project, CancellationToken cancellationToken) =>
            Task.FromResult(Enumerable.Empty<Diagnostic>());
    }
}
