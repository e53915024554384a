namespace NandGen.Storage.Tests;

/// <summary>One chip from formatting to wearing out, under random work, flips, failures and cuts.</summary>
internal sealed class ChipLife
{
    private const int MaxBadBlocks = 6;

    private readonly IBench _bench;
    private readonly NandVolumeOptions _options;
    private readonly Random _random;
    private readonly Dictionary<string, int> _events;
    private readonly DiskModel _model = new();
    private readonly HashSet<int> _retired = [];
    private NandVolume _volume;
    private int _version;
    private int _seenFailures;

    public ChipLife(IBench bench, int blocks, Random random, Dictionary<string, int> events)
    {
        _bench = bench;
        _random = random;
        _events = events;
        _options = new NandVolumeOptions { FirstBlock = random.Next(8), BlockCount = blocks, MaxBadBlocks = MaxBadBlocks };
        bench.MarkFactoryBad(AnyBlock());
        _volume = NandVolume.Format(bench.Device, _options);
        _model.Step((random.Next(4) == 0 ? [] : _volume.Fill(1 << 30)).Index().ToDictionary());
        _model.Acknowledge();
        bench.BeginNoise();
    }

    private int Sectors => (int)_volume.SectorCount;

    /// <summary>Goes on until so many cuts have been counted in all, or the chip is worn out.</summary>
    public void Run(int cuts)
    {
        while (_events.GetValueOrDefault("cuts") < cuts && !_volume.IsReadOnly)
        {
            InjectFlips();
            _bench.ArmCut(InjectFailure() ? 30 : _random.Next(4) switch { 0 => 8, 1 => 40, _ => 300 });
            try
            {
                while (true)
                {
                    Work();
                }
            }
            catch (IOException cut)
            {
                CountCut(cut);
            }
            catch (NandVolumeReadOnlyException)
            {
                Count("worn out");
                Assert.True(HasUsedUpSpares(_volume.GetHealth()), "The volume turned read-only with blocks to spare.");
                _bench.CancelCuts();
                _volume.GetAll();
            }

            Recover();
        }

        _bench.AssertNoRuleIsBroken();
    }

    private static string PlaceOf(string stack)
    {
        if (stack.Contains("VolumeOpener.Mount"))
        {
            return "in mounting";
        }

        if (stack.Contains("RescueFailed") || stack.Contains("MarkBadBlock"))
        {
            return "in retirement";
        }

        return stack.Contains(nameof(Space.Collector)) ? "in collection" : "elsewhere";
    }

    private static bool HasUsedUpSpares(NandVolumeHealth health) => health.BadBlocks.Count + health.SetAsideBlocks.Count > MaxBadBlocks;

    private void Recover()
    {
        while (true)
        {
            CheckRetiredBlocksRest();
            _bench.Reboot();
            try
            {
                if (_random.Next(3) == 0)
                {
                    _bench.ArmCut(8);
                }

                _volume = NandVolume.Mount(_bench.Device, _options);
                break;
            }
            catch (IOException cut)
            {
                CountCut(cut);
            }
        }

        _bench.CancelCuts();
        _model.Settle(_volume.GetAll());
        NandVolumeHealth health = _volume.GetHealth();
        Assert.Subset(health.BadBlocks.ToHashSet(), _retired);
        Assert.Equal(HasUsedUpSpares(health), _volume.IsReadOnly);
    }

    private void CheckRetiredBlocksRest()
    {
        // Only a mark may be sent to a block whose failure a flush has stored.
        IReadOnlyList<int> failed = _bench.FailedBlocks;
        Assert.DoesNotContain(failed.Skip(_seenFailures), _retired.Contains);
        _seenFailures = failed.Count;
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
            case 5:
                _volume.Maintain(TimeSpan.Zero);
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
        CheckRetiredBlocksRest();
        _retired.UnionWith(_volume.GetHealth().BadBlocks);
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
        for (int flip = 0; flip < 4; flip++)
        {
            _bench.FlipBitsIn(AnyBlock());
        }
    }

    /// <summary>Returns whether a failure is about to happen, so that the cut can be aimed at its retirement.</summary>
    private bool InjectFailure()
    {
        switch (_random.Next(40))
        {
            case < 4:
                _bench.FailProgram(_random.Next(16));
                return true;
            case 4:
                _bench.FailProgram(_random.Next(200));
                return false;
            case 5:
                _bench.FailErase(_random.Next(3));
                return true;
            case 6:
                _bench.FailBlock(AnyBlock());
                return false;
            default:
                return false;
        }
    }

    private void CountCut(IOException cut)
    {
        Count("cuts");
        Count($"cuts {PlaceOf(cut.StackTrace!)}");
    }

    private void Count(string name) => _events[name] = _events.GetValueOrDefault(name) + 1;

    private int AnyBlock() => _options.FirstBlock + _random.Next(_options.BlockCount!.Value);
}
