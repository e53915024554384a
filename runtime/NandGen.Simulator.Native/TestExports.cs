using System.Runtime.InteropServices;

namespace NandGen.Simulation.Native;

/// <summary>The functions of <c>nandgen_sim.h</c> that a test calls. The two enums are in the header's order.</summary>
internal static unsafe class TestExports
{
    private enum Fact
    {
        PageBytes,
        SpareBytes,
        PagesPerBlock,
        Blocks,
        EccStrength,
        EccStepBytes,
        HasOnDieEcc,
        IsSpi,
        Reads,
        Programs,
        Erases,
        Cycles,
        Nanoseconds,
    }

    private enum Fault
    {
        FactoryBad,
        FailBlock,
        FailPage,
        FailNextProgram,
        FailNextErase,
        StickBusy,
        LosePowerAfter,
        LosePowerInWrite,
        LoseContact,
        DriftToReadLevel,
        AddWear,
        AddReads,
        AddDays,
    }

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_open")]
    public static nint Open(byte* part, byte* options) => Calls.Open(part, options);

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_close")]
    public static void Close(nint handle) => Calls.Close(handle);

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_error")]
    public static byte* Error() => Calls.Error;

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_next_finding")]
    public static nint NextFinding(nint handle) =>
        (nint)Math.Max(0, Calls.Ask(handle, 0, static (chip, _) => (long)(nuint)chip.NextFinding()));

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_get")]
    public static long Get(nint handle, int fact) => Calls.Ask(handle, (Fact)fact, static (chip, wanted) => Get(chip.Simulator, wanted));

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_power_cycle")]
    public static int PowerCycle(nint handle) => Calls.Run(handle, 0, static (chip, _) => chip.Simulator.PowerCycle());

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_peek")]
    public static int Peek(nint handle, int block, int page, nint raw, nuint bytes) =>
        Calls.Run(handle, (block, page, raw, bytes), static (chip, call) =>
        {
            Span<byte> buffer = Calls.Buffer(call.raw, call.bytes);
            ArgumentOutOfRangeException.ThrowIfGreaterThan(buffer.Length, chip.Simulator.Info.RawPageBytes, nameof(bytes));
            chip.Simulator.PeekPage(call.block, call.page).AsSpan(0, buffer.Length).CopyTo(buffer);
        });

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_poke")]
    public static int Poke(nint handle, int block, int page, nint raw, nuint bytes) => Calls.Run(
        handle,
        (block, page, raw, bytes),
        static (chip, call) => chip.Simulator.PokePage(call.block, call.page, Calls.Buffer(call.raw, call.bytes)));

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_peek_feature")]
    public static int PeekFeature(nint handle, int address) =>
        (int)Calls.Ask(handle, address, static (chip, number) => chip.Simulator.PeekFeature(ByteOf(number)));

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_poke_feature")]
    public static int PokeFeature(nint handle, int address, int value) =>
        Calls.Run(handle, (address, value), static (chip, call) => chip.Simulator.PokeFeature(ByteOf(call.address), ByteOf(call.value)));

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_flip")]
    public static int Flip(nint handle, int block, int page, int column, int bit) => Calls.Run(
        handle, (block, page, column, bit), static (chip, call) => chip.Simulator.FlipBit(call.block, call.page, call.column, call.bit));

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_fault")]
    public static int AddFault(nint handle, int fault, long a, long b) =>
        Calls.Run(handle, (fault, a, b), static (chip, call) => AddFault(chip.Simulator, (Fault)call.fault, call.a, call.b));

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_snapshot")]
    public static int Snapshot(nint handle) => (int)Calls.Ask(handle, 0, static (chip, _) =>
    {
        chip.Snapshots.Add(chip.Simulator.TakeSnapshot());
        return chip.Snapshots.Count - 1;
    });

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_restore")]
    public static int Restore(nint handle, int snapshot) => Calls.Run(handle, snapshot, static (chip, number) =>
        chip.Simulator.Restore(
            chip.Snapshots.ElementAtOrDefault(number) ?? throw new ArgumentException($"There is no snapshot {number}.")));

    private static byte ByteOf(int value) =>
        value is >= 0 and <= byte.MaxValue ? (byte)value : throw new ArgumentException($"{value} is not a byte.");

    private static int IntOf(long value) =>
        value is >= 0 and <= int.MaxValue ? (int)value : throw new ArgumentException($"{value} is out of range.");

    private static long Get(NandSimulator chip, Fact fact) => fact switch
    {
        Fact.PageBytes => chip.Info.PageBytes,
        Fact.SpareBytes => chip.Info.SpareBytes,
        Fact.PagesPerBlock => chip.Info.PagesPerBlock,
        Fact.Blocks => chip.Info.Blocks,
        Fact.EccStrength => chip.Info.Ecc.Strength,
        Fact.EccStepBytes => chip.Info.Ecc.StepBytes,
        Fact.HasOnDieEcc => chip.Info.Ecc.IsOnDie ? 1 : 0,
        Fact.IsSpi => chip is SpiNandSimulator ? 1 : 0,
        Fact.Reads => chip.ReadCount,
        Fact.Programs => chip.ProgramCount,
        Fact.Erases => chip.EraseCount,
        Fact.Cycles => chip.BusCycles,
        Fact.Nanoseconds => chip.Elapsed.Ticks * TimeSpan.NanosecondsPerTick,
        _ => throw new ArgumentException($"{(int)fact} is no nandgen_sim_fact."),
    };

    private static void AddFault(NandSimulator chip, Fault fault, long a, long b)
    {
        SimulatedFaults faults = chip.Faults;
        Action add = fault switch
        {
            Fault.FactoryBad => () => chip.MarkFactoryBad(IntOf(a)),
            Fault.FailBlock => () => faults.FailBlock(IntOf(a)),
            Fault.FailPage => () => faults.FailPage(IntOf(a), IntOf(b)),
            Fault.FailNextProgram => () => faults.FailNextProgram(IntOf(a)),
            Fault.FailNextErase => () => faults.FailNextErase(IntOf(a)),
            Fault.StickBusy => () => faults.StickBusy(IntOf(a)),
            Fault.LosePowerAfter => () => faults.LosePowerAfter(a),
            Fault.LosePowerInWrite => () => faults.LosePowerInWrite(IntOf(a)),
            Fault.LoseContact => () => faults.LoseContact(new ContactLoss(0xFF) { AfterCycles = a, Cycles = b }),
            Fault.DriftToReadLevel => () => faults.DriftToReadLevel(IntOf(a), IntOf(b)),
            Fault.AddWear => () => faults.AddWear(IntOf(a), IntOf(b)),
            Fault.AddReads => () => faults.AddReads(IntOf(a), IntOf(b)),
            Fault.AddDays => () => faults.AddAge(TimeSpan.FromDays(IntOf(a))),
            _ => throw new ArgumentException($"{(int)fault} is no nandgen_sim_fault."),
        };
        add();
    }
}
