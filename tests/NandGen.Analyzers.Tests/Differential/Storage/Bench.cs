using NandGen.Simulation;
using NandGen.Storage;
using Flash = NandGen.TestParts.FSNS8A001G;

namespace NandGen.Analyzers.Tests.Differential.Storage;

/// <summary>What running a program has shown.</summary>
/// <param name="Fault">Why it is wrong; null if it is legal.</param>
/// <param name="HasDeadCode">Whether a legal one has code that no input reaches.</param>
internal sealed record Verdict(string? Fault, bool HasDeadCode = false);

/// <summary>Runs programs on a simulated chip that holds two volumes and two stores, and cuts its power after each.</summary>
internal sealed class Bench
{
    public const int AreaBlocks = 32;
    public const int InjectedVolume = 0;
    public const int InjectedStore = 32;
    public const int OwnStore = 64;
    public const int OwnVolume = 96;
    public const int Free = 128;

    private static readonly bool[] Both = [false, true];
    private static readonly int[] Rounds = [0, 2];

    private readonly ParallelNandSimulator _chip = new(Flash.Info);
    private readonly SimulatorSnapshot _formatted;

    public Bench()
    {
        IPageDevice device = Start();
        NandVolume.Format(device.Slice(InjectedVolume, AreaBlocks)).Dispose();
        NandVolume.Format(device.Slice(OwnVolume, AreaBlocks)).Dispose();
        NandStore.Format(device.Slice(InjectedStore, AreaBlocks)).Dispose();
        NandStore.Format(device.Slice(OwnStore, AreaBlocks)).Dispose();
        _formatted = _chip.TakeSnapshot();
    }

    /// <summary>A program is wrong if it throws, leaves a transaction open, or has a write that no input makes last.</summary>
    public async Task<Verdict> JudgeAsync(StorageProgram program, Type compiled)
    {
        HashSet<int> reached = [], written = [], kept = [];
        foreach (int failingWrite in program.RiskyWrites.Prepend(0))
        {
            foreach (object[] inputs in InputsOf(program))
            {
                var witness = new Witness(failingWrite);
                if (await Record.ExceptionAsync(() => RunAsync(program, compiled, witness, inputs)) is { } failure)
                {
                    return new Verdict($"{failure.GetType().Name}: {failure.Message}");
                }

                reached.UnionWith(witness.Reached);
                written.UnionWith(witness.Writes.Keys);
                foreach (IGrouping<int, int> area in witness.Writes.Keys.Except(kept).GroupBy(write => witness.Writes[write]).ToList())
                {
                    kept.UnionWith(await SurvivorsAsync(area.Key, area));
                }
            }
        }

        return written.SetEquals(kept) ? new Verdict(null, reached.Count < program.Blocks) : new Verdict("A write never lasts.");
    }

    /// <summary>Every combination of those inputs that the program tests.</summary>
    private static IEnumerable<object[]> InputsOf(StorageProgram program)
    {
        int Choices(params string[] tests) => Array.Exists(tests, test => program.Source.Contains(test, StringComparison.Ordinal)) ? 2 : 1;
        return
            from a in Both.Take(Choices("(a)", "!a)", "a &&"))
            from b in Both.Take(Choices("(b)", "!b)", "& b"))
            from n in Rounds.Take(Choices("< n", "n >"))
            select new object[] { a, b, n };
    }

    private IPageDevice Start()
    {
        _chip.PowerCycle();
        var flash = new Flash(_chip);
        flash.Initialize();
        return flash.AsPageDevice();
    }

    /// <summary>Runs a program as a host does, which opens what it injects and disposes of it.</summary>
    private async Task RunAsync(StorageProgram program, Type compiled, Witness witness, object[] inputs)
    {
        _chip.Restore(_formatted);
        IPageDevice device = Start();
        bool Uses(string name) => program.Source.Contains($"{name}.", StringComparison.Ordinal);
        using NandVolume? volume = Uses("volume") ? NandVolume.Mount(device.Slice(InjectedVolume, AreaBlocks)) : null;
        using NandStore? store = Uses("store") ? NandStore.Open(device.Slice(InjectedStore, AreaBlocks)) : null;
        object service = Activator.CreateInstance(compiled, device, volume, store, witness)!;
        try
        {
            await (Task)compiled.GetMethod("Run")!.Invoke(service, inputs)!;
        }
        catch (TimeoutException)
        {
            // The failure that the witness was to bring about.
        }

        volume?.BeginTransaction().Dispose();
    }

    private async Task<int[]> SurvivorsAsync(int area, IEnumerable<int> writes)
    {
        IPageDevice blocks = Start().Slice(area, AreaBlocks);
        try
        {
            if (area is InjectedStore or OwnStore)
            {
                return [.. writes.Intersect(await NumbersInAsync(blocks))];
            }

            using NandVolume volume = NandVolume.Mount(blocks, new() { IsReadOnly = true });
            return [.. writes.Where(write => Witness.Holds(volume, write))];
        }
        catch (NandException)
        {
            // A range has erased some of it.
            return [];
        }
    }

    private static async Task<List<int>> NumbersInAsync(IPageDevice blocks)
    {
        using NandStore store = NandStore.Open(blocks, new() { IsReadOnly = true });
        List<int> numbers = [];
        foreach (string key in await store.GetKeysAsync())
        {
            numbers.Add((await store.GetAsync(key))![0]);
        }

        foreach (NandLog log in store.GetLogs())
        {
            numbers.AddRange(await log.ReadAsync().Select(record => (int)record.Data.Span[0]).ToListAsync());
        }

        return numbers;
    }
}
