using NandGen.Ecc;

namespace NandGen.Driving.Access;

/// <summary>Says whether a part's pages can pass through a bus's ECC engine.</summary>
internal static class EngineFit
{
    public static void Require(IEccEngine engine, ChipInfo part)
    {
        if (FindFault(engine, part) is { } fault)
        {
            throw new NotSupportedException(
                $"The bus's ECC engine cannot serve {part.Name}: {fault}. Give the part a definition whose 'hostEcc' is the "
                + "controller's layout, or use a bus without the engine.");
        }
    }

    private static string? FindFault(IEccEngine engine, ChipInfo part)
    {
        PageLayout layout = part.Layout;
        if (!layout.HasHostCode)
        {
            return "the chip corrects its own pages";
        }

        int parityBytes = layout.Steps[0].Parity.TotalLength();
        if (engine.Strength != layout.Strength || engine.SectorBytes != layout.StepBytes || engine.ParityBytes != parityBytes)
        {
            return $"the engine corrects {engine.Strength} in {engine.SectorBytes} bytes with {engine.ParityBytes} of parity, "
                + $"and the layout {layout.Strength} in {layout.StepBytes} with {parityBytes}";
        }

        if (!layout.HasSeparateSteps || layout.Fields.Any(field => field.IsConstant && field.Fill != 0xFF))
        {
            return "the layout scrambles, swaps or adds bytes";
        }

        int endOfPrevious = 0;
        foreach (EccStep sector in layout.Steps)
        {
            if (FindFault(engine, part, sector, endOfPrevious) is { } fault)
            {
                return fault;
            }

            endOfPrevious = sector.Data[0].Offset + layout.StepBytes;
        }

        return null;
    }

    private static string? FindFault(IEccEngine engine, ChipInfo part, EccStep sector, int endOfPrevious)
    {
        if (sector.Data is not [ByteRange data] || sector.ProtectedSpare.Count > 0)
        {
            return "a sector's parity covers more than one run of data bytes";
        }

        // A page is sent in one sweep, so parity can only be sent once its data has passed.
        if (data.Offset < endOfPrevious || sector.Parity.Any(range => range.Offset < data.Offset))
        {
            return "the sectors are out of order, or a sector's parity comes before its data";
        }

        if (sector.Parity.TotalLength() != engine.ParityBytes)
        {
            return "the sectors' parities differ in length";
        }

        if (engine.CanCorrect && (sector.Parity.Count > 1 || part.FindCommand(CommandNames.ChangeReadColumn) is null))
        {
            return "a sector's parity cannot be read straight after its data";
        }

        int readColumns = data.Offset | data.Length | (engine.CanCorrect ? sector.Parity[0].Offset : 0);
        if (part.BusWidth == 16 && readColumns % 2 != 0)
        {
            return "a sector or its parity begins in the middle of a word";
        }

        return null;
    }
}
