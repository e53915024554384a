namespace System.Linq;

/// <summary>The queries that .NET has gained since netstandard2.1.</summary>
internal static class Sequences
{
    extension<T>(IEnumerable<T> items)
    {
        public IOrderedEnumerable<T> Order(IComparer<T>? comparer = null) => items.OrderBy(item => item, comparer);

        public IOrderedEnumerable<T> OrderDescending() => items.OrderByDescending(item => item);

        public T? MinBy<TKey>(Func<T, TKey> key) => items.OrderBy(key).FirstOrDefault();

        public T? MaxBy<TKey>(Func<T, TKey> key) => items.OrderByDescending(key).FirstOrDefault();

        public IEnumerable<T> DistinctBy<TKey>(Func<T, TKey> key) => items.GroupBy(key).Select(group => group.First());

        public T FirstOrDefault(T fallback) => items.DefaultIfEmpty(fallback).First();

        public T FirstOrDefault(Func<T, bool> condition, T fallback) => items.Where(condition).FirstOrDefault(fallback);

        public T LastOrDefault(T fallback) => items.DefaultIfEmpty(fallback).Last();

        public IEnumerable<(T First, TOther Second)> Zip<TOther>(IEnumerable<TOther> others) =>
            items.Zip(others, (first, second) => (first, second));

        public IEnumerable<T[]> Chunk(int size) =>
            items.Select((item, index) => (item, index)).GroupBy(pair => pair.index / size, pair => pair.item).Select(Enumerable.ToArray);
    }

    public static Dictionary<TKey, TValue> ToDictionary<TKey, TValue>(this IEnumerable<(TKey Key, TValue Value)> pairs)
        where TKey : notnull => pairs.ToDictionary(pair => pair.Key, pair => pair.Value);
}
