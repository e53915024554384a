using System.Globalization;
using System.Text;

namespace NandGen.Simulation;

internal enum StepKind
{
    Command,
    Address,
    Write,
    Read,
    Wait,
    Timeout,
    Delay,
    WriteProtectLow,
    WriteProtectHigh,
    SpiWrite,
    SpiRead,
    ChipEnable,
}

/// <summary>One call of a bus, without its bytes. <paramref name="Length"/> counts them, or the nanoseconds of a delay.</summary>
internal readonly record struct BusStep(StepKind Kind, int Length = 0, DataWidth Width = DataWidth.Byte, SpiOperation Operation = default)
{
    /// <summary>Longer data is written without spaces.</summary>
    private const int MaxSpacedBytes = 16;

    public static BusStep ForWriteProtect(bool protect) => new(protect ? StepKind.WriteProtectLow : StepKind.WriteProtectHigh);

    public static BusStep ForFrame(in SpiOperation operation, int written, int read) =>
        read > 0 ? new(StepKind.SpiRead, read, Operation: operation) : new(StepKind.SpiWrite, written, Operation: operation);

    /// <summary>Writes the step in a trace's notation, with its bytes unless there are none.</summary>
    public void AppendTo(StringBuilder text, ReadOnlySpan<byte> bytes)
    {
        CultureInfo invariant = CultureInfo.InvariantCulture;
        switch (Kind)
        {
            case StepKind.Command or StepKind.Address:
                AppendHex(text.Append(Kind == StepKind.Command ? "C " : "A "), bytes);
                break;
            case StepKind.Write or StepKind.Read:
                text.Append(Kind == StepKind.Write ? 'W' : 'R');
                text.Append(Width == DataWidth.Word ? "16 " : " ").Append(Width == DataWidth.Word ? Length / 2 : Length);
                AppendHex(text.Append(bytes.IsEmpty ? "" : " = "), bytes);
                break;
            case StepKind.ChipEnable:
                text.Append(invariant, $"ce {Length}");
                break;
            case StepKind.Delay:
                text.Append(invariant, $"delay {Length}");
                break;
            case StepKind.SpiWrite or StepKind.SpiRead:
                AppendFrame(text, bytes);
                break;
            default:
                text.Append(Kind switch
                {
                    StepKind.Wait => "wait",
                    StepKind.Timeout => "timeout",
                    StepKind.WriteProtectLow => "wp low",
                    _ => "wp high",
                });
                break;
        }
    }

    private static void AppendHex(StringBuilder text, ReadOnlySpan<byte> bytes) =>
        text.Append(bytes.Length > MaxSpacedBytes ? Convert.ToHexString(bytes) : SpacedHex.Format(bytes));

    private static string Lanes(int lanes) => lanes == 1 ? "" : $"/{lanes}";

    private void AppendFrame(StringBuilder text, ReadOnlySpan<byte> bytes)
    {
        CultureInfo invariant = CultureInfo.InvariantCulture;
        text.Append(invariant, $"{Operation.Opcode:X2}");
        if (Operation.AddressBytes > 0)
        {
            string address = Operation.Address.ToString("X8", invariant)[^(2 * Math.Min(Operation.AddressBytes, sizeof(uint)))..];
            text.Append(invariant, $" a:{address}{Lanes(Operation.AddressLanes)}");
        }

        if (Operation.DummyCycles > 0)
        {
            text.Append(invariant, $" d:{Operation.DummyCycles}");
        }

        if (Length > 0)
        {
            text.Append(invariant, $" {(Kind == StepKind.SpiRead ? 'r' : 'w')}:{Length}{Lanes(Operation.DataLanes)}");
            text.Append(bytes.IsEmpty ? "" : "=").Append(Convert.ToHexString(bytes));
        }
    }
}
