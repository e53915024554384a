namespace NandGen.Storage.Tests;

/// <summary>What a log may hold after a cut, by the manual. Any number of threads may work through it.</summary>
internal sealed class LogModel(string name, long maxBytes)
{
    private const int GapBytes = 9;

    private readonly Lock _lock = new();

    // The records whose numbers are known, and those whose appends have not returned.
    private readonly SortedDictionary<long, byte[]> _numbered = [];
    private readonly List<byte[]> _pending = [];
    private NandLog _log = null!;
    private long _highestOfEarlierRuns = -1;
    private long _highest = -1;
    private long _flushed = -1;
    private long _dropAttempted;
    private long _dropAcknowledged;

    public long Flushes { get; private set; }

    public async Task AppendAsync(Random random)
    {
        byte[] data = Samples.Bytes(random.NextInt64(), random.GetItems([8, 8, 20, 64, 64, 300, 1500], 1)[0]);
        lock (_lock)
        {
            _pending.Add(data);
        }

        long number = await _log.AppendAsync(data);
        lock (_lock)
        {
            Assert.True(number > _highestOfEarlierRuns, "A number is given again.");
            _pending.Remove(data);
            _numbered.Add(number, data);
            _highest = Math.Max(_highest, number);
        }
    }

    public async Task FlushAsync()
    {
        long covered = HighestKnown();
        await _log.FlushAsync();
        lock (_lock)
        {
            _flushed = Math.Max(_flushed, covered);
            Flushes++;
        }
    }

    public async Task DropAsync(Random random)
    {
        long number = HighestKnown() + 1 - random.Next(60);
        lock (_lock)
        {
            _dropAttempted = Math.Max(_dropAttempted, number);
        }

        await _log.DropBeforeAsync(number);
        lock (_lock)
        {
            _dropAcknowledged = Math.Max(_dropAcknowledged, number);
        }
    }

    public async Task ReadNewestAsync()
    {
        List<NandRecord> records = await _log.ReadAllAsync(HighestKnown() - 5);
        lock (_lock)
        {
            foreach (NandRecord record in records)
            {
                AssertWasAppended(record);
                _highest = Math.Max(_highest, record.Number);
            }
        }
    }

    /// <summary>Opens the log after a cut, checks it, and takes what it shows as what must stay.</summary>
    public async Task CheckAsync(NandStore store)
    {
        _log = store.OpenLog(name, maxBytes);
        List<NandRecord> records = await _log.ReadAllAsync();
        long[] numbers = [.. records.Select(record => record.Number)];
        records.ForEach(AssertWasAppended);
        Assert.True(numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second), "The numbers do not rise.");
        Assert.Equal(records.Count, records.DistinctBy(record => BitConverter.ToInt64(record.Data.Span)).Count());
        Assert.True(numbers.All(number => number >= _dropAcknowledged), "A dropped record is back.");

        long last = Math.Max(_flushed, numbers.LastOrDefault(-1));
        long[] missing = [.. _numbered.Keys.Where(number => number <= last && number >= _dropAttempted).Except(numbers)];
        if (missing.Length > 0)
        {
            AssertWasPushedOut(missing[^1], records);
        }

        _numbered.Clear();
        _pending.Clear();
        records.ForEach(record => _numbered.Add(record.Number, record.Data.ToArray()));
        _flushed = numbers.LastOrDefault(-1);
        _highest = Math.Max(_highest, _flushed);
        _highestOfEarlierRuns = _highest;
    }

    private long HighestKnown()
    {
        lock (_lock)
        {
            return _numbered.Keys.LastOrDefault(-1);
        }
    }

    private void AssertWasAppended(NandRecord record)
    {
        List<byte[]> candidates = _numbered.TryGetValue(record.Number, out byte[]? data) ? [data] : _pending;
        Assert.True(candidates.Exists(candidate => record.Data.Span.SequenceEqual(candidate)), $"Record {record.Number} is wrong.");
    }

    private void AssertWasPushedOut(long missing, List<NandRecord> records)
    {
        Assert.True(records.Count > 0 && missing < records[0].Number, $"Record {missing} is lost.");

        // If the oldest that is kept does not follow it, an append that never returned may have been stored between them.
        IEnumerable<byte[]> candidates = [_numbered[missing]];
        if (records[0].Number != missing + 1 && !_numbered.ContainsKey(records[0].Number))
        {
            candidates = candidates.Concat(_pending.Where(data => !records.Exists(record => record.Data.Span.SequenceEqual(data))));
        }

        long room = candidates.Max(data => Samples.RoomOf(data.Length));
        long previous = missing;
        foreach (NandRecord record in records)
        {
            room += Samples.RoomOf(record.Data.Length) + (record.Number == previous + 1 ? 0 : GapBytes);
            previous = record.Number;
        }

        string kept = string.Join(", ", records.Take(5).Select(record => $"{record.Number} of {record.Data.Length} bytes"));
        string pending = string.Join(", ", _pending.Select(data => data.Length));
        Assert.True(room > maxBytes, $"Record {missing} has gone from '{name}', which has room for it. Kept: {kept}. Pending: {pending}.");
    }
}
