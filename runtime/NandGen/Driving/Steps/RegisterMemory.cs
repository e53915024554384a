using NandGen.Description;
using NandGen.Driving.Plans;

namespace NandGen.Driving.Steps;

/// <summary>What the driver has written to one register of one target. By it, a read shows idle data lines or a restarted chip.</summary>
internal sealed class RegisterMemory(ChipInfo part, RegisterInfo register)
{
    private readonly byte _reliedOn = ModeBits.ReliedOn(part, register.Address);

    // The whole byte that was last written since a reset.
    private byte? _lastWritten;

    // The bits that the driver relies on, and has set to other than their power-up values. A restart changes exactly those.
    private int _changedBits;

    public RegisterInfo Register => register;

    public bool WouldShowRestart => _changedBits != 0;

    public bool ShowsRestart(byte value) => (~(value ^ register.PowerUpValue) & _changedBits) != 0;

    public bool ShowsIdleLines(byte value, int bits) =>
        value is 0 or byte.MaxValue && _lastWritten is byte written && ((written ^ value) & bits) != 0;

    /// <param name="value">The whole byte.</param>
    /// <param name="chosenBits">The bits that the driver chose. The others were only written back.</param>
    public void RecordWrite(byte value, int chosenBits)
    {
        _lastWritten = value;
        Forget(chosenBits);
        _changedBits |= (value ^ register.PowerUpValue) & chosenBits & _reliedOn;
    }

    public void RecordReset()
    {
        _lastWritten = null;
        bool holdsTimingMode = part.Bus == NandBusKind.Parallel && register.Address == TimingMode.Feature;
        if (register.IsClearedByReset || holdsTimingMode)
        {
            Forget(byte.MaxValue);
        }
    }

    /// <summary>Expects nothing more of some bits.</summary>
    public void Forget(int bits) => _changedBits &= ~bits;
}
