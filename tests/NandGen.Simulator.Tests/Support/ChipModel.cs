namespace NandGen.Simulator.Tests;

/// <summary>Runs random operations through a generated driver, and holds every result to a dictionary of the pages acknowledged.</summary>
internal sealed class ChipModel
{
    private readonly NandSimulator _chip;
    private readonly INandChip _flash;
    private readonly ChipInfo _info;
    private readonly Random _random;
    private readonly Dictionary<(int Block, int Page), byte[]> _pages = [];
    private readonly Dictionary<int, int> _nextPage = [];
    private readonly HashSet<int> _bad = [];
    private readonly List<int> _blocks = [];

    public ChipModel(string part, int seed)
    {
        _random = new Random(seed);
        (_chip, _flash) = Start(part, new()
        {
            Seed = seed,
            HasReadyPin = seed % 2 == 0,
            UsesWorstCaseTimes = seed % 3 == 2,
            MaxLanes = 1 << (seed % 3),
            MaxDataBytes = seed % 2 == 0 ? 4096 : 500,
        });
        _info = _chip.Info;

        // The ends of the chip, and both sides of the middle, where a two-die part changes die.
        Array.ForEach([0, 1, (_info.Blocks / 2) - 1, _info.Blocks / 2, _info.Blocks - 1], Adopt);
        _chip.MarkFactoryBad(2);
        _bad.Add(2);
        SimulatedFaults faults = _chip.Faults;
        (faults.BitFlipRate, faults.MaxFlipsPerRead) = (0.0002, _info.Layout.Strength);
        (faults.ProgramFailureRate, faults.EraseFailureRate) = (0.02, 0.1);
    }

    /// <summary>How often each kind of event was met.</summary>
    public Dictionary<string, int> Counts { get; } = [];

    public IReadOnlyList<RuleBreach> Warnings => _chip.Warnings;

    public void Step()
    {
        int block = _blocks[_random.Next(_blocks.Count)];
        int room = _info.PagesPerBlock - _nextPage[block];
        Action operation = _random.Next(room == 0 ? 10 : 0, 20) switch
        {
            < 4 => () => Program(block, 1),
            < 7 => () => Program(block, _random.Next(1, Math.Min(room, 6) + 1)),
            < 9 => () => Copy(block),
            < 10 => () => LosePower(block),
            < 12 => () => Erase(block),
            < 18 => () => Read(block, _random.Next(Math.Min(_nextPage[block] + 1, _info.PagesPerBlock))),
            < 19 => CheckBadBlock,
            _ => () => Hang(block),
        };
        operation();
    }

    public void CheckEveryPage() => _pages.Keys.ToList().ForEach(row => Read(row.Block, row.Page, 1));

    private void Count(string kind) => Counts[kind] = Counts.GetValueOrDefault(kind) + 1;

    private void Adopt(int block)
    {
        _blocks.Add(block);
        _nextPage[block] = 0;
    }

    private void Program(int block, int count)
    {
        int first = _nextPage[block];
        byte[] data = RandomBytes(count * _info.PageBytes, _random.Next());
        Action write = count == 1 ? () => _flash.ProgramPage(block, first, data) : () => _flash.ProgramPages(block, first, data);
        Write(block, write, [.. data.Chunk(_info.PageBytes)]);
    }

    private void Copy(int block)
    {
        if (_pages.Count > 0)
        {
            ((int sourceBlock, int sourcePage), byte[] data) = _pages.ElementAt(_random.Next(_pages.Count));
            Write(block, () => _flash.CopyPage(sourceBlock, sourcePage, block, _nextPage[block]), [data]);
            Count("copy");
        }
    }

    private void Write(int block, Action write, byte[][] pages)
    {
        int first = _nextPage[block];
        InjectedFailure? failure = Run<NandProgramException>(write);
        _nextPage[block] = failure?.Page ?? first + pages.Length;
        for (int page = first; page < _nextPage[block]; page++)
        {
            _pages[(block, page)] = pages[page - first];
        }

        if (failure is not null)
        {
            Retire(block);
        }
    }

