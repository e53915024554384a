namespace NandGen.Simulation;

/// <summary>What has been done to each block since its erase, and the rules that only this shows.</summary>
internal sealed class WriteHistory(Chip chip)
{
    private readonly ChipInfo _info = chip.Info;
    private readonly List<int> _unreportedFailures = [];
    private Dictionary<int, BlockHistory> _blocks = [];
    private HashSet<int> _factoryBad = [];
    private HashSet<int> _retired = [];
    private bool _hasScanned;

    /// <summary>A history of its own that is equal to this one.</summary>
    public WriteHistory Copy()
    {
        var copy = new WriteHistory(chip);
        copy.Restore(this);
        return copy;
    }

    public void Restore(WriteHistory saved)
    {
        _blocks = saved._blocks.ToDictionary(pair => pair.Key, pair => pair.Value.Copy());
        _factoryBad = [.. saved._factoryBad];
        _retired = [.. saved._retired];
        _hasScanned = saved._hasScanned;
    }

    public void MarkFactoryBad(int block) => _factoryBad.Add(block);

    public void NoteFailure(int block) => _unreportedFailures.Add(block);

    /// <summary>The host has seen the failures so far, or has passed up its chance to.</summary>
    public void ReportFailures()
    {
        foreach (int block in _unreportedFailures)
        {
            _retired.Add(block);
        }

        _unreportedFailures.Clear();
    }

    /// <summary>A reset or power loss took the status away, so the host cannot know of these failures.</summary>
    public void ForgetFailures() => _unreportedFailures.Clear();

    /// <summary>The supply can fail before any host has stored that a block failed, so after a cut only marked ones still count.</summary>
    public void ExcuseUnmarkedFailures() =>
        _retired.RemoveWhere(block => !_info.BadBlockMarker.Pages.Any(page => chip.Cells.HasFirmMark(new Row(block, page))));

    /// <summary>A host that loses power before it has marked a failed block cannot remember the failure.</summary>
    public void ForgetUnmarkedFailures() => _retired.RemoveWhere(block =>
        !_info.BadBlockMarker.Pages.Select(page => new Row(block, page)).Any(row => TouchesMarker(row, chip.Cells.Peek(row))));

    public void NoteOutput(Row row, int column, int length) =>
        _hasScanned = _hasScanned || (IsMarkerPage(row) && (uint)(_info.BadBlockMarker.Column - column) < (uint)length);

    public bool IsMarkerPage(Row row) => !row.IsOtp && _info.BadBlockMarker.Pages.Contains(row.Page);

    /// <summary>Whether a program writes a bad-block mark and nothing else. That is allowed whatever the block has been through.</summary>
    public bool IsMark(Row row, ReadOnlySpan<byte> data)
    {
        // Many hosts write two bytes whatever the marker's length.
        int start = _info.BadBlockMarker.Column;
        int end = Math.Min(data.Length, start + Math.Max(2, _info.BadBlockMarker.Bytes));
        return TouchesMarker(row, data) && Bytes.AreErased(data[..start]) && Bytes.AreErased(data[end..]);
    }

    public void CheckProgram(Row row, ReadOnlySpan<byte> data, bool usesEcc)
    {
        if (IsMark(row, data))
        {
            return;
        }

        CheckUsable(row.Block, "programmed");
        BlockHistory block = HistoryOf(row.Block);
        PageHistory page = block.Pages.GetValueOrDefault(row.Page);
        int limit = row.IsOtp ? _info.Otp?.ProgramsPerPage ?? 1 : _info.ProgramsPerPage;
        if (page.Programs >= limit)
        {
            chip.Rules.Breach(
                row.IsOtp ? Rule.OtpPartialProgramCount : Rule.PartialProgramCount,
                $"This is program {page.Programs + 1} of {row} with no erase between, but the part allows {limit}.");
        }

        if (row.Page < block.HighestPage)
        {
            chip.Rules.Breach(row.IsOtp ? Rule.OtpPageOrder : Rule.PageOrder, $"The host programs {row} after page {block.HighestPage}.");
        }
        else if (!row.IsOtp && row.Page > block.HighestPage + 1)
        {
            chip.Rules.Warn(Rule.PageOrder, $"The host skips from page {block.HighestPage} to {row}.");
        }

        if (usesEcc && (page.Steps & StepsIn(data)) != 0)
        {
            chip.Rules.Breach(Rule.EccSegmentWhole, $"An ECC sector of {row} is programmed again, which spoils its parity.");
        }

        if (TouchesMarker(row, data))
        {
            chip.Rules.Warn(Rule.MarkerByteReserved, $"The data for {row} covers the bad-block marker, so the block will look bad.");
        }
    }

