using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Flow;

/// <summary>A small immutable map from places, oldest entry first. A search of a short array beats hashing here.</summary>
internal readonly struct Table<T>((Place Place, T Value)[]? entries) : IEquatable<Table<T>>
    where T : class
{
    public (Place Place, T Value)[] Entries => entries ?? [];

    public int Count => Entries.Length;

    public T? this[Place place] => IndexOf(place) is >= 0 and int index ? Entries[index].Value : null;

    /// <summary>The table with one entry set or, for null, removed.</summary>
    public Table<T> With(Place place, T? value)
    {
        int index = IndexOf(place);
        if (value is null)
        {
            return index < 0 ? this : Without((other, _) => other == place);
        }

        var copy = new (Place, T)[index < 0 ? Count + 1 : Count];
        Entries.CopyTo(copy, 0);
        copy[index < 0 ? Count : index] = (place, value);
        return new(copy);
    }

    public Table<T> Without(Func<Place, T, bool> isRemoved)
    {
        List<(Place, T)>? kept = null;
        (Place Place, T Value)[] all = Entries;
        for (int i = 0; i < all.Length; i++)
        {
            if (!isRemoved(all[i].Place, all[i].Value))
            {
                kept?.Add(all[i]);
            }
            else
            {
                kept ??= [.. new ArraySegment<(Place, T)>(all, 0, i)];
            }
        }

        return kept is null ? this : new([.. kept]);
    }

    /// <summary>Whether the two share their storage, which is a quick sign that they are equal.</summary>
    public bool IsSameAs(Table<T> other) => Entries == other.Entries;

    public bool Equals(Table<T> other) =>
        IsSameAs(other) || (Count == other.Count && Array.TrueForAll(Entries, entry => entry.Value.Equals(other[entry.Place])));

    public override bool Equals(object? obj) => obj is Table<T> other && Equals(other);

    public override int GetHashCode() => Entries.Aggregate(0, (hash, entry) => hash + (entry.Place.GetHashCode() ^ entry.Value.GetHashCode()));

    private int IndexOf(Place place)
    {
        (Place Place, T Value)[] all = Entries;
        int index = all.Length - 1;
        while (index >= 0 && all[index].Place != place)
        {
            index--;
        }

        return index;
    }
}
