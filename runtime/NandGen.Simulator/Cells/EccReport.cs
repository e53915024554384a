using System.Numerics;
using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>What a chip says of a read with on-die ECC: bits of its status, and of the second read that some parts have.</summary>
internal readonly record struct EccReport(byte Status, byte Detail)
{
    /// <summary>Finds the codes for the worst step's flips, or for a failure if there is no count.</summary>
    public static EccReport For(EccInfo ecc, int? flips)
    {
        if (flips == 0 || ecc.Status is not { } status)
        {
            return default;
        }

        if (flips is not int count)
        {
            return new EccReport(First(status, EccOutcome.Failed) ?? First(status, EccOutcome.Undefined) ?? status.Mask, 0);
        }

        (byte bits, int misfit) = Nearest(status, count);
        if (ecc.Detail is { } detail && First(status, EccOutcome.SeeDetail) is byte seeDetail
            && Nearest(detail, count) is var second && second.Misfit < misfit)
        {
            return new EccReport(seeDetail, second.Bits);
        }

        return new EccReport(bits, 0);
    }

    private static byte InPlace(EccStatusTable table, int code) => (byte)(code << BitOperations.TrailingZeroCount(table.Mask));

    private static byte? First(EccStatusTable table, EccOutcome outcome) =>
        table.Codes.Select((code, index) => code.Outcome == outcome ? InPlace(table, index) : (byte?)null).Min();

    /// <summary>The narrowest range that holds the count; failing that the nearest above it, then the nearest below.</summary>
    private static (byte Bits, int Misfit) Nearest(EccStatusTable table, int count)
    {
        const int Above = 1 << 10, Below = 1 << 20;
        return table.Codes.Select((code, index) => (InPlace(table, index), Misfit(code))).MinBy(choice => choice.Item2);

        int Misfit(EccStatusCode code) =>
            code.Outcome != EccOutcome.Good ? int.MaxValue
            : count > code.MaxFlips ? Below + count - code.MaxFlips
            : count < code.MinFlips ? Above + code.MinFlips
            : code.MaxFlips - code.MinFlips;
    }
}
