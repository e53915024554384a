using NandGen.Description;
using NandGen.Driving.Access;

namespace NandGen.Driving.Operations;

/// <summary>A parallel part has a command for its parameter page, and one for its unique ID.</summary>
internal sealed class ParallelIdentityReads(Lifecycle lifecycle, ParallelArray array) : IdentityReads(lifecycle, array.Steps, array)
{
    private readonly ParallelSteps _steps = array.Steps;

    protected override ParameterPage FetchParameterPage()
    {
        byte[] copies = new byte[DriverPlan.ParameterCopiesBytes];
        _steps.StartReadParameterPage();
        _steps.WaitReady();
        _steps.ReadData(copies);
        ParameterPage page = Parse(copies);

        // Only a page that announces an extended one promises bytes past the three copies.
        if (page.BytesWithExtendedPage <= copies.Length)
        {
            return page;
        }

        Array.Resize(ref copies, page.BytesWithExtendedPage);
        _steps.ReadAnnounced(copies.AsSpan(DriverPlan.ParameterCopiesBytes));
        return ParameterPage.Parse(copies);
    }

    protected override IEnumerable<byte[]> FetchUniqueIdCopies(UniqueIdInfo shape)
    {
        bool comesAtOnce = _steps.Plan.Has(CommandNames.ReadUniqueIdBytes) || shape.OtpPage is not null;
        return comesAtOnce ? base.FetchUniqueIdCopies(shape) : FetchOneByOne(shape);
    }

    // A copy is read only if those before it were no good.
    private IEnumerable<byte[]> FetchOneByOne(UniqueIdInfo shape)
    {
        _steps.StartReadUniqueId();
        _steps.WaitReady();
        for (int column = 0; column < shape.AllBytes; column += shape.CopyBytes)
        {
            if (column > 0)
            {
                _steps.ChangeReadColumn(column);
            }

            byte[] copy = new byte[shape.CopyBytes];
            _steps.ReadData(copy);
            yield return copy;
        }
    }
}
