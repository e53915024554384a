using NandGen.CompilerServices;

namespace NandGen.Simulation;

/// <summary>A simulated chip that has just been powered up. It runs on a virtual clock, and is not thread-safe.</summary>
public abstract class NandSimulator
{
    private bool _hostDrivesWriteProtect;

    private protected NandSimulator(ChipInfo info, SimulatorOptions? options, NandBusKind bus)
    {
        ArgumentNullException.ThrowIfNull(info);
        if (info.Bus != bus)
        {
            throw new ArgumentException($"{info.Name} is on the {info.Bus} bus. Use {info.Bus}NandSimulator.", nameof(info));
        }

        Chip = new Chip(info, options ?? new SimulatorOptions());
    }

    /// <summary>The part's description.</summary>
    public ChipInfo Info => Chip.Info;

    /// <summary>The virtual time since the simulator was made. Every bus cycle, delay and wait is charged to it.</summary>
    public TimeSpan Elapsed => TimeSpan.FromTicks(Chip.Now / Picoseconds.PerTick);

    /// <summary>The bus cycles so far. On SPI each byte counts as one, and so does each wait for R/B#.</summary>
    public long BusCycles => Chip.Cycles;

    /// <summary>The page reads that the array has begun, those of bad-block markers too.</summary>
    public long ReadCount => Chip.Cells.Reads;

    /// <summary>The page programs that the array has begun.</summary>
    public long ProgramCount => Faults.Programs;

    /// <summary>The block erases that the array has begun.</summary>
    public long EraseCount => Faults.Erases;

    /// <summary>The faults to inject.</summary>
    public SimulatedFaults Faults => Chip.Faults;

    /// <summary>The breaches that did not throw, oldest first. The first 100 of each rule are kept.</summary>
    public IReadOnlyList<RuleBreach> Warnings => Chip.Rules.Warnings;

    /// <summary>The factory-set unique ID, which follows from the seed. It is empty if the part has none.</summary>
    public ReadOnlySpan<byte> UniqueId => Chip.Factory.UniqueId;

    /// <summary>The calls of commands that only the part's own definition knows, oldest first.</summary>
    public IReadOnlyList<VendorCall> VendorCalls => Chip.Vendor.Calls;

    /// <summary>Whether <see cref="SetWriteProtect"/> can drive WP#.</summary>
    public bool HasWriteProtectPin => Chip.Options.HasWriteProtectPin;

    internal Chip Chip { get; }

    /// <summary>The selected target's registers.</summary>
    private protected abstract FeatureRegisters Features { get; }

    /// <summary>Makes the simulator that suits a part's bus.</summary>
    /// <param name="info">The part.</param>
    /// <param name="options">The wiring and storage.</param>
    /// <returns>A <see cref="ParallelNandSimulator"/> or an <see cref="SpiNandSimulator"/>.</returns>
    public static NandSimulator Create(ChipInfo info, SimulatorOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(info);
        return info.Bus == NandBusKind.Spi ? new SpiNandSimulator(info, options) : new ParallelNandSimulator(info, options);
    }

    /// <summary>Stops checking rules. A breach of one then neither throws nor warns.</summary>
    /// <param name="rules">The rules' names, such as <c>page-order</c>.</param>
    /// <exception cref="ArgumentException">No rule has such a name. The message lists the nearest.</exception>
    public void Relax(params string[] rules) => Chip.Rules.Relax(rules);

    /// <summary>Empties <see cref="Warnings"/>.</summary>
    public void ClearWarnings() => Chip.Rules.ClearWarnings();

    /// <summary>Inverts one stored bit. It stays so until the block is erased.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="column">The byte's offset in the raw page.</param>
    /// <param name="bit">The bit, from 0 for the lowest to 7.</param>
    public void FlipBit([Usage("min=0")] int block, [Usage("min=0")] int page, [Usage("min=0")] int column, [Usage("min=0 max=7")] int bit)
    {
        Row row = Row.Checked(Info, block, page);
        Require.Below(column, Info.RawPageBytes);
        Require.Below(bit, 8);
        Chip.Cells.FlipBit(row, column, bit);
    }

    /// <summary>Makes a block one that left the factory bad: its marker is zero on every marker page.</summary>
    /// <param name="block">The block.</param>
    public void MarkFactoryBad([Usage("min=0")] int block)
    {
        Require.Below(block, Info.Blocks);
        Chip.History.MarkFactoryBad(block);
        Chip.Cells.ClearMarkers(block);
    }

