namespace NandGen.Simulation;

/// <summary>The addresses and the lock of the one-time programmable area.</summary>
internal sealed class OtpArea(Chip chip)
{
    private readonly ChipInfo _info = chip.Info;

    public bool IsLocked { get; set; }

    /// <summary>What the factory put in a page, or <see langword="null"/> if the page is not one of the factory's.</summary>
    public byte[]? FactoryPage(Row row) =>
        row.Page == _info.ParameterPage?.OtpPage ? chip.Factory.ParameterPages
        : row.Page == _info.UniqueId?.OtpPage ? chip.Factory.UniqueIdCopies
        : null;

    public Row Decode(ulong address, bool isWrite)
    {
        var row = new Row(Row.OtpBlock, (int)Math.Min(address, int.MaxValue));
        bool isUsers = row.Page >= _info.Otp?.FirstPage && row.Page <= _info.Otp.LastPage;

        // SPI parts keep their parameter page and unique ID beside the user's pages.
        bool isFactorys = _info.Bus == NandBusKind.Spi
            && (row.Page < _info.Otp?.FirstPage || row.Page <= _info.ParameterPage?.OtpPage || row.Page <= _info.UniqueId?.OtpPage);
        if (isUsers || (isFactorys && !isWrite))
        {
            return row;
        }

        if (_info.FindCommand(CommandNames.EnterOtpMode) is null)
        {
            chip.Rules.Breach(
                Rule.UndefinedCommand, $"Page {row.Page} of the OTP area is named, but the definition describes no such area.");
        }
        else if (row.Page >= _info.PagesPerBlock)
        {
            chip.Rules.Breach(
                Rule.OtpModeNotLeft, $"Row {address:X6}h lies in the array, but the chip is in OTP mode, which outlasts a reset.");
        }
        else
        {
            // A definition that has no user's pages says as little of them as of the commands that it lacks.
            string pages = _info.Otp is { } otp ? $"{otp.FirstPage} to {otp.LastPage}" : "not described";
            chip.Rules.Breach(
                Rule.OtpPageRange,
                $"The chip is in OTP mode and page {row.Page} is named, but the user's pages are {pages}.",
                _info.Otp is null ? chip.Doubts.Commands : null);
        }

        return row;
    }

    /// <summary>Whether a program is refused because the area is locked.</summary>
    public bool RefusesProgram()
    {
        if (IsLocked)
        {
            chip.Rules.Warn(Rule.OtpLocked, "The program is refused, since the OTP area is locked.");
        }

        return IsLocked;
    }

    /// <summary>Any program in the lock mode locks the area.</summary>
    public void Lock(ulong address, bool hasData)
    {
        const string Warning = "In this mode any program locks the OTP area for good.";
        if (hasData)
        {
            chip.Rules.Breach(Rule.OtpLockSequence, $"{Warning} The lock takes no data.");
        }
        else if (address != 0 && _info.Bus == NandBusKind.Spi)
        {
            chip.Rules.Tolerate(Rule.OtpLockSequence, $"{Warning} Drivers send row 0, and no source says whether another will do.");
        }
        else if (address != 0)
        {
            chip.Rules.Breach(Rule.OtpLockSequence, $"{Warning} The lock does not take this row.");
        }

        IsLocked = true;
    }
}
