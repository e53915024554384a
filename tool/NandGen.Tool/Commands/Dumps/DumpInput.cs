using System.CommandLine;

namespace NandGen.Tool.Commands;

/// <summary>Opens the dump that a command reads, with the options that give the form of its file.</summary>
internal sealed class DumpInput(ToolCommand command)
{
    private readonly Option<string> _skip = command.Value("--input-skip", "SIZE", "The bytes of a header before the first page.");
    private readonly Option<string> _size = command.Value("--input-size", "SIZE", "The bytes of raw pages, if a trailer follows them.");
    private readonly Option<string> _swap = command.Value("--swap-words", "2|4", "The reader reversed the bytes of words of this size.");
    private readonly Option<string> _swapData = SwapDataOption(command);
    private readonly Option<bool> _invert = command.Flag("--invert", "The reader inverted every bit.");
    private readonly Option<string> _spareFile = command.Value("--spare-file", "FILE", "The pages' spare bytes, if they were saved apart.");
    private Stream? _pipe;

    public static Option<string> SwapDataOption(ToolCommand command) =>
        command.Value("--swap-data-words", "2|4", "The board reverses the bytes of its data's words of this size, before ECC.");

    /// <summary>Prints a warning of the library's, with the options that answer it.</summary>
    public static void Warn(Call call, DumpWarning warning) => call.Terminal.Warn(warning.Message + AdviceOn(warning));

    /// <summary>Opens the dump, prints its warnings, and does a job with it.</summary>
    public T With<T>(Call call, IReadOnlyList<string> paths, DumpOptions options, Func<RawDump, T> job)
    {
        List<DumpFile> files = [];
        try
        {
            foreach (string path in paths)
            {
                files.Add(new DumpFile(path, InputFile.Open(call, path)));
            }

            _pipe = files.Select(file => file.Stream).FirstOrDefault(stream => !stream.CanSeek);
            using RawDump dump = Open(call, files, options with { Form = IsFormGiven(call) ? ReadForm(call) : null });
            foreach (DumpWarning warning in dump.Warnings)
            {
                Warn(call, warning);
            }

            return job(dump);
        }
        catch
        {
            files.ForEach(file => file.Stream.Dispose());
            AwaitTrueEnd(call);
            throw;
        }
    }

    /// <summary>Throws if it was Ctrl+C that ended a pipe. Call it before an output takes its name.</summary>
    public void AwaitTrueEnd(Call call)
    {
        if (_pipe is not null)
        {
            InputFile.RequireTrueEnd(_pipe, call.Cancellation);
        }
    }

    private static string AdviceOn(DumpWarning warning) => warning switch
    {
        { Suggestion: { Name: null, HostEcc: { } ecc } } => $" One of them decodes with: {EccOptions.Spell(ecc)}",
        { Suggestion.Name: { } name } => $" They decode as {name}, which --layout auto finds.",
        { Kind: DumpWarningKind.WrongLayout } => " Check the part and the ECC options, or let --layout auto find the board's layout.",
        { Kind: DumpWarningKind.OnDieEcc } => " If the board uses a code of its own, give it with --layout or --ecc.",
        { Kind: DumpWarningKind.MostBlocksBad } => " Let --layout auto find the layout, unless it did.",
        _ => "",
    };

    private RawDump Open(Call call, List<DumpFile> files, DumpOptions options)
    {
        if (call.Get(_spareFile) is { } spare)
        {
            files[0] = files.Count == 1
                ? files[0] with { Spare = new DumpFile(spare, InputFile.Open(call, spare)) }
                : throw new UsageException($"{_spareFile.Name} goes with one dump, not {files.Count}.");
        }

        try
        {
            return RawDump.Open(files, options, call.Cancellation);
        }
        catch (LayoutNotFoundException failure) when (failure.Detection is { SpareBytes: > 0 } found)
        {
            throw new ProblemException($"{failure.Message} To drop the spare bytes, pass --ecc none --page-bytes {found.PageBytes} "
                + $"--spare-bytes {found.SpareBytes} to decode.");
        }
    }

    // Once any of these is given, no other difference is looked for.
    private bool IsFormGiven(Call call) => new Option[] { _skip, _size, _swap, _swapData, _invert }.Any(call.Has);

    private DumpForm ReadForm(Call call) => new()
    {
        HeaderBytes = call.Size(_skip) ?? 0,
        Length = call.Size(_size),
        SwappedWordBytes = call.Count(_swap) ?? 0,
        SwappedDataWordBytes = call.Count(_swapData) ?? 0,
        IsInverted = call.Get(_invert),
    };
}

/// <summary>The form of a dump's file, in a report.</summary>
internal sealed record FormJson(long InputSkip, long? InputSize, int SwapWords, int SwapDataWords, bool Invert)
{
    public static FormJson Of(DumpForm form) =>
        new(form.HeaderBytes, form.Length, form.SwappedWordBytes, form.SwappedDataWordBytes, form.IsInverted);
}
