namespace NandGen.Catalogue.Tests.Support;

/// <summary>A part's driver on its simulator, initialized and unlocked.</summary>
internal sealed class Bench
{
    private readonly SpiTap? _tap;

    public Bench(string name, int lanes = 4, bool isGenerated = false)
    {
        Info = BuiltIn.Info(name);
        Chip = NandSimulator.Create(Info, new SimulatorOptions { MaxLanes = lanes, IsProtectionPinHigh = true });
        _tap = Chip is ISpiNandBus bus ? new SpiTap(bus) : null;
        Flash = isGenerated ? BuiltIn.GeneratedSpi.Single(part => part.Info.Name == name).CreateDriver(Tap)
            : _tap is null ? NandCatalogue.BuiltIn.Open(name, (IParallelNandBus)Chip)
            : NandCatalogue.BuiltIn.Open(name, _tap);
        Flash.Initialize();
        Flash.UnlockAll();
    }

    public ChipInfo Info { get; }

    public NandSimulator Chip { get; }

    public INandChip Flash { get; }

    public SpiTap Tap => _tap ?? throw new InvalidOperationException($"{Info} is no SPI part.");

    public static byte[] Noise(int length, int seed)
    {
        byte[] bytes = new byte[length];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }

    /// <summary>Short and lasting losses of contact that begin at each of some cycles.</summary>
    public static IEnumerable<ContactLoss> Dropouts(byte level, int firstCycles, long skipped = 0) =>
        from start in Enumerable.Range(0, firstCycles)
        from length in new long?[] { 1, 3, 6, 9, 12, null }
        select new ContactLoss(level) { AfterCycles = skipped + start, Cycles = length };

    /// <summary>Whether a call returns in spite of a loss of contact, which then ends.</summary>
    public bool Survives(ContactLoss dropout, Action call)
    {
        Chip.Faults.LoseContact(dropout);
        Exception? failure = Record.Exception(call);
        Chip.Faults.RestoreContact();
        Assert.True(failure is null or NandException, $"{dropout}: {failure}");
        return failure is null;
    }

    public void Restart()
    {
        Chip.PowerCycle();
        Flash.Initialize();
        Flash.UnlockAll();
    }

    /// <summary>Erases a block and programs its first page with data that no other block gets.</summary>
    public byte[] Store(int block)
    {
        byte[] data = Noise(Info.PageBytes, seed: block);
        Flash.EraseBlock(block);
        Flash.ProgramPage(block, 0, data);
        return data;
    }

    public byte[] Read(int block, out EccResult result)
    {
        byte[] data = new byte[Info.PageBytes];
        result = Flash.ReadPage(block, 0, data);
        return data;
    }

    /// <summary>Reads a feature register behind the driver's back.</summary>
    public byte Feature(byte address)
    {
        byte[] value = new byte[1];
        Tap.Execute(new SpiOperation(0x0F, address, AddressBytes: 1), [], value);
        Tap.Delay(1_000);
        return value[0];
    }

    /// <summary>Writes a feature register behind the driver's back.</summary>
    public void SetFeature(byte address, byte value)
    {
        Tap.Execute(new SpiOperation(0x1F, address, AddressBytes: 1), [value], []);
        Tap.Delay(1_000);
    }
}