    public void NoteProgram(Row row, ReadOnlySpan<byte> data)
    {
        if (!IsMark(row, data))
        {
            HistoryOf(row.Block).Add(row.Page, StepsIn(data));
        }
    }

    public void NotePoke(Row row, ReadOnlySpan<byte> data)
    {
        HistoryOf(row.Block).Forget(row.Page);
        if (!Bytes.AreErased(data))
        {
            NoteProgram(row, data);
        }
    }

    public void CheckErase(int block)
    {
        CheckUsable(block, "erased");
        if (!_hasScanned)
        {
            _hasScanned = true;
            chip.Rules.Warn(Rule.ScanBeforeErase, $"Block {block} is erased before any bad-block mark was read.");
        }
    }

    public void NoteErased(int block) => _blocks.Remove(block);

    /// <summary>Holds a move inside the chip to whichever limits the part has.</summary>
    public void CheckCopy(Row source, Row target)
    {
        Limit(Rule.CopybackParity, source.Page % 2 == target.Page % 2, "between an odd and an even page");
        Limit(Rule.DataMoveParity, source.Block % 2 == target.Block % 2, "between an odd and an even block");
        Limit(Rule.CopybackSameDie, chip.Rows.DieOf(source) == chip.Rows.DieOf(target), "to another die");
        Limit(Rule.CopybackSamePlane, chip.Rows.PlaneOf(source) == chip.Rows.PlaneOf(target), "to another plane");

        void Limit(Rule rule, bool isKept, string move)
        {
            if (!isKept && !source.IsOtp && !target.IsOtp)
            {
                chip.Rules.Breach(rule, $"The chip cannot move a page {move}, as from {source} to {target}.");
            }
        }
    }

    private bool TouchesMarker(Row row, ReadOnlySpan<byte> data) =>
        IsMarkerPage(row) && !Bytes.AreErased(data.Slice(_info.BadBlockMarker.Column, _info.BadBlockMarker.Bytes));

    private ulong StepsIn(ReadOnlySpan<byte> data) => chip.Cells.Ecc?.WrittenSteps(data) ?? 0;

    private void CheckUsable(int block, string verb)
    {
        if (_factoryBad.Contains(block))
        {
            chip.Rules.Breach(Rule.BadBlockWrite, $"Block {block} left the factory bad, and is {verb}.");
        }

        if (_retired.Contains(block))
        {
            chip.Rules.Breach(Rule.FailedBlockReuse, $"Block {block} is {verb} after a failure. Move its pages and mark it bad.");
        }
    }

    private BlockHistory HistoryOf(int block)
    {
        if (!_blocks.TryGetValue(block, out BlockHistory? history))
        {
            _blocks[block] = history = new BlockHistory();
            if (chip.Options.Image is not null && block != Row.OtpBlock)
            {
                InferFromCells(block, history);
            }
        }

        return history;
    }

    /// <summary>An image holds no history, so a page with more zeros than flips would explain counts as programmed once.</summary>
    private void InferFromCells(int block, BlockHistory history)
    {
        int explicable = (8 * Math.Max(2, _info.BadBlockMarker.Bytes)) + ((_info.Layout.Strength + 1) * _info.Layout.Steps.Count);
        for (int page = 0; page < _info.PagesPerBlock; page++)
        {
            ReadOnlySpan<byte> cells = chip.Cells.Peek(new Row(block, page));
            if (!Bytes.AreErased(cells) && Bytes.CountZeroBits(cells) > explicable)
            {
                history.Add(page, StepsIn(cells));
            }
        }
    }

    private readonly record struct PageHistory(int Programs, ulong Steps);

    private sealed class BlockHistory
    {
        public Dictionary<int, PageHistory> Pages { get; private init; } = [];

        public int? HighestPage { get; private set; }

        public BlockHistory Copy() => new() { Pages = new(Pages), HighestPage = HighestPage };

        public void Forget(int page)
        {
            Pages.Remove(page);
            HighestPage = Pages.Keys.Max(each => (int?)each);
        }

        public void Add(int page, ulong steps)
        {
            PageHistory before = Pages.GetValueOrDefault(page);
            Pages[page] = new PageHistory(before.Programs + 1, before.Steps | steps);
            HighestPage = Math.Max(page, HighestPage ?? 0);
        }
    }
}
