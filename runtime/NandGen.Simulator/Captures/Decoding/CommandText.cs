using System.Numerics;
using System.Text;
using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>Puts a captured command's address and data into words.</summary>
internal static class CommandText
{
    private const int MaxShownBytes = 8;

    public static string Details(Chip chip, CommandInfo command, ReadOnlySpan<byte> address, ReadOnlySpan<byte> data, long dataBytes)
    {
        List<string> items = [];
        foreach (OperandInfo operand in command.Operands.Where(operand => command.Phases[operand.Phase].Kind == PhaseKind.Address))
        {
            if (operand.Bytes > address.Length)
            {
                break;
            }

            ulong value = 0;
            for (int index = 0; index < operand.Bytes; index++)
            {
                value |= (ulong)address[chip.Info.Bus == NandBusKind.Spi ? operand.Bytes - 1 - index : index] << (8 * index);
            }

            address = address[operand.Bytes..];
            items.Add(Describe(chip, operand, value));
        }

        string shown = SpacedHex.Format(data[..Math.Min(data.Length, MaxShownBytes)]);
        items.Add(dataBytes <= MaxShownBytes ? shown : $"{dataBytes} bytes: {shown} ...");
        return string.Join(", ", items.Where(item => item != ""));
    }

    public static string Notation(in BusStep step, ReadOnlySpan<byte> bytes)
    {
        var text = new StringBuilder();
        step.AppendTo(text, bytes.Length <= MaxShownBytes ? bytes : default);
        return text.ToString();
    }

    private static string Describe(Chip chip, OperandInfo operand, ulong value) => operand.Source switch
    {
        OperandSource.Column => $"column {value & (BitOperations.RoundUpToPowerOf2((uint)chip.Info.RawPageBytes) - 1)}",
        OperandSource.Page or OperandSource.Block when !chip.Rows.HasBlock(value) => $"row {value:X6}h",
        OperandSource.Page => $"block {chip.Rows.DecodeBlock(value)}, page {chip.Rows.PageBitsOf(value)}",
        OperandSource.Block => $"block {chip.Rows.DecodeBlock(value)}",
        OperandSource.BlockNumber => $"block {value >> operand.Value}",
        OperandSource.Argument => $"{operand.Argument} {value:X2}h",
        _ => "",
    };
}
