using NandGen.CompilerServices;
using NandGen.Storage.Opening;

namespace NandGen.Storage;

/// <summary>The volumes on a chip, in a dump or in a packed image.</summary>
public sealed class VolumeSearch
{
    private readonly IPageDevice _device;

    private VolumeSearch(IPageDevice device, Survey survey)
    {
        _device = device;
        MetadataBlocks = survey.Traces.Count;
        IsBlank = survey.WrittenBlocks == 0;
        HasNewerFormat = survey.HasNewerFormat;
        IEnumerable<VolumePlace> places = survey.Traces.GroupBy(trace => (trace.StatedFirstBlock, trace.Blocks)).SelectMany(PlacesOf);
        Volumes = [.. places.OrderBy(place => place.FirstBlock)];
    }

    /// <summary>The volumes that have metadata here. Only mounting one shows whether it is whole.</summary>
    public IReadOnlyList<VolumePlace> Volumes { get; }

    /// <summary>The blocks whose metadata passes its checksum. Of two ways to read a file, the right one has more.</summary>
    public int MetadataBlocks { get; }

    /// <summary>Whether every block begins with an erased page.</summary>
    public bool IsBlank { get; }

    /// <summary>Whether there is a volume in a format that this release does not read. It is not among <see cref="Volumes"/>.</summary>
    public bool HasNewerFormat { get; }

    /// <summary>Looks at the first page of every block. It changes nothing.</summary>
    /// <param name="device">A chip, a partition, or a file with all bad blocks in their places.</param>
    /// <returns>What was found.</returns>
    [UsesChip]
    public static VolumeSearch Of(IPageDevice device)
    {
        ArgumentNullException.ThrowIfNull(device);
        return new VolumeSearch(device, VolumeSurvey.Scan(device));
    }

    /// <summary>The places of volumes that were made alike. There are several if one image was written into several partitions.</summary>
    private List<VolumePlace> PlacesOf(IEnumerable<VolumeTrace> alike)
    {
        List<VolumePlace> places = [];
        int previous = int.MaxValue;
        foreach (IGrouping<int, VolumeTrace> traces in alike.GroupBy(StartOf).OrderByDescending(traces => traces.Key))
        {
            // Blocks that were left out of a dump make one volume seem to begin in several places, of which the last is nearest the truth.
            int offset = traces.Key;
            VolumeTrace trace = traces.First();
            if (offset + trace.Blocks > previous)
            {
                continue;
            }

            bool isJustTheVolume = _device.Device.IsReadOnly && offset == 0 && _device.Device.Blocks <= trace.Blocks;
            int firstBlock = isJustTheVolume ? trace.StatedFirstBlock : offset;
            places.Add(new VolumePlace(_device, offset, firstBlock, trace.Blocks, traces.All(one => one.IsInImage)));
            previous = offset;
        }

        return places;
    }

    private int StartOf(VolumeTrace trace)
    {
        if (!trace.IsInImage)
        {
            return trace.Block - trace.BlockInVolume;
        }

        // An image lies around the bad blocks, so its numbers count only the good ones.
        int start = trace.Block;
        for (int good = 0; good < trace.BlockInVolume; good += IsBad(start) ? 0 : 1)
        {
            start--;
        }

        // Bad blocks just before it are its own if it was made for them, or if the device leaves it no other choice.
        int stated = trace.StatedFirstBlock - _device.Device.FirstBlock;
        int earliest = start;
        while (IsBad(earliest - 1))
        {
            earliest--;
        }

        return stated >= earliest && stated <= start ? stated : Math.Clamp(_device.Device.Blocks - trace.Blocks, earliest, start);
    }

    private bool IsBad(int block) => block >= 0 && Marks.Grade(_device, block) > MarkGrade.OneBit;
}
