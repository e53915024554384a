namespace NandGen.Storage.Tests;

/// <summary>Values and records for the store's tests.</summary>
internal static class Samples
{
    /// <summary>Bytes that depend only on a number, in every release of .NET, so that stored files can hold them.</summary>
    public static byte[] Bytes(long id, int length)
    {
        byte[] bytes = new byte[length];
        ulong state = (ulong)id;
        for (int index = 0; index < length; index++)
        {
            state = (state * 6364136223846793005) + 1442695040888963407;
            bytes[index] = (byte)(state >> 56);
        }

        return bytes;
    }

    /// <summary>The room that a record takes in a log, by the manual's rule.</summary>
    public static int RoomOf(int length) => length switch
    {
        < 127 => length + 1,
        < 16_383 => length + 2,
        _ => length + 3,
    };

    public static async Task<List<NandRecord>> ReadAllAsync(this NandLog log, long from = 0) => await log.ReadAsync(from).ToListAsync();

    public static async Task<long[]> NumbersAsync(this NandLog log, long from = 0) =>
        [.. (await log.ReadAllAsync(from)).Select(record => record.Number)];

    /// <summary>Appends records of one length, each made from the number that it is expected to get.</summary>
    public static async Task FillAsync(this NandLog log, long first, int count, int length)
    {
        Task<long>[] appends = [.. Range(first, count).Select(number => log.AppendAsync(Bytes(number, length)).AsTask())];
        Assert.Equal(Range(first, count), await Task.WhenAll(appends));
    }

    /// <summary>Asserts that records are just those of <see cref="FillAsync"/>.</summary>
    public static void AssertFilled(List<NandRecord> records, long first, int count, int length)
    {
        Assert.Equal(Range(first, count), records.Select(record => record.Number));
        Assert.All(records, record => Assert.True(record.Data.Span.SequenceEqual(Bytes(record.Number, length))));
    }

    public static long[] Range(long first, int count) => [.. Enumerable.Range(0, count).Select(index => first + index)];
}
