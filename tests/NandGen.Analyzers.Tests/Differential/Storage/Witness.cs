using NandGen.Storage;

namespace NandGen.Analyzers.Tests.Differential.Storage;

/// <summary>Is told what one run of a program does, and throws for those faults that the libraries let pass.</summary>
/// <param name="failingWrite">The write before which the program's own work fails.</param>
public sealed class Witness(int failingWrite)
{
    private readonly List<(int First, int End, Action Probe)> _owners = [];
    private readonly List<(int First, int End)> _ranges = [];
    private readonly Dictionary<int, Transaction> _transactions = [];

    internal HashSet<int> Reached { get; } = [];

    /// <summary>The writes by their numbers, each with the first block of its volume or store.</summary>
    internal Dictionary<int, int> Writes { get; } = [];

    public static void WillWait(NandVolume volume) => volume.BeginTransaction().Dispose();

    public void Reaches(int block) => Reached.Add(block);

    public void Opened(NandVolume volume, int first, int count) => _owners.Add((first, first + count, () => volume.OpenStream()));

    public void Opened(NandStore store, int first, int count) => _owners.Add((first, first + count, () => store.GetLogs()));

    public void WillErase(int first, int count)
    {
        int end = first + count;
        Require(!_owners.Exists(owner => first < owner.End && owner.First < end && Record.Exception(owner.Probe) is null), "in use");
        Require(!_ranges.Exists(other => Crosses((first, end), other) || Crosses(other, (first, end))), "a range is cut into");
        _ranges.Add((first, end));
    }

    public static void Stored(RangeReport report) => Require(report.DataBytes > 0, "nothing is stored");

    public void Began(int area, bool isIsolated) => _transactions[area] = new Transaction(isIsolated);

    public void WillWrite(int write)
    {
        if (write == failingWrite)
        {
            throw new TimeoutException();
        }
    }

    public void Wrote(int area, int write, bool isThroughTransaction)
    {
        Writes[write] = area;
        if (_transactions.TryGetValue(area, out Transaction? open))
        {
            open.Writes.Add(write);
            open.IsBypassed |= open.IsIsolated && !isThroughTransaction;
        }
    }

    /// <summary>All that was written since the transaction began must have been part of it.</summary>
    public void Committed(int area, NandVolume volume)
    {
        Transaction ended = _transactions[area];
        Require(!ended.IsBypassed && ended.Writes.TrueForAll(write => Holds(volume, write)), "a write is left out");
        _transactions.Remove(area);
    }

    /// <summary>A write puts its number into the first byte of the sector of that number.</summary>
    internal static bool Holds(NandVolume volume, int write)
    {
        byte[] sector = new byte[volume.SectorBytes];
        volume.Read(write, sector);
        return sector[0] == write;
    }

    private static bool Crosses((int First, int End) lower, (int First, int End) upper) =>
        lower.First < upper.First && upper.First < lower.End && lower.End < upper.End;

    private static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw new InvalidDataException(fault);
        }
    }

    private sealed record Transaction(bool IsIsolated)
    {
        public List<int> Writes { get; } = [];

        public bool IsBypassed { get; set; }
    }
}