    /// <summary>Copies a page's cells, with no bus cycle, ECC or random flip.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <returns>The data and spare bytes.</returns>
    public byte[] PeekPage([Usage("min=0")] int block, [Usage("min=0")] int page) =>
        Chip.Cells.Peek(Row.Checked(Info, block, page)).ToArray();

    /// <summary>Replaces a page's cells, with no bus cycle. The page then counts as programmed once.</summary>
    /// <param name="block">The block.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="bytes">The data and spare bytes, or the first of them. The rest is FFh.</param>
    /// <param name="addsParity">Whether on-die ECC, if the part has it, adds its parity. Host ECC is never added.</param>
    public void PokePage([Usage("min=0")] int block, [Usage("min=0")] int page, ReadOnlySpan<byte> bytes, bool addsParity = true)
    {
        Row row = Row.Checked(Info, block, page);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bytes.Length, Info.RawPageBytes, nameof(bytes));
        Chip.Cells.Poke(row, bytes, addsParity);
    }

    /// <summary>A feature register of the selected target, with no bus cycle.</summary>
    /// <param name="address">The feature's address.</param>
    /// <returns>Its value.</returns>
    /// <exception cref="ArgumentException">The part has no such feature.</exception>
    public byte PeekFeature(byte address)
    {
        Require.Feature(Info, address);
        return Features.Read(address);
    }

    /// <summary>Sets a feature register of the selected target, as earlier firmware might have left it. No rule or lock applies.</summary>
    /// <param name="address">The feature's address.</param>
    /// <param name="value">Its value until the host or a power cycle changes it.</param>
    /// <exception cref="ArgumentException">The part has no such feature.</exception>
    public void PokeFeature(byte address, byte value)
    {
        Require.Feature(Info, address);
        Features.Poke(address, value);
    }

    /// <summary>Saves all that outlasts a power cycle: the cells, their wear and age, and the faults of pages and blocks.</summary>
    /// <returns>The snapshot. It shares its pages with the chip, so it is cheap. A write under way is not in it.</returns>
    /// <exception cref="NotSupportedException">The pages are in an image file.</exception>
    [Usage("pure")]
    public SimulatorSnapshot TakeSnapshot() => new(Chip);

    /// <summary>Powers the chip up in a saved state. Faults that were still to come are called off, and random ones start again.</summary>
    /// <param name="snapshot">A snapshot of this chip or of another of the same part. It can be restored any number of times.</param>
    /// <exception cref="NotSupportedException">The pages are in an image file.</exception>
    public void Restore(SimulatorSnapshot snapshot)
    {
        ArgumentNullException.ThrowIfNull(snapshot);
        snapshot.CopyTo(Chip);
        Chip.PowerCycle();
        PowerUp();
    }

    /// <summary>Sets what a vendor command returns from now on. Bytes past the reply's end read as FFh.</summary>
    /// <param name="command">The command's name in the definition.</param>
    /// <param name="reply">The bytes.</param>
    /// <exception cref="ArgumentException">The part has no such vendor command.</exception>
    public void SetVendorReply(string command, ReadOnlySpan<byte> reply) => Chip.Vendor.SetReply(command, reply);

    /// <summary>Switches the supply off and on. A write under way is torn, and all that is volatile is lost.</summary>
    public void PowerCycle()
    {
        if (Chip.IsPowered && _hostDrivesWriteProtect && !Chip.IsWriteProtected)
        {
            Chip.Rules.Warn(Rule.WriteProtectAtPower, "WP# was high while the supply fell and rose.");
        }

        Chip.PowerCycle();
        PowerUp();
    }

    /// <summary>Lets virtual time pass.</summary>
    /// <param name="nanoseconds">The time.</param>
    public void Delay([Usage("min=0")] int nanoseconds)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(nanoseconds);
        Chip.Pass(nanoseconds * Picoseconds.PerNanosecond);
    }

    /// <summary>Drives WP#.</summary>
    /// <param name="protect"><see langword="true"/> pulls the pin low.</param>
    /// <exception cref="NotSupportedException">The options leave the pin unwired.</exception>
    public void SetWriteProtect(bool protect)
    {
        if (!HasWriteProtectPin)
        {
            throw new NotSupportedException("This simulator's options leave WP# unwired.");
        }

        _hostDrivesWriteProtect = true;
        if (protect != Chip.IsWriteProtected)
        {
            Chip.Recent.Add(BusStep.ForWriteProtect(protect));
            Chip.IsWriteProtected = protect;
            OnWriteProtectMoved();
        }
    }

    private protected abstract void PowerUp();

    private protected abstract void OnWriteProtectMoved();
}
