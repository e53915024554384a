using NandGen.Description;
using NandGen.Driving.Access;

namespace NandGen.Driving.Operations;

/// <summary>An SPI part's internal data move. The chip corrects the page in its cache, and the data never crosses the bus.</summary>
internal sealed class DataMove(SpiArray array, WriteResults results)
    : OnChipCopy(array.Steps.Plan, CommandNames.StartProgram)
{
    private readonly BadBlockMarker _marker = array.Steps.Plan.Part.BadBlockMarker;

    /// <summary>Null if the host corrects, since flips would then be copied.</summary>
    public static DataMove? For(SpiArray array, WriteResults results) =>
        array.Coder.CorrectsOnDie ? new DataMove(array, results) : null;

    public override EccResult Copy(Place source, Place target, int offset, ReadOnlySpan<byte> patch)
    {
        SpiSteps steps = array.Steps;
        steps.StartRead(source);
        byte status = steps.WaitReady();
        EccResult result = steps.ReadEccResult(status);
        if (result.IsUncorrectable)
        {
            return result;
        }

        array.EnableWrite(isBeforeLoad: true);
        if (_marker.Pages.Contains(target.Page))
        {
            // The source's bad-block mark must not come along.
            Span<byte> noMark = array.RawPage.AsSpan(0, _marker.Bytes);
            noMark.Fill(0xFF);
            steps.ProgramLoadRandom(_marker.Column, noMark);
        }

        if (!patch.IsEmpty)
        {
            steps.ProgramLoadRandom(offset, patch);
        }

        array.EnableWrite(isBeforeLoad: false);
        steps.StartProgram(target);
        results.CheckProgram(array.FinishWrite(), target);
        return result;
    }
}
