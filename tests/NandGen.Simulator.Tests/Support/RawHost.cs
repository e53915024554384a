using System.Globalization;
using System.Text.RegularExpressions;

namespace NandGen.Simulator.Tests;

/// <summary>
/// Sends raw cycles, written as datasheets' timing diagrams read, and puts exactly the least delays between them.
/// It shares nothing with the generated drivers or the trace reader. A step that begins with ! goes without its delay.
/// </summary>
internal sealed partial class RawHost
{
    private readonly Func<string, int> _delay;
    private int _command = -1;
    private char _previous;
    private int _owed;

    public RawHost(string part, SimulatorOptions? options = null)
        : this(InfoOf(part), options)
    {
    }

    public RawHost(ChipInfo info, SimulatorOptions? options = null, Func<string, int>? delay = null, bool waitsForPowerUp = true)
    {
        Chip = NandSimulator.Create(info, options);
        _delay = delay ?? (name => DelayOf(info, name));
        Chip.Delay(waitsForPowerUp ? 12_000_000 : 0);
    }

    public NandSimulator Chip { get; }

    public byte[] LastRead { get; private set; } = [];

    private ParallelNandSimulator Parallel => (ParallelNandSimulator)Chip;

    public static int DelayOf(ChipInfo info, string name) =>
        (int)(info.FindTiming(name)?.MinNanoseconds ?? info.FindTiming(name)?.MaxNanoseconds ?? 0);

    /// <summary>What a write without stated bytes sends.</summary>
    public static byte[] Filler(int length) => [.. Enumerable.Range(0, length).Select(index => (byte)(index % 251))];

    public RawHost Run(string script)
    {
        foreach (string step in script.Split('|', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            string[] words = step.TrimStart('!').Split(' ');
            if (RunDirective(words))
            {
                continue;
            }

            if (Chip is SpiNandSimulator spi)
            {
                RunFrame(spi, step);
            }
            else
            {
                RunCycles(words, skipsDelay: step[0] == '!');
            }
        }

        return this;
    }

    private static int Decimal(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static int Decimal(Group group, int otherwise) => group.Success ? Decimal(group.Value) : otherwise;

    private static byte[] Hex(IEnumerable<string> words) => Convert.FromHexString(string.Concat(words));

    [GeneratedRegex(@"^!?(?<op>\w\w)( a:(?<a>\w+)(/(?<al>\d))?)?( d:(?<d>\d+))?( (?<way>[rw]):(?<n>\d+)(/(?<nl>\d))?(=(?<bytes>\w+))?)?$")]
    private static partial Regex Frame();

    private bool RunDirective(string[] words)
    {
        Action? directive = words switch
        {
            ["delay", var time] => () => Chip.Delay(Decimal(time)),
            ["wp", var level] => () => SetWriteProtect(level == "low"),
            ["factory-bad", var block] => () => Chip.MarkFactoryBad(Decimal(block)),
            ["fail-program"] => () => Chip.Faults.FailNextProgram(),
            ["fail-erase"] => () => Chip.Faults.FailNextErase(),
            ["power-cycle"] => Chip.PowerCycle,
            ["poll"] when Chip is SpiNandSimulator => () => Poll("0F a:C0 r:1", 0x01, 0x00),
            ["poll"] => () => Poll("C 70 | R 1", 0x40, 0x40),
            ["poll5"] => () => Poll("C 70 | R 1", 0x20, 0x20),
            _ => null,
        };
        directive?.Invoke();
        return directive is not null;
    }

    private void SetWriteProtect(bool protect)
    {
        Chip.SetWriteProtect(protect);
        _owed = Math.Max(_owed, _delay("tWW"));
    }

    private void Poll(string read, int mask, int ready)
    {
        for (int polls = 0; (Run(read).LastRead[0] & mask) != ready; polls++)
        {
            Assert.True(polls < 2000, "The chip stays busy.");
            Chip.Delay(20_000);
        }
    }

    private void RunFrame(SpiNandSimulator spi, string step)
    {
        GroupCollection parts = Frame().Match(step) is { Success: true } match ? match.Groups : throw new FormatException(step);
        var operation = new SpiOperation(
            Convert.ToByte(parts["op"].Value, 16),
            parts["a"].Success ? Convert.ToUInt32(parts["a"].Value, 16) : 0,
            parts["a"].Length / 2,
            Decimal(parts["al"], 1),
            Decimal(parts["d"], 0),
            Decimal(parts["nl"], 1));
        byte[]? given = parts["bytes"].Success ? Hex([parts["bytes"].Value]) : null;
        int length = Decimal(parts["n"], 0);
        Chip.Delay(step[0] == '!' ? 0 : _delay("tSHSL"));
        if (parts["way"].Value == "r")
        {
            spi.Execute(operation, default, LastRead = new byte[length]);
            Assert.Equal(given ?? LastRead, LastRead);
        }
        else
        {
            spi.Execute(operation, given ?? Filler(length), default);
        }
    }

    private void RunCycles(string[] words, bool skipsDelay)
    {
        char kind = words[0] == "wait" ? 'B' : words[0][0];
        Chip.Delay(skipsDelay ? 0 : Math.Max(_owed, DelayBefore(kind)));
        _owed = 0;
        switch (kind)
        {
            case 'C':
                _command = Hex(words[1..])[0];
                Parallel.Command((byte)_command);
                break;
            case 'A':
                Parallel.Address(Hex(words[1..]));
                break;
            case 'B':
                Assert.True(Parallel.WaitReady(TimeSpan.FromSeconds(1)));
                break;
            default:
                RunData(words);
                break;
        }

        _previous = kind;
        if ((kind, _command) is ('C', 0xFF or 0x30 or 0x35 or 0x31 or 0x3F or 0x10 or 0x15 or 0x11 or 0xD0 or 0xD1)
            or ('A', 0xEC or 0xED or 0xEE))
        {
            _owed = _delay("tWB");
        }
        else if ((kind, _command) is ('W', 0xEF))
        {
            _owed = _delay("tWB") + _delay("tFEAT");
        }
    }

    private int DelayBefore(char kind) => (_previous, kind) switch
    {
        ('R', 'C' or 'A' or 'W') => _delay("tRHW"),
        ('B', 'R') => _delay("tRR"),
        ('C' or 'A', 'R') => Math.Max(_delay("tWHR"), _command == 0xE0 ? _delay("tCCS") : 0),
        ('A', 'W') => Math.Max(_delay("tADL"), _command == 0x85 ? _delay("tCCS") : 0),
        _ => 0,
    };

    /// <summary>Page data travels in words on x16 parts, unless the step says R8, W8, R16 or W16.</summary>
    private void RunData(string[] words)
    {
        bool isPageData = _command is 0x00 or 0x30 or 0x35 or 0x31 or 0x3F or 0xE0 or 0x80 or 0x85;
        bool isWord = words[0].Length == 1 ? isPageData && Chip.Info.BusWidth == 16 : words[0][1..] == "16";
        DataWidth width = isWord ? DataWidth.Word : DataWidth.Byte;
        int length = Decimal(words[1]) * (isWord ? 2 : 1);
        byte[]? given = words.Length > 2 ? Hex(words[3..]) : null;
        if (words[0][0] == 'R')
        {
            Parallel.Read(LastRead = new byte[length], width);
            Assert.Equal(given ?? LastRead, LastRead);
        }
        else
        {
            Parallel.Write(given ?? Filler(length), width);
        }
    }
}
