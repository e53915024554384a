using System.Numerics;
using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>What a chip says of a read with on-die ECC: bits of its status, and of the second read that some parts have.</summary>
internal static class EccReport
{
    /// <summary>Finds the code for the worst step's flips, or for a failure if there is no count.</summary>
    public static byte StatusFor(EccInfo ecc, int? flips)
    {
        if (flips == 0 || ecc.Status is not { } status)
        {
            return 0;
        }

        if (flips is not int count)
        {
            return First(status, EccOutcome.Failed) ?? First(status, EccOutcome.Undefined) ?? status.Mask;
        }

        (byte bits, int misfit) = Nearest(status, count);
        if (ecc.Detail is { } detail && First(status, EccOutcome.SeeDetail) is byte seeDetail && Nearest(detail, count).Misfit < misfit)
        {
            return seeDetail;
        }

        return bits;
    }

    /// <summary>Some hosts read only the detail, so a failure without a code of its own reads as more flips than any other.</summary>
    public static byte DetailFor(EccStatusTable detail, int? flips) => flips switch
    {
        null => First(detail, EccOutcome.Failed) ?? detail.Mask,
        0 => 0,
        int count => Nearest(detail, count).Bits,
    };

    private static byte InPlace(EccStatusTable table, int code) => (byte)(code << BitOperations.TrailingZeroCount(table.Mask));

    private static byte? First(EccStatusTable table, EccOutcome outcome) =>
        table.Codes.Select((code, index) => code.Outcome == outcome ? InPlace(table, index) : (byte?)null).Min();

    /// <summary>The narrowest range that holds the count; failing that the nearest above it, then the nearest below.</summary>
    private static (byte Bits, int Misfit) Nearest(EccStatusTable table, int count)
    {
        const int Above = 1 << 10, Below = 1 << 20;
        return table.Codes.Select((code, index) => (InPlace(table, index), Misfit(code))).MinBy(choice => choice.Item2);

        int Misfit(EccStatusCode code)
        {
            if (code.Outcome != EccOutcome.Good)
            {
                return int.MaxValue;
            }

            if (count > code.MaxFlips)
            {
                return Below + count - code.MaxFlips;
            }

            return count < code.MinFlips ? Above + code.MinFlips : code.MaxFlips - code.MinFlips;
        }
    }
}
