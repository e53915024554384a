using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Storage;

/// <summary>
/// A log is a series of frames. Each begins with a code, seven bits to a byte, the lowest first. The code of a record is its length
/// plus 1. Code 0 is a jump, which is followed by the number of the next record.
/// </summary>
internal static class Frame
{
    public const int MostCodeBytes = 3;
    public const int JumpCode = 0;
    public const int BitsInAByte = 7;
    public const byte MoreFollows = 0x80;

    /// <summary>Writes the code of a record, and returns its size.</summary>
    public static int WriteCode(Span<byte> code, int recordBytes)
    {
        int count = 0;
        int rest = recordBytes + 1;
        for (; rest >= MoreFollows; rest >>= BitsInAByte)
        {
            code[count++] = (byte)(rest | MoreFollows);
        }

        code[count++] = (byte)rest;
        return count;
    }

    public static byte[] JumpTo(long number)
    {
        byte[] frame = new byte[1 + sizeof(long)];
        WriteInt64LittleEndian(frame.AsSpan(1), number);
        return frame;
    }
}
