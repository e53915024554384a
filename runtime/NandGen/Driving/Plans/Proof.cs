using NandGen.Driving.Contracts;

namespace NandGen.Driving.Plans;

/// <summary>A bit of a reply that shows something of the chip's state when it is true.</summary>
internal readonly record struct Proof(ReplyBit Bit, Transitions Shows)
{
    public ulong AppliedTo(ulong state, byte reply) => Bit.In(reply) ? Shows.From(state).AppliedTo(state) : state;
}
