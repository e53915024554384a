namespace NandGen.Simulation;

/// <summary>Moves the four bytes of a feature between the bus and its register.</summary>
internal sealed class FeatureTransfers(Chip chip, TargetState state, PinTiming pins)
{
    private const int FeatureBytes = 4;

    private readonly byte[] _bytes = new byte[FeatureBytes];
    private readonly Dictionary<byte, byte[]> _upperBytes = [];
    private byte _address;
    private int _count;

    public void Get(byte address)
    {
        state.Output.Select(OutputKind.Feature, [state.Features.Read(address), .. _upperBytes.GetValueOrDefault(address, [0, 0, 0])]);
        Await(CommandNames.GetFeature);
    }

    public void PowerUp() => _upperBytes.Clear();

    public void OpenSet(byte address) => (state.Sequence.Kind, _address, _count) = (Sequence.SetFeature, address, 0);

    public void CheckNoSetIsOpen()
    {
        if (state.Sequence.TryClose(Sequence.SetFeature))
        {
            ReportLength();
        }
    }

    public void Take(ReadOnlySpan<byte> data, DataWidth width)
    {
        if (width == DataWidth.Word)
        {
            if (Words.LowBytes(data[1..]).Any(high => high != 0))
            {
                chip.Rules.Breach(Rule.X16UpperByte, "A feature's bytes travel on the low eight lines, with the upper eight low.");
            }

            data = Words.LowBytes(data);
        }

        Bytes.CopyClipped(data, _bytes, _count);
        _count += data.Length;
        if (_count < FeatureBytes)
        {
            return;
        }

        state.Sequence.Kind = Sequence.None;
        if (_count > FeatureBytes)
        {
            ReportLength();
        }

        uint used = chip.Info.Registers.FirstOrDefault(register => register.Address == _address)?.UpperMask ?? 0;
        if ((BitConverter.ToUInt32(_bytes) & ~(used | 0xFF)) != 0)
        {
            chip.Rules.Breach(Rule.FeatureReservedBits, used == 0
                ? $"All but the first byte of feature {_address:X2}h must be zero."
                : $"The last three bytes of feature {_address:X2}h set reserved bits.");
        }

        _upperBytes[_address] = used == 0 ? [0, 0, 0] : _bytes[1..];
        state.Features.Write(_address, _bytes[0]);
        Await(CommandNames.SetFeature);
    }

    private void ReportLength() => chip.Rules.Breach(Rule.FeatureLength, $"A feature takes {FeatureBytes} bytes, but got {_count}.");

    private void Await(string command)
    {
        if (chip.Times.FindAfter(command) is { } time)
        {
            state.GoBusy(Activity.Other, time);
        }
        else
        {
            state.Busy.Clear();
            pins.AfterSilentFeature();
        }
    }
}
