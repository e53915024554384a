namespace NandGen.Ecc;

/// <summary>A layout that is given as ranges of bytes. It checks them, and lowers them to the fields of a page map.</summary>
internal sealed class StepRanges
{
    private const int MaxSteps = 1024;

    private readonly int _pageBytes;
    private readonly int _spareBytes;
    private readonly ByteRange _marker;

    public StepRanges(int pageBytes, int spareBytes, IReadOnlyList<EccStep> steps, IReadOnlyList<ByteRange> free, ByteRange marker)
    {
        ArgumentNullException.ThrowIfNull(steps);
        ArgumentNullException.ThrowIfNull(free);
        if (steps.Count is 0 or > MaxSteps || pageBytes % steps.Count != 0)
        {
            throw new ArgumentException(
                $"A page needs 1 to {MaxSteps} equal ECC sectors, and {pageBytes} bytes cannot have {steps.Count}.");
        }

        _pageBytes = pageBytes;
        _spareBytes = spareBytes;
        _marker = marker;
        Steps = [.. steps.Select(step => new EccStep([.. step.Data], [.. step.ProtectedSpare], [.. step.Parity]))];
        Free = [.. free];
        RequireConsistent();
    }

    public EccStep[] Steps { get; }

    public ByteRange[] Free { get; }

    private int StepBytes => _pageBytes / Steps.Length;

    public PageMap LowerOnDie(int strength) => ToMap(new SectorCode(EccAlgorithm.OnDie, strength), Steps).WithUsualMarker();

    public PageMap Lower(HostEcc ecc)
    {
        if (StepBytes != ecc.StepBytes)
        {
            throw new ArgumentException($"The ECC sectors hold {StepBytes} data bytes, but the code's hold {ecc.StepBytes}.", nameof(ecc));
        }

        Dictionary<int, SectorCode> codes = Steps.Select(CoveredBytes).Distinct().ToDictionary(bytes => bytes, ecc.CodeFor);
        var trimmed = new EccStep[Steps.Length];
        for (int i = 0; i < Steps.Length; i++)
        {
            int needed = codes[CoveredBytes(Steps[i])].ParityBytes;
            int room = Steps[i].Parity.TotalLength();
            if (room < needed)
            {
                throw new ArgumentException($"Step {i} needs {needed} parity bytes, but has room for {room}.", nameof(ecc));
            }

            trimmed[i] = Steps[i] with { Parity = Steps[i].Parity.Slice(0, needed) };
        }

        // Linux's polynomial depends on a codeword's length, so steps that protect different numbers of bytes may not share one.
        SectorCode first = codes[CoveredBytes(Steps[0])];
        bool sharesPolynomial = codes.Values.All(code => code.Polynomial == first.Polynomial);
        return ToMap(sharesPolynomial ? first : first with { Polynomial = 0 }, trimmed);
    }

    private static IEnumerable<PageField> FieldsOf(FieldKind kind, int sector, IEnumerable<ByteRange> ranges) =>
        ranges.Where(range => range.Length > 0).Select(range => new PageField(kind, sector, 8 * range.Offset, 8 * range.Length));

    // A protected byte is the user's if it is also free. The others, such as a marker under the parity, stay FFh.
    private static List<PageField> ProtectedFields(int sector, EccStep step, HashSet<int> freeColumns)
    {
        List<PageField> fields = [];
        foreach (int column in step.ProtectedSpare.Columns())
        {
            FieldKind kind = freeColumns.Contains(column) ? FieldKind.Free : FieldKind.Reserved;
            if (fields is [.., var last] && last.Kind == kind && last.Offset + last.Length == 8 * column)
            {
                fields[^1] = last with { Length = last.Length + 8 };
            }
            else
            {
                fields.Add(new PageField(kind, sector, 8 * column, 8));
            }
        }

        return fields;
    }

    private int CoveredBytes(EccStep step) => StepBytes + step.ProtectedSpare.TotalLength();

    private PageMap ToMap(SectorCode code, EccStep[] steps)
    {
        HashSet<int> freeColumns = [.. Free.Columns()];
        List<PageField> fields = [];
        for (int sector = 0; sector < steps.Length; sector++)
        {
            fields.AddRange(FieldsOf(FieldKind.Data, sector, steps[sector].Data));
            fields.AddRange(ProtectedFields(sector, steps[sector], freeColumns));
            fields.AddRange(FieldsOf(FieldKind.Parity, sector, steps[sector].Parity));
        }

        IEnumerable<int> unprotected = Free.Columns().Except(steps.SelectMany(step => step.ProtectedSpare).Columns());
        fields.AddRange(FieldsOf(FieldKind.UnprotectedFree, sector: -1, ByteRanges.FromColumns(unprotected)));
        return new PageMap
        {
            Name = "",
            PageBytes = _pageBytes,
            SpareBytes = _spareBytes,
            Code = code,
            Fields = [.. fields],

            // Of the bytes that are kept for it, only the first is the marker on every chip.
            Marker = _marker.Length > 0 ? _marker with { Length = 1 } : default,
        };
    }

    private void RequireConsistent()
    {
        // Protected bytes may also be free or the marker, so they are checked on a map that has neither.
        var covered = new ColumnMap(_pageBytes + _spareBytes);
        var written = new ColumnMap(_pageBytes + _spareBytes);
        written.Claim([_marker], "the bad-block marker");
        for (int i = 0; i < Steps.Length; i++)
        {
            foreach (ColumnMap map in new[] { covered, written })
            {
                map.Claim(Steps[i].Data, $"step {i}'s data");
                map.Claim(Steps[i].Parity, $"step {i}'s parity");
            }

            covered.Claim(Steps[i].ProtectedSpare, $"step {i}'s protected bytes");
            if (Steps[i].Data.TotalLength() != StepBytes)
            {
                throw new ArgumentException(
                    $"Each ECC sector must hold {StepBytes} data bytes, but sector {i} holds {Steps[i].Data.TotalLength()}.");
            }
        }

        written.Claim(Free, "free bytes");
    }
}
