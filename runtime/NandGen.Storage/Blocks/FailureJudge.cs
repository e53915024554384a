namespace NandGen.Storage.Blocks;

[Flags]
internal enum Writes
{
    None = 0,
    Program = 1,
    Erase = 2,
}

/// <summary>Tells a block that has failed from a chip that is failing for a while, as it does on a weak supply.</summary>
/// <remarks>Datasheets forbid trying a failed block again, so the only evidence is how the other blocks fare.</remarks>
internal sealed class FailureJudge
{
    /// <summary>So many failures close together are not the blocks' fault.</summary>
    private const int LongRun = 8;

    /// <summary>So many writes in a row that succeed end a run.</summary>
    private const int CalmWrites = 16;

    /// <summary>A glitch can garble any page, but hardly the same one so often with no good program between.</summary>
    private const int GarblesForFailure = 3;

    private readonly List<int> _accused = [];
    private readonly Dictionary<int, (int Page, int Times)> _garbles = [];
    private Writes _unproven;
    private int _run;
    private int _successes;

    /// <summary>The blocks that have failed, and wait for the chip to show that it works.</summary>
    public IReadOnlyList<int> Accused => _accused;

    /// <summary>Whether each kind of write that failed has since succeeded in another block.</summary>
    public bool CanJudge => _accused.Count > 0 && _unproven == Writes.None;

    public void NoteFailure(int block, Writes write)
    {
        _accused.Add(block);
        _unproven |= write;
        _run++;
        _successes = 0;
    }

    public void NoteSuccess(Writes write)
    {
        _unproven &= ~write;
        if (_accused.Count == 0 && _run > 0 && ++_successes >= CalmWrites)
        {
            _run = 0;
        }
    }

    /// <summary>Notes a page that was programmed but fails ECC, and returns whether that amounts to a failure of its block.</summary>
    public bool NoteGarbled(int block, int page)
    {
        int times = _garbles.TryGetValue(block, out (int Page, int Times) before) && before.Page == page ? before.Times + 1 : 1;
        _garbles[block] = (page, times);
        return times >= GarblesForFailure;
    }

    public void NoteStored(int block, int page)
    {
        if (_garbles.TryGetValue(block, out (int Page, int Times) before) && before.Page == page)
        {
            _garbles.Remove(block);
        }
    }

    /// <summary>Whether the accused are to blame. Only a failure that stands alone may make a volume read-only for good.</summary>
    public bool AreGuilty(int spareBlocks) => _run == 1 || (_run < LongRun && _accused.Count <= spareBlocks);

    public void Dismiss() => _accused.Clear();
}
