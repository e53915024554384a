using NandGen.TestParts;

namespace NandGen.Storage.Tests;

/// <summary>The device of six members, behind a supply that can fail. It adds no member, and passes every call on.</summary>
internal sealed class MemoryBench(Random random) : IBench, IPageDevice
{
    private readonly MemoryDevice _memory = new(blocks: 128);
    private readonly List<int> _failedBlocks = [];
    private readonly HashSet<long> _failingPrograms = [];
    private readonly HashSet<long> _failingErases = [];
    private long _programs;
    private long _erases;
    private long _cutAt = -1;

    IPageDevice IBench.Device => this;

    public PageDeviceInfo Device => _memory.Device;

    public IReadOnlyList<int> FailedBlocks => _failedBlocks;

    public void MarkFactoryBad(int block) => _memory.Bad.Add(block);

    public void BeginNoise()
    {
        // Its reads are always right.
    }

    public void FlipBitsIn(int block)
    {
        // It has no cells.
    }

    public void FailProgram(int skip) => _failingPrograms.Add(_programs + skip);

    public void FailErase(int skip) => _failingErases.Add(_erases + skip);

    public void FailBlock(int block) => _memory.Failing.Add(block);

    public void ArmCut(int withinWrites) => _cutAt = _programs + _erases + random.Next(withinWrites);

    public void CancelCuts() => _cutAt = -1;

    public void Reboot() => CancelCuts();

    public void AssertNoRuleIsBroken() => Assert.Subset(_memory.Failing, _failedBlocks.ToHashSet());

    public bool TryReadPage(int block, int page, Span<byte> data, out EccResult result) =>
        _memory.TryReadPage(block, page, data, out result);

    public void ProgramPage(int block, int page, ReadOnlySpan<byte> data)
    {
        bool isCut = BeginWrite(block, _failingPrograms.Remove(_programs));
        _programs++;
        byte[] stored = data.ToArray();
        if (isCut && random.Next(2) == 0)
        {
            random.NextBytes(stored.AsSpan(stored.Length / 2));
            _memory.Unreadable.Add((block, page));
        }

        _memory.ProgramPage(block, page, stored);
        EndWrite(isCut);
    }

    public void EraseBlock(int block)
    {
        bool isCut = BeginWrite(block, _failingErases.Remove(_erases));
        _erases++;
        if (!isCut || random.Next(2) == 0)
        {
            _memory.EraseBlock(block);
        }

        EndWrite(isCut);
    }

    public bool IsBadBlock(int block) => _memory.IsBadBlock(block);

    public void MarkBadBlock(int block) => _memory.MarkBadBlock(block);

    private static void EndWrite(bool isCut)
    {
        if (isCut)
        {
            throw new IOException("The supply has failed.");
        }
    }

    /// <summary>Returns whether the supply fails in this write.</summary>
    private bool BeginWrite(int block, bool beginsToFail)
    {
        if (beginsToFail)
        {
            FailBlock(block);
        }

        if (_memory.Failing.Contains(block))
        {
            _failedBlocks.Add(block);
        }

        return _cutAt >= 0 && _programs + _erases >= _cutAt;
    }
}
