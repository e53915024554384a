namespace NandGen.Simulation;

/// <summary>An SPI frame's address, whose highest byte goes first.</summary>
internal static class BigEndian
{
    public static uint ToNumber(ReadOnlySpan<byte> bytes)
    {
        uint value = 0;
        foreach (byte next in bytes)
        {
            value = (value << 8) | next;
        }

        return value;
    }

    public static byte[] ToBytes(uint value, int count)
    {
        byte[] bytes = new byte[count];
        for (int index = count - 1; index >= 0; index--, value >>= 8)
        {
            bytes[index] = (byte)value;
        }

        return bytes;
    }
}
