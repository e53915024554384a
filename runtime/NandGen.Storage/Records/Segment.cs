namespace NandGen.Storage.Records;

/// <summary>Two blocks that hold the same records, one to a page.</summary>
/// <param name="Serial">Higher than that of every segment before it, from 1.</param>
/// <param name="First">The block that takes each record first.</param>
/// <param name="Second">The block that takes it next.</param>
/// <param name="FirstSequence">The number of the record in page 0. From it on, this segment overrules its parent.</param>
/// <param name="ParentSerial">The serial of the segment that holds the record before that, or 0.</param>
/// <param name="ParentBlock">That segment's first block. A torn segment that nobody saw may share its serial.</param>
internal sealed record Segment(uint Serial, int First, int Second, long FirstSequence, uint ParentSerial, int ParentBlock)
{
    public bool IsChildOf(Segment parent) =>
        (parent.Serial, parent.First) == (ParentSerial, ParentBlock) && parent.FirstSequence < FirstSequence;
}
