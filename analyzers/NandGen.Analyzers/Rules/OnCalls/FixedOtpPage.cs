using NandGen.Analyzers.Code;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>Code that asks what its chip can do, and so serves several parts, takes their OTP pages to count from 0.</summary>
internal sealed class FixedOtpPage : LocalRule
{
    protected override Diagnostic? Check(LocalCall call)
    {
        if (!call.Member.Driver.IsAnyPart || call.Argument("otpPage") is not { } page || !BeginsAtZero(page.Value, call))
        {
            return null;
        }

        string[] asked = [.. call.Routine.Code.Descendants().OfType<IPropertyReferenceOperation>().Select(each => each.Property.Name)];
        return asked.Contains("Abilities") && !asked.Contains("FirstPage") && !asked.Contains("Name")
            ? Warn(
                Descriptors.OtpPage,
                page.Syntax,
                $"{call.Name} is wrong on many parts: their OTP pages do not begin at 0; count from Info.Otp.FirstPage [otp-page-range]")
            : null;
    }

    private static bool BeginsAtZero(IOperation page, LocalCall call) => call.Terms.Number(page) is { Offset: 0 } term
        && (term.Variable is null
            || CountedLoop.Around(call.Site, call.Routine.Body).Any(loop => loop.IsCounter(term.Variable) && loop.First == 0));
}
