using NandGen.Ecc;

namespace NandGen.Driving.Access;

/// <summary>Moves a raw page over a parallel bus sector by sector, so that the bus's ECC engine adds or checks the parity.</summary>
internal sealed class EngineTransfers
{
    private readonly ParallelSteps _steps;
    private readonly IEccEngine _engine;
    private readonly bool _canCorrect;
    private readonly int _strength;
    private readonly bool _movesWords;
    private readonly Sector[] _sectors;
    private readonly EccResult[] _results;

    // The parity that the engine computed for each sector of the page last read.
    private readonly byte[][] _computed;
    private readonly byte[] _parity;
    private readonly byte[] _encodedInSoftware;

    // Where the chip's next data cycle falls.
    private int _column;
    private bool _isCodeConfirmed;

    public EngineTransfers(ParallelSteps steps, IEccEngine engine)
    {
        ChipInfo part = steps.Plan.Part;
        EngineFit.Require(engine, part);
        _steps = steps;
        _engine = engine;
        _canCorrect = engine.CanCorrect;
        _strength = engine.Strength;
        _movesWords = part.BusWidth == 16;
        _sectors = [.. part.Layout.Steps.Select(step => new Sector(step.Data[0], [.. step.Parity]))];
        _results = new EccResult[_sectors.Length];
        _computed = [.. _sectors.Select(_ => new byte[engine.ParityBytes])];
        _parity = new byte[engine.ParityBytes];
        _encodedInSoftware = new byte[_canCorrect ? 0 : part.RawPageBytes];
    }

    /// <summary>Sends the data of an open program, and fills in the parity of some sectors on the way.</summary>
    public void Write(Span<byte> raw, SectorRange sectors)
    {
        int sent = 0;
        for (int index = sectors.First; index < sectors.End; index++)
        {
            Sector sector = _sectors[index];
            _steps.WriteData(raw[sent..sector.Data.Offset]);
            _engine.BeginParity();
            _steps.WriteData(sector.DataIn(raw));
            _engine.EndParity(_computed[index]);
            sector.Parity.Scatter(_computed[index], raw);
            sent = sector.DataEnd;

            // Parity that the driver cannot correct by must not reach the cells. Uniform data does not tell one code from another.
            if (!_canCorrect && !_isCodeConfirmed)
            {
                RequireLayoutsCode(index, raw);
                _isCodeConfirmed = sector.DataIn(raw).ContainsAnyExcept(raw[sector.Data.Offset]);
            }
        }

        _steps.WriteData(raw[sent..]);
    }

    /// <summary>Reads out the loaded page from its first column, and corrects it in place.</summary>
    public void Read(Span<byte> raw)
    {
        _column = 0;
        if (_canCorrect)
        {
            ReadAndLetEngineCorrect(raw);
        }
        else
        {
            ReadAndCompareParity(raw);
        }
    }

    /// <summary>What the last <see cref="Read"/> found in some sectors.</summary>
    public EccResult ResultOf(SectorRange sectors)
    {
        var worst = new EccResult { IsErased = true };
        for (int index = sectors.First; index < sectors.End; index++)
        {
            worst = worst.Combine(_results[index]);
        }

        return worst;
    }

    private void ReadAndCompareParity(Span<byte> raw)
    {
        for (int index = 0; index < _sectors.Length; index++)
        {
            Sector sector = _sectors[index];
            ReadColumns(raw, _column, sector.Data.Offset);
            _engine.BeginParity();
            ReadColumns(raw, sector.Data.Offset, sector.DataEnd);
            _engine.EndParity(_computed[index]);
        }

        ReadColumns(raw, _column, raw.Length);
        for (int index = 0; index < _sectors.Length; index++)
        {
            _results[index] = CompareParity(index, raw);
        }
    }

