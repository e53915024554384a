namespace NandGen.Storage.Tests;

/// <summary>One chip from formatting to wearing out, under random work, flips, failures and cuts.</summary>
internal sealed class ChipLife
{
    private const int MaxBadBlocks = 6;

    private readonly Board _board;
    private readonly Random _random;
    private readonly Dictionary<string, int> _events;
    private readonly DiskModel _model = new();
    private readonly HashSet<int> _retired = [];
    private NandVolume _volume;
    private int _version;
    private int _seenFailures;

    public ChipLife(string part, int blocks, int seed, Dictionary<string, int> events)
    {
        (_random, _events) = (new Random(seed), events);
        _board = new Board(part, blocks, new SimulatorOptions { Seed = seed });
        _board.Options = _board.Options with { FirstBlock = _random.Next(8), MaxBadBlocks = MaxBadBlocks };
        _board.Simulator.MarkFactoryBad(AnyBlock());
        (_board.Faults.UnstableCutRate, _board.Faults.MaxUnstableReads) = (0.7, 1 + _random.Next(12));
        _volume = _board.Format();
        _model.Step((_random.Next(4) == 0 ? [] : _volume.Fill(1 << 30)).Index().ToDictionary());
        _model.Acknowledge();

        // Each page has one lasting flip at most, and these come on top.
        (_board.Faults.BitFlipRate, _board.Faults.MaxFlipsPerRead) = (_random.Next(3) * 2e-5, _board.Chip.Info.Layout.Strength - 1);
    }

    private int Sectors => (int)_volume.SectorCount;

    /// <summary>Goes on until so many cuts have been counted in all, or the chip is worn out.</summary>
    public void Run(int cuts)
    {
        while (_events.GetValueOrDefault("cuts") < cuts && !_volume.IsReadOnly)
        {
            InjectFlips();
            ArmCut(InjectFailure() ? 30 : _random.Next(4) switch { 0 => 8, 1 => 40, _ => 300 });
            try
            {
                while (true)
                {
                    Work();
                }
            }
            catch (NandPowerLossException cut)
            {
                CountCut(cut);
            }
            catch (NandVolumeReadOnlyException)
            {
                Count("worn out");
                Assert.True(_volume.GetHealth().BadBlocks.Count > MaxBadBlocks, "The volume turned read-only with blocks to spare.");
                _board.CancelCuts();
                _volume.GetAll();
            }

            Recover();
        }

        Assert.Empty(_board.Simulator.Warnings);
    }

    private void Recover()
    {
        while (true)
        {
            CheckRetiredBlocksRest();
            _board.Reboot();
            try
            {
                if (_random.Next(3) == 0)
                {
                    ArmCut(8);
                }

                _volume = _board.Mount();
                break;
            }
            catch (NandPowerLossException cut)
            {
                CountCut(cut);
            }
        }

        _board.CancelCuts();
        _model.Settle(_volume.GetAll());
        NandVolumeHealth health = _volume.GetHealth();
        Assert.Subset(health.BadBlocks.ToHashSet(), _retired);
        Assert.Equal(health.BadBlocks.Count > MaxBadBlocks, _volume.IsReadOnly);
    }

    private void CheckRetiredBlocksRest()
    {
        // Only a mark may be sent to a block whose failure a flush has stored.
        IReadOnlyList<int> markerPages = _board.Chip.Info.BadBlockMarker.Pages;
        Assert.DoesNotContain(
            _board.Faults.Failures.Skip(_seenFailures),
            failure => _retired.Contains(failure.Block) && !markerPages.Contains(failure.Page ?? -1));
        _seenFailures = _board.Faults.Failures.Count;
    }

    private void Work()
    {
        switch (_random.Next(20))
        {
            case < 3:
                Flush();
                break;
            case < 5:
                Transact();
                break;
            default:
                Change();
                break;
        }
    }

