using NandGen.Description;

namespace NandGen.Driving.Plans;

/// <summary>One named bit of a reply. A bit that the part lacks is never true.</summary>
internal readonly struct ReplyBit(BitField? field)
{
    private readonly byte _mask = field?.Mask ?? 0;
    private readonly bool _isActiveLow = field?.IsActiveLow ?? false;

    public bool Exists => _mask != 0;

    public static ReplyBit Named(string name, IReadOnlyList<BitField> fields) => new(fields.FirstOrDefault(field => field.Name == name));

    public bool In(byte reply) => ((reply & _mask) != 0) != _isActiveLow;
}

/// <summary>The bits of the status byte that the operations test.</summary>
internal sealed class StatusBits(IReadOnlyList<BitField> fields)
{
    public ReplyBit IsReady { get; } = ReplyBit.Named("IsReady", fields);

    public ReplyBit IsArrayReady { get; } = ReplyBit.Named("IsArrayReady", fields);

    public ReplyBit IsWriteProtected { get; } = ReplyBit.Named("IsWriteProtected", fields);

    public ReplyBit IsWriteEnabled { get; } = ReplyBit.Named("IsWriteEnabled", fields);

    public ReplyBit Failed { get; } = ReplyBit.Named("Failed", fields);

    public ReplyBit PreviousFailed { get; } = ReplyBit.Named("PreviousFailed", fields);

    public ReplyBit ProgramFailed { get; } = ReplyBit.Named("ProgramFailed", fields);

    public ReplyBit EraseFailed { get; } = ReplyBit.Named("EraseFailed", fields);
}
