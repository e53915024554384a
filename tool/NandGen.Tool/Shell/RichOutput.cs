using Spectre.Console;

namespace NandGen.Tool.Shell;

/// <summary>Tables, colour and progress bars on a terminal. It is given text, and never reads any of it as markup.</summary>
internal sealed class RichOutput(TextWriter writer)
{
    private readonly IAnsiConsole _console = AnsiConsole.Create(new AnsiConsoleSettings
    {
        Out = new AnsiConsoleOutput(writer),
        Interactive = InteractionSupport.Yes,
    });

    public void Table(string[]? headers, string[][] rows)
    {
        var bold = new Style(decoration: Decoration.Bold);
        var table = new Table { Border = headers is null ? TableBorder.None : TableBorder.Rounded, ShowHeaders = headers is not null };
        foreach (string header in headers ?? rows[0])
        {
            table.AddColumn(new TableColumn(new Text(header, bold)));
        }

        foreach (string[] row in rows)
        {
            table.AddRow(row.Select((cell, column) => new Text(cell, column == 0 ? bold : Style.Plain)));
        }

        _console.Write(table);
    }

    public void Line(string text, Func<char, ConsoleColor?> colourOf)
    {
        var line = new Paragraph();
        for (int start = 0, end; start < text.Length; start = end)
        {
            ConsoleColor? colour = colourOf(text[start]);
            end = start + text.Skip(start).TakeWhile(letter => colourOf(letter) == colour).Count();
            line.Append(text[start..end], colour is null ? Style.Plain : new Style(Color.FromConsoleColor(colour.Value)));
        }

        _console.Write(new Rows(line));
    }

    public T WithProgress<T>(string title, Func<Action<long, long?>, T> work) => _console.Progress()
        .AutoClear(true)
        .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new DownloadedColumn(), new TransferSpeedColumn(),
            new RemainingTimeColumn())
        .Start(context =>
        {
            ProgressTask task = context.AddTask(Markup.Escape(title)).IsIndeterminate();
            return work((done, total) =>
            {
                task.IsIndeterminate = total is null;
                task.MaxValue = Math.Max(1, total ?? (done + 1));
                task.Value = done;
            });
        });
}
