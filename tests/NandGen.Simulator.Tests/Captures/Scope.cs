using System.Globalization;

namespace NandGen.Simulator.Tests.Captures;

/// <summary>Edges that a test places by hand, and an analyzer that samples them. It shares no code with the waveform writer.</summary>
internal sealed class Scope(params string[] names)
{
    private readonly List<(double Time, int Channel, int Level)> _edges = [];

    public void Set(double nanoseconds, string name, int level) => _edges.Add((nanoseconds, Array.IndexOf(names, name), level));

    /// <summary>A row for each change, as Saleae's Logic 2 exports it. Each edge is seen at the next sample.</summary>
    public string ToCsv(double sampleNanoseconds = 1, double zero = 0)
    {
        int[] levels = new int[names.Length];
        List<string> rows = [$"Time [s],{string.Join(',', names)}"];
        foreach (var sample in _edges.OrderBy(edge => edge.Time).GroupBy(edge => Math.Ceiling(edge.Time / sampleNanoseconds)))
        {
            sample.ToList().ForEach(edge => levels[edge.Channel] = edge.Level);
            rows.Add(string.Create(CultureInfo.InvariantCulture,
                $"{((sample.Key * sampleNanoseconds) - zero) / 1e9:F9},{string.Join(',', levels)}"));
        }

        return string.Join('\n', rows) + "\n";
    }

    /// <summary>A reset, a status read and a read of the ID, by a host whose times are 50 ns or more unless they are given.</summary>
    public static Scope Parallel(string? shortened = null, double nanoseconds = 0)
    {
        var scope = new Scope(["CE#", "CLE", "ALE", "WE#", "RE#", "R/B#", .. Enumerable.Range(0, 8).Select(bit => $"I/O{bit}")]);
        double T(string name, double usual = 50) => name == shortened ? nanoseconds : usual;
        void Data(double time, int value) => Enumerable.Range(0, 8).ToList().ForEach(bit => scope.Set(time, $"I/O{bit}", value >> bit & 1));
        void Pulse(string name, int level, double from, double to)
        {
            scope.Set(from, name, level);
            scope.Set(to, name, 1 - level);
        }

        void Write(double rises, string latch, int value)
        {
            Pulse("WE#", 0, rises - T("tWP"), rises);
            Pulse(latch, 1, rises - T($"t{latch[..2]}S"), rises + T($"t{latch[..2]}H"));
            Data(rises - T("tDS"), value);
            Data(rises + T("tDH"), ~value);
        }

        void Read(double falls, int value)
        {
            Pulse("RE#", 0, falls, falls + T("tRP"));
            Data(falls + 21, value);
        }

        Array.ForEach(["CE#", "WE#", "RE#", "R/B#"], name => scope.Set(0, name, 1));
        Pulse("CE#", 0, 1000 - T("tCS"), 1000 + T("tCH"));
        Write(1000, "CLE", 0xFF);
        Pulse("R/B#", 0, 1080, 4000);
        scope.Set(4500, "CE#", 0);
        Write(5000, "CLE", 0x70);
        Read(5000 + T("tWHR", 200), 0xE0);
        Write(5250 + T("tRHW", 300) + 50, "CLE", 0x90);
        Write(6000, "ALE", 0x00);
        Read(6500, 0xC2);
        Read(6500 + T("tRP") + T("tREH"), 0xAA);
        return scope;
    }

    /// <summary>A reset, and then a status that shows ready. For the times of WP#, a frame follows around which that pin is high.</summary>
    public static Scope Spi(
        string? shortened = null, double nanoseconds = 0, bool isMode3 = false, double period = 100, int lastOpcode = 0x1F,
        int[]? nextFrame = null)
    {
        bool movesWp = shortened is "tWHSL" or "tSHWL";
        Scope scope = movesWp ? new("CS", "SCK", "MOSI", "MISO", "WP#") : new("CS", "SCK", "MOSI", "MISO");
        double T(string name, double usual) => name == shortened ? nanoseconds : usual;
        scope.Set(0, "CS", 1);
        scope.Set(0, "SCK", isMode3 ? 1 : 0);
        double deselected = Frame(1000, 0xFF);
        double selected = deselected + T("tSHSL", 1000);
        if (shortened is "tSHCH" or "tCHSL")
        {
            // One clock for another chip.
            double rises = shortened == "tSHCH" ? deselected + nanoseconds : selected - nanoseconds;
            scope.Set(rises, "SCK", 1);
            scope.Set(rises + 20, "SCK", 0);
        }

        double end = Frame(selected, 0x0F, 0xC0, 0x00);
        if (movesWp)
        {
            scope.Set(end + 1000 - T("tWHSL", 200), "WP#", 1);
            end = Frame(end + 1000, lastOpcode, 0xA0, 0x00);
            scope.Set(end + T("tSHWL", 200), "WP#", 0);
        }

        if (nextFrame is not null)
        {
            Frame(end + 30, nextFrame);
        }

        return scope;

        double Frame(double falls, params int[] bytes)
        {
            double rises = falls + T("tSLCH", period) - period;
            for (int bit = 0; bit < 8 * bytes.Length; bit++)
            {
                rises += period;
                int level = bytes[bit / 8] >> (7 - (bit % 8)) & 1;
                scope.Set(rises - T("tCL1", period / 2), "SCK", 0);
                scope.Set(rises - T("tDVCH", shortened == "tCHDX" ? period - nanoseconds : period / 2), "MOSI", level);
                scope.Set(rises, "SCK", 1);
            }

            scope.Set(rises + (period / 2), "SCK", isMode3 ? 1 : 0);
            scope.Set(falls, "CS", 0);
            scope.Set(rises + T("tCHSH", period), "CS", 1);
            return rises + T("tCHSH", period);
        }
    }
}