    private void Erase(int block)
    {
        Forget(block);
        if (Run<NandEraseException>(() => _flash.EraseBlock(block)) is not null)
        {
            Retire(block);
        }
    }

    /// <summary>An operation throws if and only if a failure was injected, and then names the first one.</summary>
    private InjectedFailure? Run<TException>(Action operation)
        where TException : NandException
    {
        int before = _chip.Faults.Failures.Count;
        Exception? error = Record.Exception(operation);
        if (_chip.Faults.Failures.Count == before)
        {
            Assert.True(error is null, error?.ToString());
            return null;
        }

        Assert.True(error is TException, error?.ToString() ?? "An injected failure went unreported.");
        InjectedFailure failure = _chip.Faults.Failures[before];
        var thrown = (TException)error!;
        Assert.Equal((failure.Block, failure.Page), (thrown.Block, thrown.Page));
        Count(typeof(TException).Name);
        return failure;
    }

    /// <summary>The pages before a failure must still read, and then the block must take its mark.</summary>
    private void Retire(int block)
    {
        for (int page = 0; page < _nextPage[block]; page++)
        {
            Read(block, page, 1);
        }

        Forget(block);
        _flash.MarkBadBlock(block);
        _bad.Add(block);
        _blocks.Remove(block);
        int spare;
        do
        {
            spare = _random.Next(_info.Blocks);
        }
        while (_bad.Contains(spare) || _blocks.Contains(spare));
        Adopt(spare);
    }

    private void Forget(int block)
    {
        for (; _nextPage[block] > 0; _nextPage[block]--)
        {
            _pages.Remove((block, _nextPage[block] - 1));
        }
    }

    private void Read(int block, int first, int? pages = null)
    {
        int count = pages ?? _random.Next(1, Math.Min(_info.PagesPerBlock - first, 4) + 1);
        byte[] data = new byte[count * _info.PageBytes];
        EccResult result = count == 1 ? _flash.ReadPage(block, first, data) : _flash.ReadPages(block, first, data);
        for (int index = 0; index < count; index++)
        {
            Span<byte> page = data.AsSpan(index * _info.PageBytes, _info.PageBytes);
            bool isRight = _pages.TryGetValue((block, first + index), out byte[]? expected) ? page.SequenceEqual(expected) : IsErased(page);
            Assert.True(isRight, $"Block {block}, page {first + index} reads wrong.");
        }

        Count(result.BitFlips > 0 ? "corrected read" : "clean read");
    }

    private void CheckBadBlock()
    {
        int block = _bad.ElementAt(_random.Next(_bad.Count));
        Assert.Equal(block, Assert.Throws<NandBadBlockException>(() => _flash.EraseBlock(block)).Block);
    }

    private void Hang(int block)
    {
        _chip.Faults.StickBusy();
        Assert.Throws<NandTimeoutException>(() => Read(block, 0));
        _flash.Initialize();
        Count("timeout");
    }

    /// <summary>Cuts the supply somewhere in a write, or just after it. Only that write's block is then in doubt.</summary>
    private void LosePower(int block)
    {
        (double programs, double erases) = (_chip.Faults.ProgramFailureRate, _chip.Faults.EraseFailureRate);
        (_chip.Faults.ProgramFailureRate, _chip.Faults.EraseFailureRate) = (0, 0);
        int page = _nextPage[block];
        _chip.Faults.LosePowerAfter(_random.Next(2 * _info.RawPageBytes * 8 / _info.BusWidth));
        Assert.Throws<NandPowerLossException>(() =>
        {
            _flash.ProgramPages(block, page, RandomBytes(Math.Min(2, _info.PagesPerBlock - page) * _info.PageBytes));
            for (int read = 0; read < 2 * _info.RawPageBytes; read++)
            {
                _flash.IsBadBlock(block);
            }
        });
        _chip.PowerCycle();
        _flash.Initialize();
        _flash.UnlockAll();
        if (page > 0)
        {
            Read(block, page - 1, 1);
        }

        Erase(block);
        (_chip.Faults.ProgramFailureRate, _chip.Faults.EraseFailureRate) = (programs, erases);
        Count("power loss");
    }
}