    private EccResult CompareParity(int index, Span<byte> raw)
    {
        Sector sector = _sectors[index];
        if (sector.Parity.AreErased(raw) && !sector.DataIn(raw).ContainsAnyExcept((byte)0xFF))
        {
            return new EccResult { IsErased = true };
        }

        sector.Parity.Gather(raw, _parity);
        if (_parity.AsSpan().SequenceEqual(_computed[index]))
        {
            return EccResult.Corrected(bitFlips: 0, _strength);
        }

        // Another code would "correct" the wrong bits. The page's number only seeds a scrambler, and the layout has none.
        RequireLayoutsCode(index, raw);
        return _steps.Plan.Codec.CorrectSector(page: 0, index, raw);
    }

    private void RequireLayoutsCode(int index, Span<byte> raw)
    {
        _steps.Plan.Codec.EncodeSteps(index, _sectors[index].DataIn(raw), _encodedInSoftware);
        _sectors[index].Parity.Gather(_encodedInSoftware, _parity);
        if (!_parity.AsSpan().SequenceEqual(_computed[index]))
        {
            throw new NandException(
                _steps.Guard.AtLastAddress(status: null),
                $"the bus's ECC engine gives the parity {SpacedHex.Format(_computed[index])}, where the code of the part's layout gives "
                + $"{SpacedHex.Format(_parity)}. Check the engine's settings and the definition's 'hostEcc', then call Initialize.");
        }
    }

    private void ReadAndLetEngineCorrect(Span<byte> raw)
    {
        for (int index = 0; index < _sectors.Length; index++)
        {
            Sector sector = _sectors[index];
            ByteRange parity = sector.Parity[0];
            int parityEnd = parity.Offset + parity.Length;
            _engine.BeginCorrection();
            ReadColumns(raw, sector.Data.Offset, sector.DataEnd);
            ReadColumns(raw, parity.Offset, _movesWords ? parityEnd + (parityEnd % 2) : parityEnd);
            _results[index] = EndCorrection(sector.DataIn(raw), raw[parity.Offset..parityEnd]);
        }

        // The free bytes lie between the sectors or after them.
        int endOfPrevious = 0;
        foreach (Sector sector in _sectors)
        {
            ReadColumns(raw, endOfPrevious, sector.Data.Offset);
            endOfPrevious = sector.DataEnd;
        }

        ReadColumns(raw, endOfPrevious, raw.Length);
    }

    // To most engines an erased sector is no codeword. It is taken for erased or for a codeword, whichever is fewer flips away.
    private EccResult EndCorrection(Span<byte> data, ReadOnlySpan<byte> parity)
    {
        int zeros = CountZerosPastStrength(data) + CountZerosPastStrength(parity);
        bool isCodeword = _engine.EndCorrection(data, parity, out int flips) && flips >= 0 && flips <= _strength;
        if (isCodeword && (zeros > _strength || flips < zeros))
        {
            return EccResult.Corrected(flips, _strength);
        }

        if (zeros > _strength)
        {
            return EccResult.Uncorrectable;
        }

        data.Fill(0xFF);
        return EccResult.Corrected(zeros, _strength, isErased: true);
    }

    /// <summary>Counts zero bits, and stops once there are more than the code corrects.</summary>
    private int CountZerosPastStrength(ReadOnlySpan<byte> bytes)
    {
        int zeros = 0;
        while (zeros <= _strength && bytes.IndexOfAnyExcept((byte)0xFF) is >= 0 and int next)
        {
            zeros += BitCounts.Zeros(bytes.Slice(next, 1));
            bytes = bytes[(next + 1)..];
        }

        return zeros;
    }

    private void ReadColumns(Span<byte> raw, int start, int end)
    {
        if (start == end)
        {
            return;
        }

        if (start != _column)
        {
            _steps.ChangeReadColumn(start);
        }

        _steps.ReadData(raw[start..end]);
        _column = end;
    }

    private sealed record Sector(ByteRange Data, ByteRange[] Parity)
    {
        public int DataEnd => Data.Offset + Data.Length;

        public Span<byte> DataIn(Span<byte> raw) => raw.Slice(Data.Offset, Data.Length);
    }
}
