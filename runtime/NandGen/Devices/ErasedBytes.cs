namespace NandGen;

/// <summary>Makes buffers that hold what erased cells do.</summary>
internal static class ErasedBytes
{
    public static byte[] New(int length)
    {
        byte[] bytes = new byte[length];
        bytes.AsSpan().Fill(byte.MaxValue);
        return bytes;
    }
}
