using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using NandGen.CodeFixes;

namespace NandGen.Analyzers.Tests.Usage;

/// <summary>In each case, <c>«old→new»</c> is what the fix changes.</summary>
public sealed partial class FixTests
{
    [Theory]
    [InlineData("using var tx = volume.BeginTransaction();\n  volume.Write(0, data); // Saved\n«→  tx.Commit();\n»")]
    [InlineData("using (var tx = volume.BeginTransaction()) { volume.Write(0, data); «→tx.Commit(); »return; }")]
    [InlineData("«→using »var tx = volume.BeginTransaction(); volume.Write(0, data); tx.Commit();")]
    [InlineData("«→using »var own = NandVolume.Mount(chip); own.Write(0, data);")]
    [InlineData("""
        using var tx = volume.BeginTransaction(); using var text = new StreamWriter(volume.OpenStream()); text.Write(1);
        «→text.Flush();
        »tx.Commit();
        """)]
    [InlineData("using var tx = volume.BeginIsolatedTransaction(); «volume→tx».Write(0, data); tx.Commit();")]
    [InlineData("try { NandStore.Open(device); } catch («Exception→NandVolumeNotFoundException») { NandStore.Format(device); }")]
    [InlineData("""
        try { chip.EraseBlock(n); }
        catch (NandException e) «→when (e is NandProgramException or NandEraseException) »{ chip.MarkBadBlock(n); }
        """)]
    [InlineData("await log.AppendAsync(data); «→await log.FlushAsync(); »logger.LogDebug(\"Stored\");")]
    [InlineData("«→await »log.FlushAsync();")]
    [InlineData("for (long i = 0; i «<=→<» volume.SectorCount; i++) { volume.Read(i, data); }")]
    [InlineData("if («device is IRawPages raw→device.Find<IRawPages>() is { } raw») { }")]
    [InlineData("_ = «device as IRawPages→device.Find<IRawPages>()»;")]
    [InlineData("stream.CopyTo(Stream.Null); «→stream.Position = 0; »range.Write(stream);")]
    public async Task AFix_MakesItsEdit_AndLeavesNoWarning(string change)
    {
        using var workspace = new AdhocWorkspace();
        Document document = Open(workspace, Change().Replace(change, "$1"));

        CodeAction action = Assert.Single(await ActionsFor(document));

        Solution mended = (await action.GetOperationsAsync(default)).OfType<ApplyChangesOperation>().Single().ChangedSolution;
        string text = (await mended.GetDocument(document.Id)!.GetTextAsync()).ToString();
        Assert.Equal(Service.InNamespace(Change().Replace(change, "$2")), text);
        Assert.Empty(await AnalyzeAsync(text));
    }

    [Theory]
    [InlineData("void Save() { log.FlushAsync(); }")]
    [InlineData("lock (data) { log.FlushAsync(); }")]
    [InlineData("_ = (IRawPages)device;")]
    public async Task WhereTheEditWouldNotBeRight_NoneIsOffered(string statements)
    {
        using var workspace = new AdhocWorkspace();

        Assert.Empty(await ActionsFor(Open(workspace, statements)));
    }

    private static Document Open(AdhocWorkspace workspace, string statements) =>
        workspace.AddProject("User", LanguageNames.CSharp).AddDocument("User.cs", Service.InNamespace(statements));

    private static Task<Diagnostic[]> AnalyzeAsync(string source) =>
        Service.WithLibraries(Compiler.Create(source)).AnalyzeAsync(new UsageAnalyzer());

    private static async Task<List<CodeAction>> ActionsFor(Document document)
    {
        Diagnostic diagnostic = Assert.Single(await AnalyzeAsync((await document.GetTextAsync()).ToString()));
        var fix = new EditFix();
        List<CodeAction> actions = [];
        Assert.Contains(diagnostic.Id, fix.FixableDiagnosticIds);
        await fix.RegisterCodeFixesAsync(new CodeFixContext(document, diagnostic, (action, _) => actions.Add(action), default));
        return actions;
    }

    [GeneratedRegex("«([^→]*)→([^»]*)»")]
    private static partial Regex Change();
}
