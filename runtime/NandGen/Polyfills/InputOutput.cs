namespace System.IO;

/// <summary>The members of streams and files that .NET has gained since netstandard2.1.</summary>
internal static class InputOutput
{
    extension(Stream stream)
    {
        public int ReadAtLeast(Span<byte> buffer, int minimumBytes, bool throwOnEndOfStream = true)
        {
            int total = 0;
            while (total < minimumBytes && stream.Read(buffer[total..]) is > 0 and int count)
            {
                total += count;
            }

            return total < minimumBytes && throwOnEndOfStream ? throw new EndOfStreamException() : total;
        }

        public void ReadExactly(Span<byte> buffer) => stream.ReadAtLeast(buffer, buffer.Length);

        public void ReadExactly(byte[] buffer, int offset, int count) => stream.ReadExactly(buffer.AsSpan(offset, count));

        public static void ValidateBufferArguments(byte[] buffer, int offset, int count)
        {
            ArgumentNullException.ThrowIfNull(buffer);
            _ = buffer.AsSpan(offset, count);
        }

        public async ValueTask<int> ReadAtLeastAsync(
            Memory<byte> buffer, int minimumBytes, bool throwOnEndOfStream = true, CancellationToken cancellationToken = default)
        {
            int total = 0;
            while (total < minimumBytes
                && await stream.ReadAsync(buffer[total..], cancellationToken).ConfigureAwait(false) is > 0 and int count)
            {
                total += count;
            }

            return total < minimumBytes && throwOnEndOfStream ? throw new EndOfStreamException() : total;
        }
    }

    // Links cannot be seen here, so a file that is replaced by name replaces the link.
#pragma warning disable CA1822 // They keep the shape of .NET's.
    extension(FileInfo file)
    {
        public string? LinkTarget => null;

        public FileSystemInfo? ResolveLinkTarget(bool returnFinalTarget) => null;
    }
#pragma warning restore CA1822

    extension(File)
    {
        public static void Move(string source, string target, bool overwrite)
        {
            if (overwrite && File.Exists(target))
            {
                File.Replace(source, target, destinationBackupFileName: null);
                return;
            }

            File.Move(source, target);
        }
    }
}
