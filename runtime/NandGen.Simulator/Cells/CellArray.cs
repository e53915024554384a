using System.Runtime.InteropServices;

namespace NandGen.Simulation;

/// <summary>The cells. A write takes effect when its time is up; one that fails or is cut short changes only some of its bits.</summary>
internal sealed class CellArray
{
    private readonly Chip _chip;
    private readonly ChipInfo _info;
    private readonly List<Write> _writes = [];
    private readonly UnstablePages _unstable;
    private readonly byte[] _cells;
    private readonly byte[] _noise;
    private IPageStore _array;
    private MemoryPageStore _otp = new();

    public CellArray(Chip chip)
    {
        (_chip, _info, _unstable) = (chip, chip.Info, new UnstablePages(chip));
        Ecc = _info.Ecc.IsOnDie ? new OnDieEcc(_info) : null;
        _cells = new byte[_info.RawPageBytes + (Ecc?.HiddenBytes ?? 0)];
        _noise = new byte[_cells.Length];
        _array = chip.Options.Image?.Attach(_info, Ecc?.HiddenBytes ?? 0) ?? new MemoryPageStore();
    }

    public OnDieEcc? Ecc { get; }

    public long Reads { get; private set; }

    /// <summary>A page's data and spare, valid until the next call.</summary>
    public ReadOnlySpan<byte> Peek(Row row) => Load(row)[.._info.RawPageBytes];

    /// <summary>Whether a page holds a whole bad-block mark that will last.</summary>
    public bool HasFirmMark(Row row) =>
        !_unstable.Contains(row) && !Load(row).Slice(_info.BadBlockMarker.Column, _info.BadBlockMarker.Bytes).ContainsAnyExcept((byte)0);

    public Saved Save() => new(new MemoryPageStore(InMemory()), new MemoryPageStore(_otp), _unstable.Save());

    public void Restore(Saved saved)
    {
        InMemory();
        _writes.Clear();
        _array = new MemoryPageStore(saved.Array);
        _otp = new MemoryPageStore(saved.Otp);
        _unstable.Restore(saved.UnstablePages);
    }

    public void Poke(Row row, ReadOnlySpan<byte> bytes, bool addsParity)
    {
        byte[] raw = new byte[_info.RawPageBytes];
        Bytes.CopyPadded(bytes, 0, raw);
        _chip.History.NotePoke(row, raw);
        _chip.Age.NoteProgram(row);
        Bytes.CopyPadded(raw, 0, _cells);
        if (addsParity)
        {
            Ecc?.Encode(_cells);
        }

        Store(row);
    }

    public void FlipBit(Row row, int column, int bit)
    {
        Load(row)[column] ^= (byte)(1 << bit);
        Store(row);
    }

    public void ClearMarkers(int block)
    {
        foreach (int page in _info.BadBlockMarker.Pages)
        {
            var row = new Row(block, page);
            Load(row).Slice(_info.BadBlockMarker.Column, _info.BadBlockMarker.Bytes).Clear();
            Store(row);
        }
    }

    /// <summary>Fills a cache, and returns the worst step's corrected flips, or <see langword="null"/> if ECC failed.</summary>
    public int? Read(Row row, Span<byte> cache, bool usesEcc)
    {
        if (row.IsOtp && _chip.Otp.FactoryPage(row) is { } factoryPage)
        {
            Bytes.CopyPadded(factoryPage, 0, cache);
            return 0;
        }

        Reads++;
        Span<byte> cells = Load(row);
        if (_unstable.DecaysOnRead(row, cells))
        {
            SetHalfTheBits(_cells);
            Store(row);
        }

        _chip.Age.Read(row, cells[.._info.RawPageBytes]);
        _chip.Faults.FlipBits(cells[.._info.RawPageBytes]);
        int? flips = usesEcc ? Ecc!.Correct(cells) : 0;
        cells[.._info.RawPageBytes].CopyTo(cache);
        return flips;
    }

    /// <summary>Begins a program, and returns whether it will fail.</summary>
    public bool StartProgram(Row row, ReadOnlySpan<byte> data, bool usesEcc, long doneAt)
    {
        byte[] cells = new byte[_cells.Length];
        Bytes.CopyPadded(data, 0, cells);
        WriteOutcome outcome = _chip.Faults.DecideProgram(row);

        // A worn block takes a mark well enough to read back, whatever its status says.
        bool isMark = _chip.History.IsMark(row, data);
        _chip.History.NoteProgram(row, data);
        _chip.Age.NoteProgram(row);
        if (usesEcc)
        {
            Ecc!.Encode(cells);
        }

        return Start(new Write(row, cells, doneAt, isMark && outcome == WriteOutcome.Torn ? WriteOutcome.Whole : outcome), outcome);
    }

