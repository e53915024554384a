using NandGen.Generator.Emit.Protocol;

namespace NandGen.Generator.Emit;

/// <summary>The parameters that steps, builders and operations share, each with its limits.</summary>
internal sealed class Parameters(Chip chip, ProtocolAttributes protocol)
{
    private int RawPageBytes => chip.Geometry.RawPageBytes;

    public static Parameter Page(string name = "page", string summary = "The page.") => new("PageAddress", name, summary);

    public static Parameter Block(string name = "block", string summary = "The block.") => new("BlockAddress", name, summary);

    public Parameter Ranged(Parameter parameter, string rule, int min, int max) => parameter.And(
        protocol.Limits(rule, min, max), $"{Require}.InRange({Identifier(parameter.Name)}, {min}, {max});");

    public Parameter Column(bool isOptional)
    {
        var column = new Parameter("int", "column", "The offset in the raw page, in bytes" + (chip.IsX16 ? ", which must be even." : "."));
        column = Ranged(column with { Default = If(isOptional, "0") }, "column-range", 0, RawPageBytes - 1);
        return chip.IsX16 ? column.And(protocol.EvenValue(), $"{Require}.WholeWords(column, nameof(column));") : column;
    }

    /// <summary>A span that is moved from <c>column</c> on and must end within the raw page.</summary>
    public Parameter AtColumn(Parameter span)
    {
        span = span.And(
            protocol.Length("transfer-past-page-end", 0, RawPageBytes, from: "column"),
            $"{Require}.Fits(column, {span.Name}.Length, RawPageBytes, nameof({span.Name}));");
        return chip.IsX16 ? span.And(protocol.EvenLength(), $"{Require}.WholeWords({span.Name}.Length, nameof({span.Name}));") : span;
    }

    public Parameter Sized(Parameter span, int min, int max, int multipleOf = 1) => span.And(
        protocol.Length("buffer-length", min, max, multipleOf: multipleOf),
        $"{Require}.Length({Commas(
            $"{span.Name}.Length", $"{min}", $"{max}", $"nameof({span.Name})", If(multipleOf > 1, $"{multipleOf}"))});");

    public Parameter PageData(string type, string summary) =>
        Sized(new Parameter(type, "data", summary), chip.Geometry.PageBytes, chip.Geometry.PageBytes);

    /// <summary>An OTP page of the user's; or, for a read step, any that holds something.</summary>
    public Parameter OtpPage(bool includesFactoryPages = false)
    {
        int?[] factoryPages = includesFactoryPages ? [chip.ParameterPage?.OtpPage, chip.UniqueId?.OtpPage] : [];
        int?[] ends = [chip.Otp?.FirstPage, chip.Otp?.LastPage, .. factoryPages];
        (int first, int last) = (ends.Min() ?? 0, ends.Max() ?? chip.Geometry.PagesPerBlock - 1);
        return Ranged(new Parameter("int", "otpPage", $"The page of the OTP area, from {first} to {last}."), "otp-page-range", first, last);
    }

    /// <summary>What a command's cycles need, in the order address, column, own arguments.</summary>
    public List<Parameter> OperandsOf(Command command)
    {
        bool hasRow = command.AddressName is not null || command.Takes(OperandKind.OtpPage);
        bool endsWithColumn = command.Arguments.Count == 0 && !command.WritesData && command.Read is null;
        Parameter?[] all =
        [
            command.Takes(OperandKind.Page) ? Page() : null,
            command.HasBlock ? Block() : null,
            command.Takes(OperandKind.OtpPage) ? OtpPage(includesFactoryPages: command.Name == CommandNames.StartOtpRead) : null,
            command.HasColumn ? Column(isOptional: hasRow && endsWithColumn) : null,
            .. command.Arguments.Select(argument => Own(command, argument)),
        ];
        return [.. all.OfType<Parameter>()];
    }

    private Parameter Own(Command command, Argument argument)
    {
        string summary = argument.Summary.Length > 0 ? Doc(argument.Summary) : $"The command's {Doc(argument.Name)}.";
        if (argument.IsFlag)
        {
            return new Parameter("bool", argument.Name, summary);
        }

        var number = new Parameter("int", argument.Name, summary);
        int max = command.Name == CommandNames.SelectTarget ? chip.Geometry.Targets - 1 : argument.Max;
        return command.IsPrivate ? number : Ranged(number, "argument-range", argument.Min, max);
    }
}
