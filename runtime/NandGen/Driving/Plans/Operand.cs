using System.Runtime.CompilerServices;
using NandGen.Description;

namespace NandGen.Driving.Plans;

/// <summary>Some address or data bytes of a command.</summary>
/// <param name="Source">What fills them.</param>
/// <param name="Bytes">How many they are.</param>
/// <param name="Value">A literal's value, or a block number's shift.</param>
/// <param name="Argument">The position of the command's argument that is added to them, or -1.</param>
internal readonly record struct Operand(OperandSource Source, int Bytes, int Value, int Argument)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint ValueIn(DriverPlan driver, in StepOperands operands, int column, ReadOnlySpan<int> arguments)
    {
        uint value = Source switch
        {
            OperandSource.Literal => (uint)Value,
            OperandSource.Column => (uint)column,
            OperandSource.Page or OperandSource.Block => driver.Row(operands.Place),
            OperandSource.BlockNumber => (uint)(operands.Place.Block << Value),
            OperandSource.OtpPage => (uint)operands.OtpPage,
            _ => 0,
        };
        return Argument < 0 ? value : value | (uint)arguments[Argument];
    }
}
