using NandGen.Description;

namespace NandGen.Driving.Plans;

/// <summary>The read levels of a part: the values of the one field of its register <c>ReadRetry</c>, in place.</summary>
internal sealed record RetryLevels(byte Address, byte Mask, byte Usual, byte[] Levels)
{
    public static RetryLevels? Of(ChipInfo part)
    {
        RegisterInfo? register = part.Registers.FirstOrDefault(candidate => candidate.Name == "ReadRetry");
        if (register is not { Fields: [BitField field], UpperMask: 0, IsReadOnly: false })
        {
            return null;
        }

        return new RetryLevels(register.Address, field.Mask, (byte)(register.PowerUpValue & field.Mask), ValuesOf(field));
    }

    private static byte[] ValuesOf(BitField field)
    {
        if (field.Values.Count > 0)
        {
            return [.. field.Values];
        }

        return [.. Enumerable.Range(0, 256).Where(value => (value & ~field.Mask) == 0).Select(value => (byte)value)];
    }
}
