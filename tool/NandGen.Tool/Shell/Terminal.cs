namespace NandGen.Tool.Shell;

/// <summary>
/// Reports as plain text, as tables and colour on a terminal, or as JSON. Warnings, progress and errors go to standard error.
/// </summary>
internal sealed class Terminal(Surroundings surroundings, bool isJson)
{
    private readonly List<string> _warnings = [];
    private bool _isOutTaken;
    private bool _hasReported;
    private RichOutput? _progress;

    public bool IsJson => isJson;

    public int WarningCount => _warnings.Count;

    /// <summary>Whether data may go to standard output even if that is a terminal.</summary>
    public bool TakesAnyOutput { get; set; }

    private TextWriter Out => _isOutTaken ? surroundings.Error : surroundings.Out;

    private bool IsRich => _isOutTaken ? surroundings.IsErrorTerminal : surroundings.IsOutTerminal;

    /// <summary>Replaces control characters, so that text from a file or a chip cannot drive the terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));

    /// <summary>Gives standard output over to data. Reports go to standard error from then on.</summary>
    public Stream TakeOutput()
    {
        if (surroundings.IsOutTerminal && !TakesAnyOutput)
        {
            throw new UsageException("Standard output is a terminal. Redirect it, or name a file.");
        }

        _isOutTaken = true;
        return surroundings.OpenOutput();
    }

    /// <summary>Gives a command's result, in whichever of the two forms was asked for.</summary>
    public void Report(Func<JsonObject[]> json, Action text)
    {
        _hasReported = true;
        if (isJson)
        {
            Out.WriteLine(Json.Join(json(), _warnings));
        }
        else
        {
            text();
        }
    }

    public void Line(string text = "") => Out.WriteLine(Printable(text));

    public void Lines(string text) => Array.ForEach(text.TrimEnd().Split('\n'), Line);

    /// <summary>Names beside their values. A fact without a value is left out.</summary>
    public void Facts(params IEnumerable<(string Name, string? Value)> facts) =>
        Table(headers: null, facts.Where(fact => !string.IsNullOrEmpty(fact.Value)).Select(fact => new[] { fact.Name, fact.Value! }));

    public void Table(string[]? headers, IEnumerable<string[]> rows)
    {
        string[][] cells = [.. rows.Select(row => Array.ConvertAll(row, Printable))];
        if (cells.Length == 0)
        {
            return;
        }

        if (IsRich)
        {
            new RichOutput(Out).Table(headers, cells);
            return;
        }

        cells = headers is null ? cells : [headers, .. cells];
        int[] widths = [.. cells[0].Select((_, column) => cells.Max(row => row[column].Length))];
        foreach (string[] row in cells)
        {
            Out.WriteLine(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
        }
    }

    /// <summary>A line whose letters have colours on a terminal.</summary>
    public void Line(string text, Func<char, ConsoleColor?> colourOf)
    {
        if (IsRich)
        {
            new RichOutput(Out).Line(text, colourOf);
        }
        else
        {
            Line(text);
        }
    }

    public void Warn(string message)
    {
        _warnings.Add(message);
        Note($"warning: {message}");
    }

    public void Warn(IEnumerable<string> messages)
    {
        foreach (string message in messages)
        {
            Warn(message);
        }
    }

    public void Fail(string message)
    {
        foreach (string line in $"error: {message}".ReplaceLineEndings("\n").Split('\n'))
        {
            Note(line);
        }

        if (isJson && !_hasReported)
        {
            Out.WriteLine(Json.Join([new JsonObject { ["error"] = message }], _warnings));
        }
    }

    /// <summary>Runs long work, which is handed a way to tell how many of how many bytes are done.</summary>
    public T WithProgress<T>(string title, Func<Action<long, long?>, T> work)
    {
        if (!surroundings.IsErrorTerminal)
        {
            return work((_, _) => { });
        }

        try
        {
            return (_progress = new RichOutput(surroundings.Error)).WithProgress(title, work);
        }
        finally
        {
            _progress = null;
        }
    }

    /// <summary>Returns only if the user agrees.</summary>
    public void Confirm(string plan)
    {
        Func<string?> keyboard = surroundings.Keyboard ?? throw new UsageException($"{plan} Pass --yes to go ahead. Nothing was changed.");
        surroundings.Error.Write($"{Printable(plan)} Go ahead? [y/N] ");
        string? answer = Task.Run(keyboard).WaitAsync(surroundings.Cancellation).GetAwaiter().GetResult();
        if (answer?.Trim().ToUpperInvariant() is not ("Y" or "YES"))
        {
            throw new UsageException("Not confirmed. Nothing was changed.");
        }
    }

    /// <summary>A remark on standard error, above any progress bar.</summary>
    public void Note(string line)
    {
        if (_progress is null)
        {
            surroundings.Error.WriteLine(Printable(line));
        }
        else
        {
            _progress.Line(Printable(line), _ => null);
        }
    }
}
