namespace NandGen.Hardware;

/// <summary>Reads pages, by MEMREAD where the kernel has it (6.1 and later), and otherwise by the older calls.</summary>
internal sealed class MtdReader(IMtdFile file, PageDeviceInfo device, int rewriteThreshold)
{
    // Another reader's failure moves the shared counter too, so a page gets several chances to be read while it stands still.
    private const int CountedTries = 3;

    private bool _lacksMemRead;

    /// <summary>Reads a page's data, and its spare bytes unless that span is empty.</summary>
    public EccResult Read(long offset, Span<byte> data, Span<byte> spare, MtdMode mode)
    {
        if (!_lacksMemRead)
        {
            var transfer = new MtdTransfer { Mode = mode };
            int outcome = file.Transfer(MtdRequest.Read, offset, data, spare, ref transfer);
            _lacksMemRead = outcome == Errno.UnknownRequest;
            if (!_lacksMemRead)
            {
                Require(transfer.DataBytes == data.Length && transfer.SpareBytes == spare.Length, outcome, offset);
                bool isLost = outcome == Errno.Uncorrectable || transfer.UncorrectableSectors > 0;
                return isLost ? EccResult.Uncorrectable : Corrected(transfer.MostFlips);
            }
        }

        if (mode == MtdMode.Corrected)
        {
            return ReadBetweenCounts(offset, data, spare);
        }

        ReadInFileMode(offset, data, spare, MtdRequest.RawFileMode);
        return default;
    }

    /// <summary>A plain read succeeds on a page that cannot be corrected. Only the kernel's count of failures tells.</summary>
    private EccResult ReadBetweenCounts(long offset, Span<byte> data, Span<byte> spare)
    {
        for (int tries = 0; tries < CountedTries; tries++)
        {
            MtdCounters before = ReadCounters(offset);
            ReadInFileMode(offset, data, spare, MtdRequest.NormalFileMode);
            MtdCounters after = ReadCounters(offset);
            if (after.Failed == before.Failed)
            {
                // The count is the whole page's, so it is an upper bound for the worst ECC sector.
                return Corrected(Math.Min(after.Corrected - before.Corrected, (uint)Math.Max(device.EccStrength, 1)));
            }
        }

        return EccResult.Uncorrectable;
    }

    private void ReadInFileMode(long offset, Span<byte> data, Span<byte> spare, int fileMode)
    {
        Require(isWhole: true, file.Control(MtdRequest.SetFileMode, fileMode), offset);
        Require(file.Read(data, offset) == data.Length, outcome: 0, offset);
        if (!spare.IsEmpty)
        {
            Require(isWhole: true, file.ReadSpare(offset, spare), offset);
        }
    }

    private MtdCounters ReadCounters(long offset)
    {
        MtdCounters counters = default;
        Require(isWhole: true, file.Ask(MtdRequest.GetEccStats, ref counters), offset);
        return counters;
    }

    private EccResult Corrected(uint flips) => new() { BitFlips = (int)flips, ShouldRewrite = flips > 0 && flips >= rewriteThreshold };

    private void Require(bool isWhole, int outcome, long offset)
    {
        bool hasData = outcome is >= 0 or Errno.Corrected or Errno.Uncorrectable;
        if (hasData && isWhole)
        {
            return;
        }

        long row = offset / device.PageBytes;
        var place = new NandContext(device.Name, "ReadPage", (int)(row / device.PagesPerBlock), (int)(row % device.PagesPerBlock));
        throw new NandException(
            place, $"{(hasData ? "the kernel gave only a part of the page" : Errno.Describe(outcome))}. The kernel's log may say why.");
    }
}
