using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Knowledge;

/// <summary>What is known of one driver on one path.</summary>
/// <param name="Driver">Its protocol.</param>
/// <param name="State">The values that its state variables may have.</param>
internal sealed record Chip(Driver Driver, ulong State)
{
    /// <summary>The index in <see cref="Causes"/> of the call that gave the previous address.</summary>
    public const int AddressCause = 0;

    /// <summary>The index of the call that last moved the column.</summary>
    public const int ColumnCause = 1;

    /// <summary>The index of the call that last changed the first state variable. The others follow.</summary>
    public const int StateCauses = 2;

    /// <summary>The calls that led here. Null, for one or for all, means that it came before the running method.</summary>
    public IOperation?[]? Causes { get; init; }

    public Address? Previous { get; init; }

    public long? Column { get; init; }

    /// <summary>Whether the last reply may have been tested in a way that the analyzer could not follow.</summary>
    public bool IsReplyBlurred { get; init; }

    /// <summary>
    /// The values that the state variables could also have if a call that was taken to be harmless were not. No error rests on that.
    /// </summary>
    public ulong Slack { get; init; }

    public History History { get; init; } = History.Unknown;

    public static Chip Unknown(Driver driver) => new(driver, driver.States.Unknown);

    /// <summary>A driver that has just been made.</summary>
    public static Chip New(Driver driver, IOperation creation) =>
        Unknown(driver).MovedTo(driver.States.Initial, creation).With(History.OfNew(driver));

    /// <summary>The driver of an unknown part that a library's method returns.</summary>
    public static Chip MadeBy(Member method) => Unknown(method.Driver).With(
        new History { IsNew = !method.Link!.NewDriver!.Value.IsInitialized, IsLocked = method.Link.NewDriver.Value.IsLocked });

    /// <summary>Whether two are in one state, with the same trouble. A chip of an unknown part has no state.</summary>
    public static bool AreAlike(Chip chip, Chip? other) => other is null
        ? chip is { Driver.IsAnyPart: true, History.Trouble: null }
        : chip.State == other.State && chip.Driver == other.Driver && chip.History.HasSameTrouble(other.History);

    public Chip With(History history) => ReferenceEquals(history, History) ? this : this with { History = history };

    /// <summary>The chip after a call that is taken to be harmless.</summary>
    public Chip Presumed() => this with { Slack = Driver.States.Unknown & ~State, Previous = null, Column = null };

    public Chip After(Member step, IOperation call)
    {
        Chip moved = MovedTo(step.After(State), call);
        return Slack == 0 ? moved : moved with { Slack = step.After(State | Slack) & ~moved.State };
    }

    public IOperation?[] CopyCauses() => (IOperation?[]?)Causes?.Clone() ?? new IOperation?[StateCauses + Driver.States.Masks.Count];

    /// <summary>The chip in another state, with <paramref name="cause"/> blamed for whatever changed.</summary>
    public Chip MovedTo(ulong state, IOperation cause)
    {
        if (state == State)
        {
            return this;
        }

        IOperation?[] causes = CopyCauses();
        List<ulong> masks = Driver.States.Masks;
        for (int variable = 0; variable < masks.Count; variable++)
        {
            if (((state ^ State) & masks[variable]) != 0)
            {
                causes[StateCauses + variable] = cause;
            }
        }

        return this with { State = state, Causes = causes };
    }

    /// <summary>The chip with another previous address and column, and <paramref name="cause"/> blamed for whichever changed.</summary>
    public Chip AddressedBy(IOperation cause, Address? previous, long? column)
    {
        if (previous == Previous && column == Column)
        {
            return this;
        }

        IOperation?[] causes = CopyCauses();
        causes[AddressCause] = previous == Previous ? causes[AddressCause] : cause;
        causes[ColumnCause] = column == Column ? causes[ColumnCause] : cause;
        return this with { Previous = previous, Column = column, Causes = causes };
    }

    /// <summary>A chip that covers both; this very one if it already does.</summary>
    public Chip Join(Chip other)
    {
        History history = History.Join(other.History);
        bool isSame = State == other.State && Previous == other.Previous && Column == other.Column && !other.IsReplyBlurred
            && Slack == other.Slack && ReferenceEquals(history, History);
        Chip joined = isSame ? this : this with
        {
            State = State | other.State,
            Slack = Slack | other.Slack,
            History = history,
            Previous = Address.Join(Previous, other.Previous),
            Column = Column == other.Column ? Column : null,
            IsReplyBlurred = IsReplyBlurred || other.IsReplyBlurred,
        };
        return joined == this ? this : joined;
    }
}
