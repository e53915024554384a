using NandGen.Driving.Access;

namespace NandGen.Driving.Operations;

/// <summary>An SPI part keeps its parameter page in the OTP area.</summary>
internal sealed class SpiIdentityReads(Lifecycle lifecycle, SpiArray array) : IdentityReads(lifecycle, array.Steps, array)
{
    private readonly SpiSteps _steps = array.Steps;

    protected override ParameterPage FetchParameterPage()
    {
        byte[] copies = new byte[DriverPlan.ParameterCopiesBytes];
        ReadFactoryPage(_steps.Plan.Part.ParameterPage!.OtpPage!.Value, copies);
        ParameterPage page = Parse(copies);
        RequireColumnsHeeded(copies);
        return page;
    }

    // A chip that expects a longer column still serves column 0 rightly, so its pages would read well and its bad-block marks would not.
    private void RequireColumnsHeeded(ReadOnlySpan<byte> copies)
    {
        Span<byte> again = stackalloc byte[4];
        _steps.ReadFromCache(1, again);
        if (!again.SequenceEqual(copies.Slice(1, again.Length)))
        {
            throw new NandException(
                Guard.Context(),
                "a read from column 1 gives other bytes than the page has there. The wiring is unsound, or the chip has been set to "
                + "read like a NOR flash: then its definition must also extend 'nor-read-mode'.");
        }
    }
}