    /// <summary>Begins an erase, and returns whether it will fail.</summary>
    public bool StartErase(int block, long doneAt)
    {
        WriteOutcome outcome = _chip.Faults.DecideErase(block);
        return Start(new Write(new Row(block, 0), null, doneAt, outcome), outcome);
    }

    public void FinishDueWrites()
    {
        for (int index = 0; index < _writes.Count; index++)
        {
            if (_writes[index] is var write && write.DoneAt <= _chip.Now)
            {
                _writes.RemoveAt(index--);
                Apply(write);
                if (write is { Cells: null, Outcome: WriteOutcome.Whole })
                {
                    _unstable.NoteErased(write.Row.Block);
                }
            }
        }
    }

    public void TearWrites()
    {
        Write[] writes = [.. _writes];
        _writes.Clear();
        foreach (Write write in writes)
        {
            Apply(write.Outcome == WriteOutcome.Whole ? write with { Outcome = _unstable.Cut(write.Row, write.Cells is null) } : write);
        }
    }

    private static void And(Span<byte> cells, ReadOnlySpan<byte> data)
    {
        Span<ulong> words = MemoryMarshal.Cast<byte, ulong>(cells);
        ReadOnlySpan<ulong> dataWords = MemoryMarshal.Cast<byte, ulong>(data);
        for (int index = 0; index < words.Length; index++)
        {
            words[index] &= dataWords[index];
        }

        for (int index = words.Length * sizeof(ulong); index < cells.Length; index++)
        {
            cells[index] &= data[index];
        }
    }

    private bool Start(Write write, WriteOutcome reported)
    {
        _writes.Add(_chip.Faults.TakeCutInWrite() ? write with { DoneAt = Picoseconds.Never } : write);
        if (reported != WriteOutcome.Whole && !write.Row.IsOtp)
        {
            _chip.History.NoteFailure(write.Row.Block);
        }

        return reported != WriteOutcome.Whole;
    }

    private void Apply(Write write)
    {
        if (write.Outcome == WriteOutcome.Unchanged)
        {
            return;
        }

        bool isTorn = write.Outcome == WriteOutcome.Torn;
        if (write.Cells is null)
        {
            Erase(write.Row.Block, isTorn);
            return;
        }

        if (isTorn)
        {
            SetHalfTheBits(write.Cells);
        }

        And(Load(write.Row), write.Cells);
        Store(write.Row);
    }

    private void Erase(int block, bool isTorn)
    {
        for (int page = 0; page < _info.PagesPerBlock; page++)
        {
            var row = new Row(block, page);
            if (Bytes.AreErased(Load(row)))
            {
                continue;
            }

            if (isTorn)
            {
                SetHalfTheBits(_cells);
            }
            else
            {
                _cells.AsSpan().Fill(Bytes.Erased);
            }

            Store(row);
        }

        if (!isTorn)
        {
            _chip.History.NoteErased(block);
            _chip.Age.NoteErased(block);
        }
    }

    private void SetHalfTheBits(byte[] cells)
    {
        _chip.Faults.Random.NextBytes(_noise);
        for (int index = 0; index < cells.Length; index++)
        {
            cells[index] |= _noise[index];
        }
    }

    private MemoryPageStore InMemory() =>
        _array as MemoryPageStore ?? throw new NotSupportedException("A chip in an image file has no snapshots. Copy the file.");

    private Span<byte> Load(Row row)
    {
        (row.IsOtp ? _otp : _array).Read(IndexOf(row), _cells);
        return _cells;
    }

    private void Store(Row row) => (row.IsOtp ? _otp : _array).Write(IndexOf(row), _cells);

    private long IndexOf(Row row) => row.IsOtp ? row.Page : ((long)row.Block * _info.PagesPerBlock) + row.Page;

    public sealed record Saved(MemoryPageStore Array, MemoryPageStore Otp, Dictionary<Row, int> UnstablePages);

    /// <summary>A program of these cells, or without any an erase.</summary>
    private readonly record struct Write(Row Row, byte[]? Cells, long DoneAt, WriteOutcome Outcome);
}
