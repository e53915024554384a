using System.Text;

namespace NandGen.Simulation;

/// <summary>A raw dump that serves as a simulated chip's array: pages in order, each followed by its spare bytes.</summary>
/// <remarks>
/// Pages past the file's end are erased, and the file grows as they are programmed. Where a part's on-die parity does not fit in the
/// spare bytes, the rest is kept beside the file, under its name with <c>.ecc</c> added.
/// </remarks>
public sealed class NandImageFile : IDisposable, IPageStore
{
    private readonly string _path;
    private readonly ErasedFile _pages;
    private ErasedFile? _parity;
    private int _rawBytes;
    private int _headerBytes;

    /// <summary>Opens an image, or makes an empty one.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public NandImageFile(string path) => (_path, _pages) = (path, new ErasedFile(path));

    /// <summary>Closes the file. Every finished write is already in it.</summary>
    public void Dispose()
    {
        _pages.Dispose();
        _parity?.Dispose();
    }

    void IPageStore.Read(long index, Span<byte> cells)
    {
        _pages.Read(index * _rawBytes, cells[.._rawBytes]);
        _parity?.Read(_headerBytes + (index * (cells.Length - _rawBytes)), cells[_rawBytes..]);
    }

    void IPageStore.Write(long index, ReadOnlySpan<byte> cells)
    {
        _pages.Write(index * _rawBytes, cells[.._rawBytes]);
        _parity?.Write(_headerBytes + (index * (cells.Length - _rawBytes)), cells[_rawBytes..]);
    }

    internal IPageStore Attach(ChipInfo info, int hiddenBytes)
    {
        if (_rawBytes != 0)
        {
            throw new InvalidOperationException($"{_path} already serves a simulator. Dispose of it and open it again.");
        }

        long chipBytes = (long)info.Blocks * info.PagesPerBlock * info.RawPageBytes;
        if (_pages.Length % info.RawPageBytes != 0 || _pages.Length > chipBytes)
        {
            string fault = _pages.Length > chipBytes
                ? $"more than the chip's {chipBytes}"
                : $"no whole number of {info.RawPageBytes}-byte pages";
            throw new InvalidDataException($"{_path} is no image of {info.Name}: its {_pages.Length} bytes are {fault}.");
        }

        if (hiddenBytes > 0)
        {
            OpenParity(hiddenBytes);
        }

        _rawBytes = info.RawPageBytes;
        return this;
    }

    private void OpenParity(int hiddenBytes)
    {
        byte[] header = Encoding.ASCII.GetBytes($"nandgen-parity 1 {hiddenBytes}\n");
        byte[] found = new byte[header.Length];
        _parity?.Dispose();
        _parity = new ErasedFile(_path + ".ecc");
        _parity.Read(0, found);
        _headerBytes = header.Length;

        // What an earlier image of this name left behind is of no use to an empty one.
        bool isLeftOver = _pages.Length == 0 && found.AsSpan().StartsWith("nandgen-parity "u8);
        if (_parity.Length == 0 || isLeftOver)
        {
            _parity.Clear();
            _parity.Write(0, header);
        }
        else if (!found.AsSpan().SequenceEqual(header))
        {
            throw new InvalidDataException($"{_path}.ecc is not version 1 of this part's hidden parity. Move it away.");
        }
    }

    /// <summary>A file that reads as FFh past its end.</summary>
    private sealed class ErasedFile(string path) : IDisposable
    {
        private static readonly byte[] Padding = Bytes.NewErased(1 << 16);

        private readonly FileStream _file = new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);

        public long Length => _file.Length;

        public void Dispose() => _file.Dispose();

        public void Clear() => _file.SetLength(0);

        public void Read(long offset, Span<byte> bytes)
        {
            _file.Position = offset;
            bytes[_file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)..].Fill(Bytes.Erased);
        }

        public void Write(long offset, ReadOnlySpan<byte> bytes)
        {
            long length = Length;
            if (offset >= length && Bytes.AreErased(bytes))
            {
                return;
            }

            try
            {
                for (_file.Position = Math.Min(length, offset); _file.Position < offset;)
                {
                    _file.Write(Padding, 0, (int)Math.Min(Padding.Length, offset - _file.Position));
                }

                _file.Write(bytes);
            }
            catch (IOException) when (offset >= length)
            {
                // A full disk must not leave part of a page, or the image would not open again.
                _file.SetLength(length);
                throw;
            }
        }
    }
}
