using System.CommandLine;

namespace NandGen.Tool.Commands;

/// <summary>What decode and encode share: one file out, and the options that state a dump's format.</summary>
internal abstract class DumpCommand : ToolCommand
{
    private readonly Option<string> _chip;
    private readonly Option<string> _output;
    private readonly Option<bool> _force;
    private readonly EccOptions _ecc;
    private readonly SizeOptions _sizes;

    protected DumpCommand(string name, string description, string output)
        : base(name, description)
    {
        _chip = ChipOption(" It gives the sizes and the default ECC.");
        _output = Required(Value("--output", output, "The file to write. - is standard output.", "-o"));
        _force = ForceOption();
        AcceptDefinitions();
        _ecc = new EccOptions(this);
        _sizes = new SizeOptions(this);
        Spare = Flag("--oob", "In the data, each page is followed by a spare that holds its free bytes.");
    }

    protected Option<bool> Spare { get; }

    protected static void RequireSizes(DumpOptions options)
    {
        LayoutFamilyInfo? family = options.Ecc.Named?.Family;
        bool hasSizes = (options.PageBytes ?? family?.PageBytes) is not null && (options.SpareBytes ?? family?.SpareBytes) is not null;
        if (options.Part is null && !hasSizes)
        {
            throw new UsageException("Name the part with --chip, or give --page-bytes and --spare-bytes.");
        }
    }

    /// <summary>Raises at once the error that creating the output would, since opening a dump takes time and uses a pipe up.</summary>
    protected void RefuseExistingOutput(Call call)
    {
        if (!call.Get(_force) && File.Exists(call.Get(_output)))
        {
            CreateOutput(call, expectedBytes: 0).Dispose();
        }
    }

    protected OutputFile CreateOutput(Call call, long expectedBytes) => CreateFile(call, call.Get(_output)!, expectedBytes);

    protected OutputFile CreateFile(Call call, string path, long expectedBytes = 0) =>
        OutputFile.Create(call, path, call.Get(_force), expectedBytes);

    protected DumpOptions ReadOptions(Call call) => _sizes.Read(call) with
    {
        Part = call.Get(_chip) is { } name ? ChoosePart(call, name).Info : null,
        Ecc = _ecc.Read(call),
        DetectsLayout = _ecc.AsksToDetect(call),
    };
}
