namespace NandGen.Tool.Dumps;

/// <summary>Notices, as early as it can, that most written pages fail. Wear does not do that; a wrong ECC does.</summary>
internal sealed class FailureWatch(Action<string> raise)
{
    private const int EnoughPages = 16;
    private const int EnoughAtTheEnd = 2;

    private long _written;
    private long _failed;

    public bool HasRaised { get; private set; }

    /// <summary>Counts pages of a good block that are not erased.</summary>
    public void Add(int writtenPages, int failedPages)
    {
        (_written, _failed) = (_written + writtenPages, _failed + failedPages);
        RaiseIfDue(EnoughPages);
    }

    public void Finish() => RaiseIfDue(EnoughAtTheEnd);

    private void RaiseIfDue(int enough)
    {
        if (!HasRaised && _failed >= enough && 2 * _failed > _written)
        {
            HasRaised = true;
            raise($"{_failed} of the first {_written} written pages cannot be corrected, so the ECC layout is probably wrong.");
        }
    }
}
