namespace NandGen.Detection;

/// <summary>Words what a survey proves, what it assumes, and what gives cause for doubt.</summary>
internal sealed class LayoutReport(ChosenSize chosen, DumpSample sample, DetectionOptions options)
{
    private const int LeastPagesInBlock = 16;
    private const int MostPagesInBlock = 1024;
    private const int LeastChecksumsForSwap = 2;

    private readonly PageSurvey _survey = chosen.Survey;
    private readonly LayoutChoice _main = chosen.Survey.Main;
    private readonly LayoutTrial _trial = chosen.Survey.Main.Trial;

    public LayoutDetection Word()
    {
        DataSwap swap = FindSwapOfData();

        // One checksum may be that of a swapped image among other data, so it is only a doubt.
        bool isUndone = options.FindsForm && swap.Checksums >= LeastChecksumsForSwap;
        int swappedWord = isUndone ? swap.WordBytes : options.SwappedDataWordBytes;
        int? pagesPerBlock = MeasureBlocks(swappedWord);
        List<string> doubts = [.. _survey.Layouts.SelectMany(found => new LayoutDoubts(found.Choice, options).All()).Distinct()];
        doubts.AddRange(DoubtsOfPolarity());
        if (swap.WordBytes != swappedWord && swap.Checksums > 0)
        {
            doubts.Add($"Checksums in the data match only with the bytes of each {8 * swap.WordBytes}-bit word swapped.");
        }

        return new LayoutDetection
        {
            Layout = _trial.Layout,
            OtherLayouts = [.. _survey.Layouts.Skip(1).Select(found => found.Choice.Trial.Layout)],
            PageBytes = _survey.Size.Page,
            SpareBytes = _survey.Size.Spare,
            PagesPerBlock = pagesPerBlock,
            Fit = PageFit.Of(_survey),
            Form = _survey.Grid.Form with { SwappedDataWordBytes = swappedWord },
            Evidence = [.. EvidenceOfLayout(), .. EvidenceOfRest(pagesPerBlock)],
            Guesses = [.. Guesses()],
            Doubts = doubts,
        };
    }

    private static bool OpensUbiBlock(LayoutTrial trial, SamplePage page, int swappedWord)
    {
        Span<byte> start = trial.Read(page).Data.AsSpan(0, Math.Min(Formats.UbiEraseHeader.Bytes, trial.Layout.PageBytes));
        DumpForm.SwapWords(start, swappedWord);
        return Formats.UbiEraseHeader.TryRead(start, out _);
    }

    private IEnumerable<string> EvidenceOfLayout()
    {
        yield return $"It explains {_survey.Layouts[0].Pages} of {_survey.Written.Length} written pages that were looked at.";
        yield return $"In {_trial.ProvingPages} of them, {_trial.ProvingSectors} ECC sectors are codewords after {_trial.Flips} flips. "
            + $"Chance would fit as well once in 2^{_trial.Evidence:F0}.";
        if (_main.IsRecovered)
        {
            yield return "It is of no known family. The code and its places were recovered from the data.";
        }

        if (_main.Best.Checksums > 0)
        {
            yield return $"In the decoded data, {_main.Best.Checksums} headers and nodes match their checksums.";
        }

        if (_main.IsSettledByChecksums)
        {
            yield return "Fewer match in the other layouts that have the same codewords.";
        }
        else if (_main is { HasAlternatives: true, EquallyGood: null })
        {
            yield return "Other layouts have the same codewords, but would leave data in the marker or the free bytes.";
        }
    }

    private IEnumerable<string> EvidenceOfRest(int? pagesPerBlock)
    {
        if (pagesPerBlock is not null)
        {
            yield return $"UBI headers lie {pagesPerBlock} pages apart, which is a block.";
        }

        if (_trial.AlwaysWrongColumns.Take(16).ToArray() is [_, ..] columns)
        {
            yield return $"These columns need correction in most pages: {string.Join(", ", columns)}.";
        }

        foreach (FoundLayout other in _survey.Layouts.Skip(1))
        {
            yield return $"Another {other.Pages} pages are in {other.Choice.Trial.Map.Name}.";
        }

        if (_survey.Unexplained.Length > 0)
        {
            yield return $"{_survey.Unexplained.Length} written pages fit no layout. They may be worn, or in bad blocks.";
        }

        if ((sample.Length - _survey.Grid.Form.HeaderBytes) % _survey.Size.Raw is > 0 and long leftOver)
        {
            yield return $"The dump is cut short or has a trailer: {leftOver} bytes follow its last whole page.";
        }
    }

    private IEnumerable<string> Guesses()
    {
        if (chosen.EquallyGood.Length > 0)
        {
            yield return $"The page size: {string.Join(" or ", chosen.EquallyGood)} fits as well, and gives the same data.";
        }

        if (_main.IsRecovered)
        {
            yield return "The sectors hold the page's data in the order in which they lie.";
        }

        if (_main.IsRecovered && _trial.Layout.Code.ParityXor.Count > 0)
        {
            yield return "The mask is the parity's alone. A scrambler that treats every sector alike would look the same.";
        }

        if (_trial.Layout.PageBytes < _survey.Size.Page)
        {
            yield return $"The layout holds {_trial.Layout.PageBytes} bytes in a page, and the rest of the page is taken for unused.";
        }
    }

    private IEnumerable<string> DoubtsOfPolarity()
    {
        Polarity polarity = PolarityCheck.Judge(sample, _survey);
        if (polarity == Polarity.Inverted)
        {
            yield return "The dump seems to have every bit inverted: it has zeros where a chip is erased.";
        }
        else if (polarity == Polarity.Unknown && _survey.Grid.Form.IsInverted)
        {
            yield return "The layout fits only with every bit inverted, and nothing else in the dump shows whether it is.";
        }
    }

    // A processor of the other byte order, or a controller that moves whole words, swaps the data before the parity is computed.
    private DataSwap FindSwapOfData()
    {
        if (_survey.Layouts.Any(found => found.Choice.Best.Checksums > 0))
        {
            return default;
        }

        int[] wordSizes = [sizeof(uint), sizeof(ushort)];
        return wordSizes.Select(wordBytes => new DataSwap(wordBytes, CountChecksumsSwapped(wordBytes))).MaxBy(swap => swap.Checksums);
    }

    private int CountChecksumsSwapped(int wordBytes) => _survey.Layouts.Sum(found => found.Choice.WithData(data =>
    {
        DumpForm.SwapWords(data, wordBytes);
        return Content.CountChecksums(data);
    }));

    private int? MeasureBlocks(int swappedWord)
    {
        List<long> numbers = [];
        IEnumerable<SamplePage> written = sample.WrittenPages(_survey.Grid);
        foreach (SamplePage page in written.Where(page => (page.Number - options.FirstPage) % LeastPagesInBlock == 0))
        {
            // A header that is missed, as one in another layout would be, can make two blocks look like one.
            if (_survey.Layouts.Any(found => OpensUbiBlock(found.Choice.Trial, page, swappedWord)))
            {
                numbers.Add(page.Number);
            }
        }

        long pages = UbiBlocks.CommonDistance(numbers);
        bool areNeighbours = numbers.Any(number => numbers.Contains(number + pages));
        return pages is >= LeastPagesInBlock and <= MostPagesInBlock && areNeighbours ? (int)pages : null;
    }

    /// <summary>A size of word, and the checksums that match once the bytes of such words are swapped.</summary>
    private readonly record struct DataSwap(int WordBytes, int Checksums);
}
