using System.CommandLine;
using NandGen.Boards;

namespace NandGen.Tool.Commands;

/// <summary>What contents and extract share: a dump or its data, and the map to read it by.</summary>
internal abstract class BoardCommand : ToolCommand
{
    private readonly Argument<string[]> _paths;
    private readonly PartitionOptions _partitions;
    private readonly Option<string> _chip;
    private readonly EccOptions _ecc;
    private readonly SizeOptions _sizes;
    private readonly DumpInput _input;
    private readonly Option<string> _table;

    protected BoardCommand(string name, string description)
        : base(name, description)
    {
        _paths = Operand<string[]>("FILE", "A raw dump, several of one chip, or a dump's data.", ArgumentArity.OneOrMore);
        _partitions = new PartitionOptions(this, LoadLibrary);
        _chip = ChipOption(" It gives the sizes and the default ECC.");
        AcceptDefinitions();
        _ecc = new EccOptions(this);
        _sizes = new SizeOptions(this);
        _input = new DumpInput(this);
        _table = BadBlockOptions.Table(this);
    }

    public override int Run(Call call)
    {
        string[] paths = call.Get(_paths);
        if (paths.FirstOrDefault(path => path.StartsWith("--", StringComparison.Ordinal)) is { } option)
        {
            throw new UsageException($"There is no option {option}. See 'nandgen {Name} --help'.");
        }

        ChipInfo? part = call.Get(_chip) is { } name ? ChoosePart(call, name).Info : null;
        DumpOptions known = _sizes.Read(call) with
        {
            Part = part,
            Ecc = _ecc.Read(call),
            DetectsLayout = _ecc.AsksToDetect(call),
            MayBeData = true,
            BadBlocks = call.Table(_table, () => part ?? throw new UsageException($"{_table.Name} needs --chip, whose table it is.")),
        };
        var options = new ContentsOptions { Partitions = _partitions.Source(call), Partition = _partitions.Name(call) };
        return _input.With(call, paths, known, dump =>
        {
            _input.AwaitTrueEnd(call);
            DumpContents contents = Examine(call, dump, options);

            // Those of the dump itself were printed when it was opened.
            IEnumerable<string> remarks =
                contents.Warnings.Concat(contents.Doubts).Except(dump.Warnings.Select(warning => warning.Message));
            call.Terminal.Warn(remarks.SelectMany(remark => remark.Split('\n')));
            Report(call, dump, contents);
            return contents.IsTrusted ? ExitCode.Done : ExitCode.Problem;
        });
    }

    protected abstract DumpContents Examine(Call call, RawDump dump, ContentsOptions options);

    protected virtual void Report(Call call, RawDump dump, DumpContents contents) => ContentsReport.Print(call.Terminal, contents);
}
