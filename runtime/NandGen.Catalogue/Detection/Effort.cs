namespace NandGen.Detection;

/// <summary>How long detection may search before it gives up.</summary>
internal enum Effort
{
    /// <summary>Every likely size and form, and unknown codes.</summary>
    Full,

    /// <summary>As <see cref="Full"/>, but with a third of the work.</summary>
    Brief,

    /// <summary>No unknown code is looked for, and the work is less again.</summary>
    KnownFamilies,
}

/// <summary>Bounds the work of a search. It counts steps and not time, so that every machine gives the same answer.</summary>
/// <remarks>A step is about a nanosecond of a desktop core.</remarks>
internal sealed class WorkBudget(Effort effort)
{
    private readonly long _total = effort switch
    {
        Effort.Full => 1_700_000_000,
        Effort.Brief => 600_000_000,
        _ => 400_000_000,
    };

    public long Spent { get; private set; }

    public void Spend(long steps) => Spent += steps;

    /// <summary>Whether less than a share of the whole is spent, with so many more steps.</summary>
    public bool IsWithin(double share, long steps = 0) => Spent + steps < share * _total;
}
