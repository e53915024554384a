using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Definitions;
using NandGen.Definitions.Boards;
using NandGen.Generator.Diagnostics;

namespace NandGen.Generator.Boards;

/// <summary>Gives each class that carries <c>[NandBoard]</c> a device for each partition of its board.</summary>
internal static class BoardPipeline
{
    public static void Register(IncrementalGeneratorInitializationContext context, IncrementalValueProvider<Catalogue> catalogue)
    {
        IncrementalValueProvider<ProjectBoards> boards = context.AdditionalTextsProvider
            .Where(static file => IsBoardFile(file.Path))
            .Select(static (file, cancellation) => BoardFile.Read(file.Path, file.GetText(cancellation)?.ToString()))
            .Combine(catalogue)
            .Select(static (pair, _) => ResolvedBoard.Of(pair.Left, pair.Right))
            .Collect()
            .Select(static (all, _) => new ProjectBoards([.. all]));

        IncrementalValuesProvider<BoardRequest> requests = context.SyntaxProvider.ForAttributeWithMetadataName(
            "NandGen.NandBoardAttribute", static (node, _) => node is TypeDeclarationSyntax, BoardRequest.Read);

        // Positions stay behind here, so that moving a class or a key regenerates nothing.
        IncrementalValuesProvider<BoardEmitter> emitters = requests.Combine(boards)
            .Select(static (pair, _) => pair.Right.For(pair.Left) is { } board ? new BoardEmitter(board, pair.Left.Class!) : null)
            .Where(static emitter => emitter is not null)
            .Select(static (emitter, _) => emitter!)
            .WithTrackingName("Boards");
        context.RegisterSourceOutput(emitters, static (output, emitter) => output.AddSource(emitter.HintName, emitter.Emit()));

        IncrementalValuesProvider<Finding> findings = boards.Combine(requests.Collect())
            .SelectMany(static (pair, _) => pair.Left.Check(pair.Right));
        context.RegisterSourceOutput(
            findings.Combine(context.CompilationProvider),
            static (output, pair) => output.ReportDiagnostic(pair.Left.ToDiagnostic(pair.Right)));
    }

    private static bool IsBoardFile(string path) =>
        path.EndsWith(BoardFile.Extension, StringComparison.OrdinalIgnoreCase)
        || path.EndsWith(".board.yml", StringComparison.OrdinalIgnoreCase);
}
