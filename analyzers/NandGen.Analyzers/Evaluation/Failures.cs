using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Rules;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

/// <summary>The worlds in which a block inside a <c>try</c> can throw without a <c>throw</c> statement.</summary>
/// <param name="types">Knows the runtime's exceptions.</param>
/// <param name="isExpected">Whether a handler around the block is meant for one of those.</param>
/// <param name="expectsOnlyChips">Whether no handler is meant for anything else, so that other calls need not be told apart.</param>
internal sealed class Failures(DriverTypes types, Func<ITypeSymbol, bool> isExpected, bool expectsOnlyChips)
{
    /// <summary>Where a wait times out, leaving the chip as it was.</summary>
    public WorldSet Timeouts { get; } = new();

    /// <summary>Where a call to something other than a driver throws, by what is called.</summary>
    public Dictionary<IMethodSymbol, WorldSet>? Calls { get; private set; }

    /// <summary>Where a whole operation fails in a way that a handler expects, with the exception.</summary>
    public List<(ITypeSymbol Exception, World World)> Troubles { get; } = [];

    /// <summary>Where anything else does. After a step that throws, the chip's state is unknown.</summary>
    public WorldSet Others { get; } = new();

    /// <summary>
    /// Whether <see cref="Others"/> gets every world. Those paths are doubtful, so a call is wrong on them only if it is wrong on all,
    /// and a screen needs just the one on which the <c>try</c> fails at once.
    /// </summary>
    public bool NotesAll { get; init; }

    public void NoteOther(World world)
    {
        if (NotesAll)
        {
            Others.Add(world);
        }
    }

    public void NoteCall(IMethodSymbol method, World world)
    {
        if (expectsOnlyChips)
        {
            NoteOther(world);
            return;
        }

        Calls ??= new(SymbolEqualityComparer.Default);
        (Calls.TryGetValue(method, out WorldSet? worlds) ? worlds : Calls[method] = new WorldSet()).Add(world);
    }

    public void NoteStep(World before, Place place, Member step)
    {
        NoteOther(NotesAll ? before.WithChip(place, null) : before);
        if (step.IsWait)
        {
            Timeouts.Add(before);
        }
    }

    public void NoteDeed(World after, in FlowCall call, Chip chip)
    {
        Deed deed = call.Deed!;
        if (deed.Operation.ProgramsArray && deed.Leaves is not null && IsExpected(types.ProgramException))
        {
            Note(types.ProgramException, deed.TroubleOf(FactKind.ProgramFailed), after, call.Place, chip);
        }
        else if (deed.Effect == Effect.Erases && IsExpected(types.EraseException))
        {
            Note(types.EraseException, deed.TroubleOf(FactKind.EraseFailed), after, call.Place, chip);
        }

        if (IsExpected(types.TimeoutException) || IsExpected(types.ContactException))
        {
            var lost = new Fact(FactKind.Lost, default, deed.Site);
            Note(types.TimeoutException, lost, after, call.Place, Chip.Unknown(chip.Driver));
            Note(types.ContactException, lost, after, call.Place, Chip.Unknown(chip.Driver));
        }
    }

    /// <summary>Notes that the last program and the last erase which a helper is known to have made could have failed.</summary>
    public void NoteHelper(World after, IOperation site)
    {
        foreach ((Place place, Chip chip) in after.Chips.Entries)
        {
            Note(types.ProgramException, Failed(FactKind.Programmed, FactKind.ProgramFailed), after, place, chip);
            Note(types.EraseException, Failed(FactKind.Erased, FactKind.EraseFailed), after, place, chip);

            Fact? Failed(FactKind done, FactKind failure) =>
                Array.FindLast(chip.History.Facts, fact => fact.Kind == done && fact.Cause == site && !fact.Page.IsOtp) is { } last
                    ? new Fact(failure, last.Page with { Page = null }, site)
                    : null;
        }
    }

    private bool IsExpected(ITypeSymbol? exception) => exception is not null && isExpected(exception);

    private void Note(ITypeSymbol? exception, Fact? trouble, World world, Place place, Chip chip)
    {
        if (exception is not null && trouble is not null && isExpected(exception))
        {
            History history = chip.History.Without(fact => fact.Cause == trouble.Cause) with { Trouble = trouble };
            Troubles.Add((exception, world.WithChip(place, chip.With(history))));
        }
    }
}
