namespace NandGen.Benchmarks.Analyzer;

/// <summary>
/// Writes a project in the shape of an application. Each file has 21 methods: three use a driver, and two more call those.
/// A service has two more in each file: one uses a page device, and one a volume.
/// </summary>
internal static class Application
{
    private const int MethodsInAFile = 21;

    private const string Shared = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Text;
        global using System.Threading;
        global using System.Threading.Tasks;

        public interface ILog { void Info(string text); }
        public sealed record Reading(int Sensor, long Time, double Value);
        """;

    public static string[] Files(int methods) => [Shared, .. Enumerable.Range(0, methods / MethodsInAFile).Select(File)];

    public static string[] FilesOfService(int methods) =>
        [Shared, .. Enumerable.Range(0, methods / (MethodsInAFile + 2)).Select(n => File(n) + Archive(n))];

    private static string Archive(int n) => $$"""

        sealed class Archive{{n}}(NandGen.IPageDevice device, NandGen.Storage.NandVolume volume, ILog log)
        {
            private const int HeaderBlock = 6;

            public bool Stamp(Reading reading)
            {
                byte[] page = new byte[device.Device.PageBytes];
                Codec{{n}}.Encode(reading, page);
                if (device.IsBadBlock(HeaderBlock)) { return false; }
                device.EraseBlock(HeaderBlock);
                device.ProgramPage(HeaderBlock, 0, page);
                log.Info("stamped");
                return device.TryReadPage(HeaderBlock, 0, page, out _);
            }

            public async Task KeepAsync(IReadOnlyList<Reading> readings, CancellationToken token)
            {
                byte[] sector = new byte[volume.SectorBytes];
                using NandGen.Storage.NandTransaction transaction = await volume.BeginIsolatedTransactionAsync(token);
                for (int i = 0; i < readings.Count; i++)
                {
                    Codec{{n}}.Encode(readings[i], sector);
                    transaction.Write(i, sector);
                }

                transaction.Commit();
            }
        }
        """;

    private static string File(int n) => $$"""
        sealed class Store{{n}}(NandGen.IParallelNandBus bus, ILog log)
        {
            private readonly Flash _flash = new(bus);
            private readonly SemaphoreSlim _gate = new(1);
            private readonly byte[] _page = new byte[Flash.PageBytes];

            public void Start() { _gate.Wait(); _flash.Initialize(); _gate.Release(); }

            public async Task<int> SaveAsync(int block, IReadOnlyList<Reading> readings, IProgress<int> progress, CancellationToken token)
            {
                await _gate.WaitAsync(token);
                try
                {
                    if (_flash.IsBadBlock(new(block))) { return 0; }
                    _flash.EraseBlock(new(block));
                    for (int page = 0; page < Flash.PagesPerBlock && page < readings.Count; page++)
                    {
                        token.ThrowIfCancellationRequested();
                        Codec{{n}}.Encode(readings[page], _page);
                        _flash.ProgramPage(new(block, page), _page);
                        progress.Report(page);
                    }

                    return readings.Count;
                }
                catch (NandGen.NandProgramException failure)
                {
                    log.Info($"Block {block} failed: {failure.Message}");
                    _flash.MarkBadBlock(new(block));
                    return 0;
                }
                finally
                {
                    _gate.Release();
                }
            }

            public Reading Load(int block, int page)
            {
                _gate.Wait();
                try
                {
                    _flash.StartRead(new(block, page));
                    log.Info("reading");
                    while (!_flash.ReadStatus().IsReady) { Thread.Yield(); }
                    _flash.ResumeRead();
                    _flash.ReadData(_page);
                    return Codec{{n}}.Decode(_page);
                }
                finally
                {
                    _gate.Release();
                }
            }
        }

        sealed class Service{{n}}(Store{{n}} store, ILog log)
        {
            private readonly List<Reading> _pending = [];
            private readonly Dictionary<int, double> _latest = [];

