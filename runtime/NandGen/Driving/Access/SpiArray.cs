using NandGen.Description;
using NandGen.Driving.Plans;
using NandGen.Driving.Steps;

namespace NandGen.Driving.Access;

/// <summary>Reads, programs and erases as an SPI part takes them.</summary>
internal sealed class SpiArray(SpiSteps steps) : ArrayAccess(steps, engine: null)
{
    private readonly ChipInfo _part = steps.Plan.Part;
    private readonly SpiInfo _spi = steps.Plan.Part.Spi!;

    public SpiSteps Steps { get; } = steps;

    public override ReplyBit ProgramFailed => Steps.Plan.Status.ProgramFailed;

    public override ReplyBit EraseFailed => Steps.Plan.Status.EraseFailed;

    public override bool ReportsOtpLock => true;

    /// <summary>The raw page as far as it crosses the bus when ECC is in use.</summary>
    private Span<byte> Transferred => Coder.CorrectsOnDie ? RawPage.AsSpan(..^_part.Ecc.HiddenSpareBytes) : RawPage;

    public override void ReadRaw(Place page, Span<byte> buffer, int column)
    {
        using SpiBatch batch = Steps.Batch();
        Steps.StartRead(page);
        Steps.WaitReady();
        Steps.ReadFromCache(column, buffer);
    }

    public override void ReadOtpRaw(int otpPage, Span<byte> buffer, int column)
    {
        using SpiBatch batch = Steps.Batch();
        Steps.StartOtpRead(otpPage);
        Steps.WaitReady();
        Steps.ReadFromCache(column, buffer);
    }

    public override EccResult Fetch(Place page, int column = 0)
    {
        using SpiBatch batch = Steps.Batch();
        Steps.StartRead(page);
        return FinishFetch(column);
    }

    public override EccResult FetchOtp(int otpPage)
    {
        using SpiBatch batch = Steps.Batch();
        Steps.StartOtpRead(otpPage);
        return FinishFetch(0);
    }

    public override byte Store(Place page, ReadOnlySpan<byte> data, int column)
    {
        using SpiBatch batch = Steps.Batch();
        Load(data, column, plane: page.Block % _part.Planes);
        Steps.StartProgram(page);
        return FinishWrite();
    }

    public override byte StoreEncoded(Place page, SectorRange sectors) => Store(page, RawPage, column: 0);

    public override byte StoreOtp(int otpPage, ReadOnlySpan<byte> data, int column)
    {
        using SpiBatch batch = Steps.Batch();
        Load(data, column, plane: 0);
        Steps.StartOtpProgram(otpPage);
        return FinishWrite();
    }

    public override byte Erase(int block)
    {
        using SpiBatch batch = Steps.Batch();
        Steps.WriteEnable();
        Steps.StartErase(block);
        return FinishWrite();
    }

    public override byte LockOtp()
    {
        using SpiBatch batch = Steps.Batch();
        Steps.WriteEnable();
        Steps.StartOtpLock();
        return FinishWrite();
    }

    /// <summary>Waits for a program or erase.</summary>
    /// <returns>Its status.</returns>
    public byte FinishWrite()
    {
        StatusBits bits = Steps.Plan.Status;
        byte status = Steps.ReadStatus();
        if (!bits.IsReady.In(status))
        {
            return Steps.WaitReady();
        }

        // A write that was over by the first poll looks just like a dead bus, or a chip that ignores writes. The latch tells them apart.
        Steps.WriteEnable();
        bool takesWrites = bits.IsWriteEnabled.In(Steps.ReadStatus());
        Steps.WriteDisable();
        if (!takesWrites)
        {
            throw new NandException(
                Steps.StateGuard.AtLastAddress(status),
                "the chip never showed busy and does not take a write enable. Check the supply and the wiring.");
        }

        return status;
    }

    /// <summary>Sets the write-enable latch if this is the moment at which the part wants it.</summary>
    public void EnableWrite(bool isBeforeLoad)
    {
        if (isBeforeLoad == _spi.EnablesWriteBeforeLoad)
        {
            Steps.WriteEnable();
        }
    }

    private EccResult FinishFetch(int column)
    {
        byte status = Steps.WaitReady();
        EccResult onDie = Coder.CorrectsOnDie ? Steps.ReadEccResult(status) : default;
        Steps.ReadFromCache(column, Transferred[column..]);
        return onDie;
    }

    // Not every chip clears its cache on a fresh load, so a whole page is always loaded.
    private void Load(ReadOnlySpan<byte> data, int column, int plane)
    {
        data.CopyTo(RawPage.AsSpan(column));
        RawPage.AsSpan(0, column).Fill(0xFF);
        RawPage.AsSpan(column + data.Length).Fill(0xFF);
        bool hidesSpare = _part.Ecc.Switch is null || Steps.Features.IsEccOn == true;

        EnableWrite(isBeforeLoad: true);
        Steps.ProgramLoad(0, hidesSpare ? Transferred : RawPage, plane);
        Steps.Frames.Plane = plane;
        EnableWrite(isBeforeLoad: false);
    }
}
