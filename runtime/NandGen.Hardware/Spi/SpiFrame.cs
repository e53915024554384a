namespace NandGen.Hardware;

/// <summary>Turns an operation into the bytes of one single-lane frame.</summary>
internal static class SpiFrame
{
    /// <summary>The room kept for the opcode, address and dummy bytes.</summary>
    public const int MaxHeaderBytes = 8;

    /// <summary>The shortest frame that a transport must carry: a header and an ID.</summary>
    public const int MinFrameBytes = MaxHeaderBytes + 8;

    /// <summary>The longest frame that is used, whatever a transport offers. It holds any page, and FTDI's chips take no more.</summary>
    public const int MaxFrameBytes = ushort.MaxValue;

    /// <summary>Writes the bytes that the host sends, and returns how many they are.</summary>
    public static int Encode(in SpiOperation operation, ReadOnlySpan<byte> write, int readBytes, int maxDataBytes, Span<byte> frame)
    {
        int headerBytes = 1 + operation.AddressBytes + (operation.DummyCycles / 8);
        if (operation.AddressLanes != 1 || operation.DataLanes != 1 || operation.DummyCycles % 8 != 0 || headerBytes > MaxHeaderBytes
            || operation.AddressBytes is < 0 or > sizeof(uint) || operation.DummyCycles < 0)
        {
            throw new NotSupportedException(
                $"This bus moves whole bytes on one lane, with a header of at most {MaxHeaderBytes}: not {operation}.");
        }

        if (write.Length + readBytes > maxDataBytes)
        {
            throw new ArgumentException(
                $"This bus moves at most {maxDataBytes} data bytes in an operation, not {write.Length + readBytes}.");
        }

        frame[..headerBytes].Clear();
        frame[0] = operation.Opcode;
        for (int index = 0; index < operation.AddressBytes; index++)
        {
            frame[operation.AddressBytes - index] = (byte)(operation.Address >> (8 * index));
        }

        write.CopyTo(frame[headerBytes..]);
        return headerBytes + write.Length;
    }
}
