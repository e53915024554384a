namespace NandGen.Benchmarks.Analyzer;

/// <summary>Writes the project of <see cref="Application"/> with a volume, a store and a range in place of its driver.</summary>
internal static class StorageServices
{
    private const string NextClass = "sealed class Service";

    /// <summary>Of each file's twenty methods or so, four use the libraries, and two more call those.</summary>
    public static string[] Files(int methods)
    {
        string[] files = Application.Files(methods);
        return [files[0], .. files.Skip(1).Select((file, n) => Store(n) + file[file.IndexOf(NextClass, StringComparison.Ordinal)..])];
    }

    private static string Store(int n) => $$"""
        using NandGen;
        using NandGen.Storage;

        sealed class Store{{n}}(IPageDevice device, NandStore settings, ILog log)
        {
            private readonly NandVolume _volume = NandVolume.Mount(device.Slice(80, 200));
            private readonly NandLog _events = settings.OpenLog("events", 1 << 16);

            public async Task<int> SaveAsync(int first, IReadOnlyList<Reading> readings, IProgress<int> progress, CancellationToken token)
            {
                byte[] sector = new byte[_volume.SectorBytes];
                try
                {
                    using NandTransaction transaction = await _volume.BeginIsolatedTransactionAsync(token);
                    for (int index = 0; index < readings.Count; index++)
                    {
                        Codec{{n}}.Encode(readings[index], sector);
                        transaction.Write(first + index, sector);
                        progress.Report(index);
                    }

                    transaction.Commit();
                    return readings.Count;
                }
                catch (NandVolumeFullException failure)
                {
                    log.Info($"No room at {first}: {failure.Message}");
                    return 0;
                }
            }

            public Reading Load(int first, int index)
            {
                byte[] sector = new byte[_volume.SectorBytes];
                _volume.Read(first + index, sector);
                return Codec{{n}}.Decode(sector);
            }

            public async Task NoteAsync(string text, CancellationToken token)
            {
                long number = await _events.AppendAsync(Encoding.UTF8.GetBytes(text), token);
                await _events.FlushAsync(token);
                await settings.SetAsync("last", BitConverter.GetBytes(number), token);
            }

            public async Task InstallAsync(string path, CancellationToken token)
            {
                using FileStream image = File.OpenRead(path);
                RangeReport report = await new BlockRange(device, 16, 32).WriteAsync(image, cancellationToken: token);
                log.Info($"Skipped {report.SkippedBlocks.Count} blocks");
            }
        }


        """;
}
