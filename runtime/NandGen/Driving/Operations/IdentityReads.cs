using NandGen.Description;
using NandGen.Driving.Access;
using NandGen.Driving.Plans;

namespace NandGen.Driving.Operations;

/// <summary>The reads of what a chip says about itself: its parameter page and its unique ID. A subclass has those of its bus.</summary>
internal abstract class IdentityReads(Lifecycle lifecycle, DriverSteps steps, ArrayAccess array)
{
    protected DriverGuard Guard => lifecycle.Guard;

    public ParameterPage ReadParameterPage()
    {
        using OperationScope scope = lifecycle.Begin(Operation.ReadParameterPage);
        return FetchParameterPage();
    }

    public byte[] ReadUniqueId()
    {
        using OperationScope scope = lifecycle.Begin(Operation.ReadUniqueId);
        UniqueIdInfo shape = lifecycle.Part.UniqueId!;
        foreach (byte[] copy in FetchUniqueIdCopies(shape))
        {
            if (!shape.HasComplement || AgreesWithComplement(copy, shape.Bytes))
            {
                return copy.AsSpan(0, shape.Bytes).ToArray();
            }
        }

        throw new NandUncorrectableException(Guard.Context(), "no copy of the unique ID agrees with its complement.");
    }

    protected abstract ParameterPage FetchParameterPage();

    /// <summary>Reads all the copies at once: by the part's own command, or else from its OTP area.</summary>
    protected virtual IEnumerable<byte[]> FetchUniqueIdCopies(UniqueIdInfo shape)
    {
        byte[] copies = new byte[shape.AllBytes];
        if (steps.Plan.Has(CommandNames.ReadUniqueIdBytes))
        {
            steps.ReadUniqueIdBytes(copies);
        }
        else
        {
            ReadFactoryPage(shape.OtpPage!.Value, copies);
        }

        return copies.Chunk(shape.CopyBytes);
    }

    /// <summary>Such a page has no ECC, so the status may claim a failure. Its own check decides.</summary>
    protected void ReadFactoryPage(int otpPage, Span<byte> bytes)
    {
        array.PrepareRaw(0);
        steps.EnterOtpMode();
        array.ReadOtpRaw(otpPage, bytes, 0);
    }

    protected ParameterPage Parse(byte[] copies)
    {
        if (!ParameterPage.TryParse(copies, out ParameterPage? page))
        {
            throw new NandUncorrectableException(Guard.Context(), "no copy of the parameter page holds its CRC, nor does their majority.");
        }

        return page;
    }

    private static bool AgreesWithComplement(byte[] copy, int idBytes)
    {
        for (int index = 0; index < idBytes; index++)
        {
            if ((copy[index] ^ copy[idBytes + index]) != 0xFF)
            {
                return false;
            }
        }

        return true;
    }
}
