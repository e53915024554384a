using NandGen.Formats;

namespace NandGen.Boards;

/// <summary>Decides which block holds each block of each volume, as Linux does when it attaches by scanning.</summary>
internal sealed class UbiScan
{
    public const int TableVolume = 0x7FFFEFFF;

    private const int RejectIfUnknown = 5;

    private readonly DumpSurvey _survey;
    private readonly Dictionary<(int Volume, int Logical), int> _holders = [];

    /// <exception cref="InvalidDataException">Linux would not attach these blocks.</exception>
    public UbiScan(DumpSurvey survey, IReadOnlyList<int> blocks)
    {
        _survey = survey;
        DataOffset = CheckEraseHeaders(blocks);
        foreach (int block in blocks)
        {
            if (survey.Heads[block].VolumeHeader is { } header)
            {
                Add(block, header);
            }
        }
    }

    public int DataOffset { get; }

    /// <summary>The newer copies that were passed over, because their data does not match its checksum.</summary>
    public List<int> UnfinishedCopies { get; } = [];

    /// <summary>The device's block for each written block of a volume.</summary>
    public Dictionary<int, int> BlocksOf(int volume) =>
        _holders.Where(holder => holder.Key.Volume == volume).ToDictionary(holder => holder.Key.Logical, holder => holder.Value);

    private int CheckEraseHeaders(IReadOnlyList<int> blocks)
    {
        UbiEraseHeader? first = null;
        (int Block, uint Number)? image = null;
        foreach (int block in blocks)
        {
            if (_survey.Heads[block].EraseHeader is not { } header)
            {
                continue;
            }

            first ??= header;
            if (header.Version != 1)
            {
                throw new InvalidDataException($"Block {block} is of version {header.Version} of UBI, and only version 1 is known.");
            }

            if (_survey.Heads[block].DataOffset == 0
                || (header.VolumeHeaderOffset, header.DataOffset) != (first.Value.VolumeHeaderOffset, first.Value.DataOffset))
            {
                throw new InvalidDataException($"The header of block {block} has offsets that do not suit the device or the other blocks.");
            }

            // Old tools write no number.
            image ??= header.ImageSequence == 0 ? null : (block, header.ImageSequence);
            if (header.ImageSequence != 0 && header.ImageSequence != image!.Value.Number)
            {
                throw new InvalidDataException(
                    $"Blocks {image.Value.Block} and {block} are of different UBI images "
                        + $"({image.Value.Number} and {header.ImageSequence}). One was written over the other without an erase, or they "
                        + "are separate partitions.");
            }
        }

        return first?.DataOffset ?? throw new InvalidDataException("No block has a whole erase-counter header.");
    }

    private void Add(int block, UbiVolumeHeader header)
    {
        if (header.VolumeId < 0 || header.LogicalBlock < 0 || header.VolumeType is not (UbiVolumeRecord.Dynamic or UbiVolumeRecord.Static)
            || header.VolumeId is >= UbiVolumeRecord.MaxVolumes and < TableVolume || _survey.Heads[block].DataOffset != DataOffset)
        {
            throw new InvalidDataException($"The volume header of block {block} has impossible values.");
        }

        // UBI's other volumes of its own, such as the fastmap, hold nothing of the user's.
        if (header.VolumeId > TableVolume)
        {
            if (header.Compatibility == RejectIfUnknown)
            {
                throw new InvalidDataException($"Block {block} belongs to an internal volume that is not known and may not be ignored.");
            }

            return;
        }

        (int, int) key = (header.VolumeId, header.LogicalBlock);
        _holders[key] = _holders.TryGetValue(key, out int rival) ? Choose(rival, block) : block;
    }

    /// <summary>The newer of two blocks counts, unless it is a copy that was not written to its end.</summary>
    private int Choose(int one, int other)
    {
        ulong oneSequence = _survey.Heads[one].VolumeHeader!.Value.Sequence;
        ulong otherSequence = _survey.Heads[other].VolumeHeader!.Value.Sequence;
        if (oneSequence == otherSequence)
        {
            throw new InvalidDataException($"Blocks {one} and {other} hold the same block of a volume, and neither is the newer.");
        }

        (int older, int newer) = oneSequence < otherSequence ? (one, other) : (other, one);
        if (_survey.Heads[newer].VolumeHeader!.Value.IsCopy && _survey.FactsOf(newer).UbiData == Checksums.Fail)
        {
            UnfinishedCopies.Add(newer);
            return older;
        }

        return newer;
    }
}
