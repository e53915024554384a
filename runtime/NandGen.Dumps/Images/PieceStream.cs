using NandGen.Dumps.Sources;

namespace NandGen.Dumps.Images;

/// <summary>A stream of equal pieces, such as pages or blocks, each of which is made when it is read. The last may be short.</summary>
internal abstract class PieceStream(long length, int pieceBytes) : ViewStream(length)
{
    protected abstract byte[] MakePiece(long index);

    protected sealed override void ReadAt(long offset, Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int within = (int)(offset % pieceBytes);
            int count = Math.Min(pieceBytes - within, bytes.Length);
            MakePiece(offset / pieceBytes).AsSpan(within, count).CopyTo(bytes);
            bytes = bytes[count..];
            offset += count;
        }
    }
}
