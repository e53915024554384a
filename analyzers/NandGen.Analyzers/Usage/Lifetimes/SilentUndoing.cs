using System.Text.RegularExpressions;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Usage;

/// <summary>A return undoes a write, but gives the caller the same result as one that has committed it.</summary>
internal sealed class SilentUndoing(Walk walk)
{
    /// <summary>How many ways out of a function are compared with each other.</summary>
    private const int MostExits = 50;

    /// <summary>The words of a condition that asks for a run which changes nothing.</summary>
    private static readonly Regex Trial = new("dry|preview|whatif|simul|valid|test|commit|apply|cancel|changed", RegexOptions.IgnoreCase);

    public void Check(Jump[] exits)
    {
        foreach (Jump exit in exits.Length is > 1 and <= MostExits ? exits : [])
        {
            Check(exit, exits);
        }
    }

    private void Check(Jump exit, Jump[] exits)
    {
        if (exit.From.Code is not IReturnOperation { ReturnedValue: { } result } way
            || Array.Find(exits, other => other != exit && GivesTheSame(other, result)) is not { } twin)
        {
            return;
        }

        Marking? commit = Array.Find(twin.State.Marks, each => each.Mark == Mark.Committed && !each.Of.HasEscaped);
        Expr? write = commit?.Of.Writes.Find(each => each.Frame is null && each.Code.LeadsTo(way) && !way.Function().MaySkip(each.Code));
        IOperation? test = way.Around().OfType<IConditionalOperation>().FirstOrDefault()?.Condition;
        if (write is not null && test is not null && !Trial.IsMatch(test.Syntax.ToString()) && !IsSettledBefore(way, commit!.Of))
        {
            string message = $"This return is wrong: it undoes {write.Code.Symbol()!.Name} ({Findings.Line(write, exit.From)}), and gives "
                + $"the same result as after the commit ({Findings.Line(twin.From, exit.From)}); call Commit first [never-committed]";
            SourceEdit? fix = Edits.Before("Commit first", way.Syntax, $"{commit.Of.Name}.Commit();");
            walk.Report(new Misuse(UsageDescriptors.NeverCommitted, exit.From, message) { Cause = write, Fix = fix });
        }
    }

    private static bool GivesTheSame(Jump exit, IOperation result) =>
        exit.From.Code is IReturnOperation { ReturnedValue: { } own } && own.Syntax.IsEquivalentTo(result.Syntax, topLevel: false);

    /// <summary>Whether a transaction is named on the way to a return for anything but a write or a read.</summary>
    private bool IsSettledBefore(IOperation way, Tracked transaction) => transaction.Made?.Code.Local() is not { } local
        || walk.Context.Source.UsesOf(local).Any(use => use.LeadsTo(way) && !walk.Context.Facts.Of(use.Parent?.Symbol()).Has(Word.Fails));
}