            public event Action<Reading> Added;

            public void Add(Reading reading)
            {
                ArgumentNullException.ThrowIfNull(reading);
                if (!Codec{{n}}.IsValid(reading)) { log.Info($"Dropped {reading}"); return; }
                _pending.Add(reading);
                _latest[reading.Sensor] = reading.Value;
                Added?.Invoke(reading);
            }

            public async Task FlushAsync(int block, CancellationToken token)
            {
                while (await store.SaveAsync(block, _pending, new Progress<int>(), token) < _pending.Count) { block++; }
                _pending.Clear();
            }

            public string Describe(int block) => Report{{n}}.Line(store.Load(block, 0));

            public double Latest(int sensor) => _latest.TryGetValue(sensor, out double value) ? value : double.NaN;

            public IEnumerable<Reading> Since(long time)
            {
                foreach (Reading reading in _pending)
                {
                    if (reading.Time >= time) { yield return reading; }
                }
            }

            public int Prune(long before) => _pending.RemoveAll(reading => reading.Time < before);
        }

        static class Codec{{n}}
        {
            public static void Encode(Reading reading, Span<byte> page)
            {
                page.Fill(0xFF);
                BitConverter.TryWriteBytes(page, reading.Sensor);
                BitConverter.TryWriteBytes(page[4..], reading.Time);
                BitConverter.TryWriteBytes(page[12..], reading.Value);
                page[20] = Checksum(page[..20]);
            }

            public static Reading Decode(ReadOnlySpan<byte> page) => page[20] == Checksum(page[..20])
                ? new(BitConverter.ToInt32(page), BitConverter.ToInt64(page[4..]), BitConverter.ToDouble(page[12..]))
                : throw new InvalidDataException("The checksum is wrong.");

            public static bool IsValid(Reading reading) => reading is { Sensor: >= 0 and < {{n + 8}}, Value: not double.NaN };

            public static Reading Parse(string line)
            {
                string[] fields = line.Split(',', StringSplitOptions.TrimEntries);
                if (fields.Length != 3 || !int.TryParse(fields[0], out int sensor)) { throw new FormatException(line); }
                return new Reading(sensor, long.Parse(fields[1]), double.Parse(fields[2]));
            }

            public static async Task<List<Reading>> ImportAsync(string path, CancellationToken token)
            {
                using var reader = new StreamReader(path);
                var readings = new List<Reading>();
                while (await reader.ReadLineAsync(token) is { } line) { readings.Add(Parse(line)); }
                return readings;
            }

            private static byte Checksum(ReadOnlySpan<byte> bytes)
            {
                int sum = {{n}};
                foreach (byte each in bytes) { sum = (sum * 31) + each; }
                return (byte)sum;
            }
        }

        static class Report{{n}}
        {
            public static string Line(Reading reading) => $"{reading.Time,12} {Name(reading.Sensor)} {reading.Value:0.00}";

            public static string Name(int sensor) => sensor switch { 0 => "supply", 1 or 2 => "ambient", _ => $"probe {sensor}" };

            public static Dictionary<int, double> Means(IEnumerable<Reading> readings) =>
                readings.GroupBy(reading => reading.Sensor).ToDictionary(group => group.Key, group => group.Average(each => each.Value));

            public static string Table(IEnumerable<Reading> readings)
            {
                var text = new StringBuilder();
                foreach (Reading reading in readings.OrderBy(each => each.Time)) { text.AppendLine(Line(reading)); }
                return text.ToString();
            }

            public static double Median(double[] values)
            {
                Array.Sort(values);
                int middle = values.Length / 2;
                return values.Length % 2 == 1 ? values[middle] : (values[middle - 1] + values[middle]) / 2;
            }

            public static void Export(string path, IEnumerable<Reading> readings)
            {
                try { File.WriteAllText(path, Table(readings)); }
                catch (IOException failure) { Console.Error.WriteLine(failure.Message); }
            }
        }
        """;
}
