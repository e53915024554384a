using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace NandGen.Simulation.Native;

/// <summary>What every exported function goes through: it finds the chip, takes its turn, and turns an exception into a number.</summary>
internal static unsafe class Calls
{
    private const int Failed = -1;
    private const int NoPower = -2;

    // No transfer is nearly so long. A larger size is a caller's mistake, such as a negative number.
    private const int MostBytes = 1 << 20;

    // A handle is a number that is never used twice, and is never followed as a pointer. So a stale or wild one is only an error.
    private static readonly ConcurrentDictionary<nint, OpenChip> Chips = [];
    private static int _lastHandle;

    [ThreadStatic]
    private static nint _error;

    public static byte* Error => (byte*)(_error != 0 ? _error : _error = Marshal.StringToCoTaskMemUTF8(""));

    public static nint Open(byte* part, byte* options)
    {
        try
        {
            string name = Marshal.PtrToStringUTF8((nint)part) ?? throw new ArgumentException("The part is null.");
            var chip = new OpenChip(name, new OptionList(Marshal.PtrToStringUTF8((nint)options) ?? ""));
            nint handle = (nint)Interlocked.Increment(ref _lastHandle) << 4;
            Chips[handle] = chip;
            return handle;
        }
        catch (Exception failure)
        {
            Fail(failure);
            return 0;
        }
    }

    public static void Close(nint handle)
    {
        if (handle != 0)
        {
            Run(handle, 0, static (chip, _) => chip.Dispose());
            Chips.TryRemove(handle, out _);
        }
    }

    /// <summary>Runs a call that returns 0 or a negative number. The arguments travel apart, so that no call allocates.</summary>
    public static int Run<T>(nint handle, T arguments, Action<OpenChip, T> call) =>
        (int)Ask(handle, (arguments, call), static (chip, each) =>
        {
            each.call(chip, each.arguments);
            return 0;
        });

    public static long Ask<T>(nint handle, T arguments, Func<OpenChip, T, long> call)
    {
        try
        {
            if (!Chips.TryGetValue(handle, out OpenChip? chip))
            {
                throw new ArgumentException(handle == 0 ? "The chip is null." : "The chip is closed, or was never opened.");
            }

            lock (chip)
            {
                return call(chip, arguments);
            }
        }
        catch (Exception failure)
        {
            return Fail(failure);
        }
    }

    public static int Length(nuint bytes) =>
        bytes <= MostBytes ? (int)bytes : throw new ArgumentException($"{bytes} bytes are more than the {MostBytes} of one call.");

    public static Span<byte> Buffer(nint address, nuint bytes) =>
        address != 0 || bytes == 0 ? new Span<byte>((void*)address, Length(bytes)) : throw new ArgumentException("The buffer is null.");

    private static int Fail(Exception failure)
    {
        bool hasNoPower = failure is NandPowerLossException;
        string message = hasNoPower ? "The simulated supply has failed. Call nandgen_sim_power_cycle." : failure.Message;
        Marshal.FreeCoTaskMem(_error);
        _error = Marshal.StringToCoTaskMemUTF8(message.ReplaceLineEndings(" "));
        return hasNoPower ? NoPower : Failed;
    }
}
