using System.Runtime.InteropServices;

namespace NandGen.Simulation.Native;

/// <summary>The functions of <c>nandgen_sim.h</c> that a driver's bus calls.</summary>
internal static class BusExports
{
    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_delay")]
    public static int Delay(nint handle, ulong nanoseconds) => Calls.Run(handle, nanoseconds, static (chip, time) => chip.Delay(time));

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_write_protect")]
    public static int WriteProtect(nint handle, int protect) =>
        Calls.Run(handle, protect != 0, static (chip, isLow) => chip.Simulator.SetWriteProtect(isLow));

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_select")]
    public static int Select(nint handle, int selected) => Calls.Run(handle, selected != 0, static (chip, isSelected) =>
    {
        if (isSelected)
        {
            chip.Spi.Select();
        }
        else
        {
            chip.Spi.Deselect();
        }
    });

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_exchange")]
    public static int Exchange(nint handle, nint send, nint receive, nuint bytes, int lanes) =>
        Calls.Run(handle, (send, receive, bytes, lanes), static (chip, call) =>
        {
            Span<byte> sent = call.send == 0 ? default : Calls.Buffer(call.send, call.bytes);
            Span<byte> received = call.receive == 0 ? default : Calls.Buffer(call.receive, call.bytes);
            if (call is { send: 0, receive: 0 })
            {
                // The host only runs the clock.
                received = new byte[Calls.Length(call.bytes)];
            }

            chip.Spi.Exchange(sent, received, call.lanes);
        });

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_dummy")]
    public static int Dummy(nint handle, int clocks) => Calls.Run(handle, clocks, static (chip, count) => chip.Spi.Dummy(count));

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_command")]
    public static int Command(nint handle, byte opcode) => Calls.Run(handle, opcode, static (chip, value) => chip.Parallel.Command(value));

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_address")]
    public static int Address(nint handle, nint cycles, nuint count) =>
        Calls.Run(handle, (cycles, count), static (chip, call) => chip.Parallel.Address(Calls.Buffer(call.cycles, call.count)));

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_write")]
    public static int Write(nint handle, nint data, nuint bytes, int width) => Calls.Run(
        handle, (data, bytes, width), static (chip, call) => chip.Parallel.Write(Calls.Buffer(call.data, call.bytes), WidthOf(call.width)));

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_read")]
    public static int Read(nint handle, nint data, nuint bytes, int width) => Calls.Run(
        handle, (data, bytes, width), static (chip, call) => chip.Parallel.Read(Calls.Buffer(call.data, call.bytes), WidthOf(call.width)));

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_wait_ready")]
    public static int WaitReady(nint handle, ulong nanoseconds) => (int)Calls.Ask(
        handle, nanoseconds, static (chip, time) => chip.Parallel.WaitReady(TimeSpan.FromTicks((long)(time / 100))) ? 1 : 0);

    [UnmanagedCallersOnly(EntryPoint = "nandgen_sim_chip_enable")]
    public static int ChipEnable(nint handle, int target) =>
        Calls.Run(handle, target, static (chip, number) => chip.Parallel.SelectChipEnable(number));

    private static DataWidth WidthOf(int bits) => bits switch
    {
        8 => DataWidth.Byte,
        16 => DataWidth.Word,
        _ => throw new ArgumentException($"The width is 8 or 16, not {bits}."),
    };
}