    private void Flush()
    {
        _volume.Flush();
        _model.Acknowledge();
        if (_board.Faults.Failures.Count > _seenFailures)
        {
            CheckRetiredBlocksRest();
            _retired.UnionWith(_volume.GetHealth().BadBlocks);
        }
    }

    private void Change()
    {
        int sector = _random.Next(_random.Next(2) == 0 ? Sectors : 1 + (Sectors / 10));
        int count = Math.Min(Sectors - sector, 1 + _random.Next(_random.Next(8) == 0 ? 24 : 2));
        switch (_random.Next(20))
        {
            case 0:
                _model.Step(Enumerable.Range(sector, count).Select(trimmed => KeyValuePair.Create(trimmed, 0)));
                _volume.Trim(sector, count);
                break;
            case < 4:
                Assert.Equal(_model[sector], _volume.Get(sector));
                break;
            default:
                byte[] data = new byte[count * _volume.SectorBytes];
                for (int index = 0; index < count; index++)
                {
                    Contents.Of(++_version, _volume.SectorBytes).CopyTo(data, index * _volume.SectorBytes);
                    _model.Step([new(sector + index, _version)]);
                }

                _volume.Write(sector, data);
                break;
        }
    }

    private void Transact()
    {
        using NandTransaction transaction = _volume.BeginTransaction();
        _model.Begin();
        try
        {
            for (int left = _random.Next(_random.Next(4) == 0 ? 80 : 6); left > 0; left--)
            {
                (_random.Next(30) == 0 ? (Action)Flush : Change)();
            }

            if (_random.Next(5) > 0)
            {
                _model.BeginCommit();
                transaction.Commit();
                _model.Acknowledge();
                Count("commits");
            }
        }
        catch (NandVolumeFullException)
        {
            Count("transactions too large");
        }

        _model.RollBack();
    }

    private void InjectFlips()
    {
        ChipInfo info = _board.Chip.Info;
        for (int flip = 0; flip < 4; flip++)
        {
            (int block, int page) = (AnyBlock(), _random.Next(info.PagesPerBlock));
            int column = block % 4 == 0 ? info.BadBlockMarker.Column : ((block * 131) + (page * 17)) % info.PageBytes;
            _board.Simulator.FlipBit(block, page, column, page % 8);
        }
    }

    /// <summary>Returns whether a failure is about to happen, so that the cut can be aimed at its retirement.</summary>
    private bool InjectFailure()
    {
        switch (_random.Next(40))
        {
            case < 4:
                _board.Faults.FailNextProgram(_random.Next(16));
                return true;
            case 4:
                _board.Faults.FailNextProgram(_random.Next(200));
                return false;
            case 5:
                _board.Faults.FailNextErase(_random.Next(3));
                return true;
            case 6:
                _board.Faults.FailBlock(AnyBlock(), canBeMarked: _random.Next(2) == 0);
                return false;
            default:
                return false;
        }
    }

    private void ArmCut(int withinWrites)
    {
        if (_random.Next(4) == 0)
        {
            _board.Faults.LosePowerAfter(_random.Next(withinWrites * _board.Chip.Info.RawPageBytes * 4));
        }
        else
        {
            _board.Faults.LosePowerInWrite(_random.Next(withinWrites));
        }
    }

    private void CountCut(NandPowerLossException cut)
    {
        string stack = cut.StackTrace!;
        Count("cuts");
        Count(stack.Contains("VolumeOpener.Mount") ? "cuts in mounting"
            : stack.Contains("RescueFailed") || stack.Contains("MarkBadBlock") ? "cuts in retirement"
            : stack.Contains(nameof(Space.Collector)) ? "cuts in collection"
            : "cuts elsewhere");
    }

    private void Count(string name) => _events[name] = _events.GetValueOrDefault(name) + 1;

    private int AnyBlock() => _board.Options.FirstBlock + _random.Next(_board.Options.BlockCount!.Value);
}
