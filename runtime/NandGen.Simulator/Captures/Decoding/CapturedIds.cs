namespace NandGen.Simulation;

/// <summary>Watches the answers to Read ID, which show whether the capture is of the part, and holds the chip's side at all.</summary>
internal sealed class CapturedIds(ChipInfo part)
{
    private const int LongestId = 8;

    private bool _hasSeenOwn;
    private byte[]? _other;

    /// <summary>Whether the only IDs were all 00h or all FFh.</summary>
    public bool IsChipSilent => !_hasSeenOwn && _other is not null && IdPattern.IsSilence(_other);

    public void Add(ReadOnlySpan<byte> answer)
    {
        // A 16-bit chip gives its ID on the lower eight lines.
        int bytesPerCycle = part.BusWidth / 8;
        byte[] id = [.. answer.ToArray().Where((_, index) => index % bytesPerCycle == 0).Take(LongestId)];
        if (id.Length < 2)
        {
            return;
        }

        _hasSeenOwn |= part.Ids.Count == 0 || part.Ids.Any(own => own.Allows(id));
        if (_other is null || IdPattern.IsSilence(_other))
        {
            _other = id;
        }
    }

    /// <summary>What is wrong with the IDs, if anything is.</summary>
    public string? Note()
    {
        if (_hasSeenOwn || _other is null)
        {
            return null;
        }

        string id = SpacedHex.Format(_other);
        return IsChipSilent
            ? $"The captured ID is {id}, so the chip does not answer, or the probe on its output has no contact. "
                + "Its status cannot be believed either, and the rules that depend on it are not checked."
            : $"The captured ID is {id}, which is not that of {part.Name}. 'nandgen identify {id}' names the part.";
    }
}
