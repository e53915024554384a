namespace NandGen.Simulation;

internal enum OutputKind
{
    None,
    Page,
    FactoryData,
    Feature,
    Id,
    Lock,
    Vendor,
}

/// <summary>What the data lines return, and from which byte on.</summary>
internal sealed class DataOutput(Chip chip, BusyPeriod busy)
{
    private byte[] _bytes = [];
    private long _column;
    private Row _row;
    private bool _repliesWhileBusy;

    /// <summary>The output that a vendor's reply stands in front of, as the status does, until the host resumes its read.</summary>
    private (OutputKind Kind, byte[] Bytes, long Column)? _suspended;

    public OutputKind Kind { get; private set; }

    /// <summary>Whether the status stands in front of the data.</summary>
    public bool ShowsStatus { get; set; }

    /// <summary>Whether the host has read any of the page that was selected last.</summary>
    public bool WasPageRead { get; private set; }

    public void Select(OutputKind kind, byte[] bytes) => (Kind, _bytes, _column, ShowsStatus) = (kind, bytes, 0, false);

    public void SelectPage(Row row, byte[] page, int column)
    {
        Select(OutputKind.Page, page);
        (_row, _column, WasPageRead) = (row, column, false);
    }

    public void SelectVendorReply(byte[] reply, bool repliesWhileBusy, bool keepsLoadedData)
    {
        if (!keepsLoadedData)
        {
            _suspended = null;
        }
        else if (Kind != OutputKind.Vendor)
        {
            _suspended = (Kind, _bytes, _column);
        }

        Select(OutputKind.Vendor, reply);
        _repliesWhileBusy = repliesWhileBusy;
    }

    public void MoveTo(int column) => (_column, ShowsStatus) = (column, false);

    /// <summary>Turns back from the status, or from a vendor's reply, to the loaded data.</summary>
    public void Resume()
    {
        if (Kind == OutputKind.Vendor && _suspended is { } suspended)
        {
            (Kind, _bytes, _column) = suspended;
        }

        (Kind, ShowsStatus) = (Kind is OutputKind.Id or OutputKind.Lock ? OutputKind.None : Kind, false);
    }

    /// <summary>Whether the chip drives the data lines for a read of this many cycles.</summary>
    public bool IsDriven(int cycles, bool isSequenceOpen)
    {
        // A single cycle is a further look at the status. A burst can only be meant for data.
        if (ShowsStatus && cycles == 1)
        {
            return true;
        }

        bool isSelected = Kind == OutputKind.Vendor || (Kind != OutputKind.None && !isSequenceOpen);
        if (!busy.IsSurelyReady && !(Kind == OutputKind.Vendor && _repliesWhileBusy))
        {
            chip.Rules.Breach(Rule.DataWhileBusy, $"Data is read while {busy.Reason}", busy.Doubt);
            isSelected &= busy.IsReady;
        }
        else if (!isSelected)
        {
            chip.Rules.Breach(Rule.DataOutWithoutRead, "Data is read, but no command has selected any.");
        }
        else if (ShowsStatus)
        {
            chip.Rules.Breach(Rule.DataAfterStatus, "Data is read while the chip returns its status. Send 00h first.");
        }

        return isSelected || ShowsStatus;
    }

    public void Give(Span<byte> data, DataWidth width)
    {
        if (Kind == OutputKind.Page && width == DataWidth.Byte && chip.Info.BusWidth == 16)
        {
            chip.Rules.Breach(Rule.X16Alignment, "Page data is read a byte a cycle, which loses the upper half of each word.");
            byte[] words = new byte[2 * data.Length];
            GiveBytes(words);
            Words.LowBytes(words).CopyTo(data);
        }
        else if (width == DataWidth.Byte || Kind is OutputKind.Page or OutputKind.Vendor)
        {
            GiveBytes(data);
        }
        else
        {
            // All but page data travels on the low eight lines.
            byte[] low = new byte[(data.Length + 1) / 2];
            GiveBytes(low);
            Words.Widen(low).AsSpan(0, data.Length).CopyTo(data);
        }
    }

    private void GiveBytes(Span<byte> data)
    {
        if (_column + data.Length > _bytes.Length)
        {
            ReportOverrun(_column + data.Length);
        }

        if (Kind == OutputKind.Page)
        {
            chip.History.NoteOutput(_row, (int)_column, data.Length);
            WasPageRead = true;
        }

        Bytes.CopyPadded(_bytes, _column, data, Kind == OutputKind.Id ? (byte)0 : Bytes.Erased);
        _column += data.Length;
    }

    private void ReportOverrun(long end)
    {
        string message = $"The host reads up to byte {end}, but only {_bytes.Length} are defined.";
        switch (Kind)
        {
            case OutputKind.Id:
                chip.Rules.Warn(Rule.IdAddress, message);
                break;
            case OutputKind.Page:
                chip.Rules.Breach(Rule.TransferPastPageEnd, message);
                break;
            case OutputKind.Feature:
                chip.Rules.Breach(Rule.FeatureLength, message);
                break;
            case OutputKind.FactoryData when _bytes != chip.Factory.ParameterPages:
                chip.Rules.Breach(Rule.InfoReadLength, message);
                break;
            // Only the captured chip knew whether it has an extended page, unless a datasheet or the printed page says.
            case OutputKind.FactoryData
                when chip.Replayed is null || chip.Info.Origin == FactOrigin.Datasheet || chip.Info.ParameterPage!.PrintedBytes.Count > 0:
                chip.Rules.Breach(Rule.InfoReadLength, message, chip.Doubts.About("parameterPage"));
                break;
        }
    }
}
