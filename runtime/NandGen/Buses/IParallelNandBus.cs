namespace NandGen;

/// <summary>The cycles of an asynchronous parallel NAND bus. Implement this to reach a chip through new hardware.</summary>
/// <remarks>
/// The bus drives CE#, and keeps the times within a cycle and around it: the strobes' widths, setup and hold, tREA, tAR and tCLR.
/// The driver asks for the times between cycles with <see cref="Delay"/>.
/// </remarks>
public interface IParallelNandBus
{
    /// <summary>Whether R/B# is wired. Without it the driver polls status and never calls <see cref="WaitReady"/>.</summary>
    bool HasReadyPin { get; }

    /// <summary>Whether <see cref="SetWriteProtect"/> can drive WP#.</summary>
    bool HasWriteProtectPin => false;

    /// <summary>
    /// The controller's ECC engine, if it is to take the place of the software code. The driver asks once. Each of its operations with
    /// ECC then passes its pages through the engine, or throws <see cref="NotSupportedException"/>.
    /// </summary>
    IEccEngine? EccEngine => null;

    /// <summary>Latches one command cycle.</summary>
    /// <param name="opcode">The byte on IO7-0.</param>
    void Command(byte opcode);

    /// <summary>Latches address cycles.</summary>
    /// <param name="cycles">One byte for each cycle, in bus order.</param>
    void Address(ReadOnlySpan<byte> cycles);

    /// <summary>Writes data cycles.</summary>
    /// <param name="data">The bytes to write.</param>
    /// <param name="width">How many of them each cycle carries.</param>
    void Write(ReadOnlySpan<byte> data, DataWidth width);

    /// <summary>Reads data cycles.</summary>
    /// <param name="data">Filled with the bytes read.</param>
    /// <param name="width">How many of them each cycle carries.</param>
    void Read(Span<byte> data, DataWidth width);

    /// <summary>Waits until R/B# is high. It must look at the level, not for an edge: some commands never pull the pin low.</summary>
    /// <param name="timeout">How long to wait at least before giving up.</param>
    /// <returns><see langword="false"/> if the pin was still low after <paramref name="timeout"/>.</returns>
    bool WaitReady(TimeSpan timeout);

    /// <summary>Lets at least this much time pass before the next cycle: tWB, tWHR, tADL, tCCS and the like.</summary>
    /// <param name="nanoseconds">The least time to wait.</param>
    void Delay(int nanoseconds);

    /// <summary>Drives WP#.</summary>
    /// <param name="protect"><see langword="true"/> pulls the pin low.</param>
    /// <exception cref="NotSupportedException">The bus has no WP# pin.</exception>
    void SetWriteProtect(bool protect) => throw new NotSupportedException($"{GetType().Name} cannot drive WP#.");

    /// <summary>
    /// Turns the cycles that follow, and <see cref="WaitReady"/>, to one chip enable. Only parts with several ask for it.
    /// </summary>
    /// <param name="target">The chip enable, counted from 0.</param>
    /// <exception cref="NotSupportedException">The bus has no such chip enable.</exception>
    void SelectChipEnable(int target)
    {
        if (target != 0)
        {
            throw new NotSupportedException($"{GetType().Name} drives only one chip enable, but the part has several.");
        }
    }

    /// <summary>
    /// Hears that the chip is now in another timing mode, so that a controller may speed up. Before a reset that follows, it hears of
    /// mode 0. A bus that keeps to mode 0 need do nothing.
    /// </summary>
    /// <param name="mode">The mode.</param>
    void OnTimingModeChanged(TimingMode mode)
    {
    }
}
