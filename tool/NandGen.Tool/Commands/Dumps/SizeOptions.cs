using System.CommandLine;

namespace NandGen.Tool.Commands;

/// <summary>The options that give a dump's sizes.</summary>
internal sealed class SizeOptions(ToolCommand command)
{
    private readonly Option<string> _pageBytes = command.Value("--page-bytes", "N", "The data bytes in a page, if not the part's.");
    private readonly Option<string> _spareBytes =
        command.Value("--spare-bytes", "N", "The spare bytes that the dump has for a page, if not the part's.");
    private readonly Option<string> _pagesPerBlock = command.Value("--pages-per-block", "N", "The pages in a block, if not the part's.");

    public DumpOptions Read(Call call) => new()
    {
        PageBytes = call.Count(_pageBytes),
        SpareBytes = call.Count(_spareBytes),
        PagesPerBlock = call.Count(_pagesPerBlock),
    };
}
