using NandGen.Storage.Records;
using NandGen.Storage.State;

namespace NandGen.Storage.Log;

/// <summary>How sure it is that every later mount will find the same last commit.</summary>
internal enum Ending
{
    /// <summary>The second copy of its last record was not begun, so the first may be torn, and readable only for now.</summary>
    MayBeTorn,

    /// <summary>The second copy was begun, so the first was whole, but only one of them can be read.</summary>
    OneCopy,

    /// <summary>The first copy is whole, but something follows it, or the log holds more segments than it may keep.</summary>
    Untidy,

    /// <summary>Both copies read well and end the log, but nothing shows that the second was programmed to its end.</summary>
    Unwitnessed,
    Witnessed,
}

/// <summary>The newest state that was committed.</summary>
/// <param name="State">The state.</param>
/// <param name="Segments">The segments that hold its window, oldest first.</param>
/// <param name="Last">The record that ended the commit.</param>
/// <param name="Window">The records that gave the state.</param>
/// <param name="Ending">Whether a cut may have touched the log's end.</param>
/// <param name="IsDecaying">Whether a record is fading, or has lost a copy.</param>
/// <param name="LostRecords">The records that salvage did without.</param>
internal sealed record LoadedLog(
    VolumeState State, List<Segment> Segments, Record Last, Window Window, Ending Ending, bool IsDecaying, int LostRecords)
{
    public Segment Head => Segments[^1];

    /// <summary>Whether the last record has a copy too few, so that the commit before it may yet be needed.</summary>
    public bool MayFallBack => Ending <= Ending.OneCopy;

    public bool NeedsSweep => Last.Has(RecordTraits.NeedsSweep);
}
