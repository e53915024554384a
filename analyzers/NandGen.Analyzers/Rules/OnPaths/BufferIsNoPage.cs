using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;
using static System.FormattableString;

namespace NandGen.Analyzers.Rules;

/// <summary>A buffer is made with another of the chip's sizes than the operation takes, or with a length that no part's page has.</summary>
internal sealed class BufferIsNoPage : FlowRule
{
    private static readonly Rule Page = Wrong("it moves one page's data", "pass PageBytes bytes");
    private static readonly Rule Pages = Wrong("it moves the data of whole pages", "pass a multiple of PageBytes");
    private static readonly Rule RawPage = Wrong("it moves a page's data and its whole spare", "pass RawPageBytes bytes");
    private static readonly Rule Raw = Wrong("it runs past the end of the page", "keep the column plus the length within RawPageBytes");
    private static readonly Rule FreeSpare = Wrong("only some of the spare bytes are free", "pass at most Info.Layout.FreeBytes bytes");
    private static readonly Rule ProtectedSpare = Wrong("ECC covers fewer spare bytes", "pass at most Info.ProtectedSpareBytes bytes");

    protected override Breach? Check(in FlowCall call)
    {
        if (call is not { Deed.Operation.Steps.Length: > 0, Site: IInvocationOperation site })
        {
            return null;
        }

        foreach (IParameterSymbol parameter in site.TargetMethod.Parameters)
        {
            if (call.Arguments[parameter.Ordinal] is (Sized or Measured) and var buffer
                && RuleBroken(call, parameter.Name, buffer) is { } rule)
            {
                object length = (object?)(buffer as Sized)?.Length ?? ((Measured)buffer).Length;
                return After(null, call, rule, Descriptors.PageBuffer) with
                {
                    Detail = Invariant($"the length of {parameter.Name} is {length}"),
                    Argument = site.ArgumentFor(parameter)?.Value.Syntax,
                };
            }
        }

        return null;
    }

    private static Rule Wrong(string fault, string remedy) => Unguarded("buffer-length", fault, remedy);

    private static Rule? RuleBroken(in FlowCall call, string parameter, Value buffer) => (parameter, call.Deed!.Operation.Name) switch
    {
        ("protectedSpare" or "tag", _) when (buffer as Sized)?.Length > call.Chip.Driver.Traits.ProtectedBytes => ProtectedSpare,
        ("freeSpare" or "protectedSpare" or "tag", _) => FillsSpare(buffer, call.Chip.Driver) ? FreeSpare : null,
        ("dataAndSpare", _) => IsNoRawPage(buffer) ? RawPage : null,
        ("data", "ReadPage" or "TryReadPage" or "ProgramPage" or "ReadOtpPage" or "ProgramOtpPage") => IsNoPage(buffer, call) ? Page : null,
        ("data", "ReadPages" or "ProgramPages") => IsNoRun(buffer) ? Pages : null,
        (_, "ReadPageRaw" or "ProgramPageRaw" or "ReadOtpPageRaw" or "ProgramOtpPageRaw") => RunsPastPage(buffer, call) ? Raw : null,
        _ => null,
    };

    private static bool FillsSpare(Value buffer, Driver part) => buffer is Measured { Length: var length }
        ? length.IsAtLeast(Measure.SpareBytes) || length.Is(Measure.PageBytes)
        : ((Sized)buffer).Length > (part.Traits.FreeBytes ?? (part.Constant(Measure.SpareBytes) - 1));

    private static bool IsNoRawPage(Value buffer) =>
        buffer is Measured { Length: var length } ? length.Is(Measure.PageBytes) : Sizes.CanBePage(((Sized)buffer).Length);

    private static bool IsNoPage(Value buffer, in FlowCall call)
    {
        if (buffer is Measured { Length: var length })
        {
            return !length.Is(Measure.PageBytes);
        }

        // A device that is no driver may have pages as small as it likes.
        long bytes = ((Sized)buffer).Length;
        bool isDriver = call.Member.Link is not null || call.Member.IsOfDriver;
        return call.Chip.Driver.IsAnyPart && !Sizes.CanBePage(bytes) && (isDriver || (bytes & (bytes - 1)) != 0);
    }

    private static bool IsNoRun(Value buffer) => buffer is Measured { Length: var length }
        ? length.Size is Measure.RawPageBytes or Measure.SpareBytes || length.Offset % Sizes.SmallestPage != 0
        : ((Sized)buffer).Length % Sizes.SmallestPage != 0;

    private static bool RunsPastPage(Value buffer, in FlowCall call)
    {
        Value? column = Addresses.Argument(call.Member, "column", call.Arguments);
        return buffer is Measured { Length: { Size: Measure.RawPageBytes } length }
            && (length.Factor > 1 || length.Offset + ((column as Number)?.Exact ?? 0) > 0
                || (length.Offset == 0 && column is Measure { Size: Measure.PageBytes }));
    }
}
