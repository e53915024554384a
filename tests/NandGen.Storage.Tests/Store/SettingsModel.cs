namespace NandGen.Storage.Tests;

/// <summary>What the settings may be after a cut. Each thread has keys of its own, so their order is known.</summary>
internal sealed class SettingsModel(int threads)
{
    private const int KeysOfAThread = 3;

    private readonly byte[]?[] _acknowledged = new byte[]?[threads * KeysOfAThread];
    private readonly byte[]?[] _attempted = new byte[]?[threads * KeysOfAThread];
    private long _count;

    public long Acknowledged => _count;

    public async Task ChangeAsync(NandStore store, int thread, Random random)
    {
        int key = (thread * KeysOfAThread) + random.Next(KeysOfAThread);
        byte[]? value = random.Next(6) == 0 ? null : Samples.Bytes(random.Next(), random.GetItems([0, 4, 4, 30, 600], 1)[0]);
        _attempted[key] = value;
        if (value is null)
        {
            Assert.Equal(_acknowledged[key] is not null, await store.RemoveAsync($"{key}"));
        }
        else
        {
            await store.SetAsync($"{key}", value);
        }

        _acknowledged[key] = value;
        Interlocked.Increment(ref _count);
    }

    public async Task CheckAsync(NandStore store)
    {
        for (int key = 0; key < _acknowledged.Length; key++)
        {
            byte[]? value = await store.GetAsync($"{key}");
            Assert.True(AreSame(value, _acknowledged[key]) || AreSame(value, _attempted[key]), $"Key {key} is neither old nor new.");

            // What an open store has shown must stay.
            _acknowledged[key] = value;
            _attempted[key] = value;
        }

        Assert.Equal(_acknowledged.Count(value => value is not null), (await store.GetKeysAsync()).Count);
    }

    private static bool AreSame(byte[]? first, byte[]? second) => first is null ? second is null : second?.SequenceEqual(first) == true;
}
