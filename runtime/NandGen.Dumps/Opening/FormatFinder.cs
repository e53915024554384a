using NandGen.Detection;
using NandGen.Dumps.Sources;
using NandGen.Ecc;

namespace NandGen.Dumps.Opening;

/// <summary>Settles the layout and the form of some reads of one chip: from the options, and then from the pages.</summary>
internal sealed class FormatFinder(DumpSource[] reads, DumpOptions options, Effort effort, CancellationToken cancellation)
{
    private const int UsualPageBytes = 2048;
    private const string NoSpare = "The dump has no spare bytes, so it is copied as it is and nothing is checked or corrected.";

    private readonly List<DumpWarning> _warnings = [];

    private DumpSource First => reads[0];

    private int FirstPage => First.Text?.FirstPage ?? 0;

    private LayoutCatalogue Catalogue => options.Ecc.Named?.Catalogue ?? options.Catalogue;

    public OpenedDump Find()
    {
        OpenedDump dump = StatedFormat.IsComplete(options) ? TryOnDieCode() ?? AsStated() : AsDetected();
        foreach (string gap in reads.SelectMany(read => read.Text?.Gaps ?? []).Distinct())
        {
            _warnings.Add(DumpWarning.Doubt(DumpWarningKind.MissingPages, gap));
        }

        dump = dump with { Catalogue = Catalogue, GivenTable = options.BadBlocks, Warnings = _warnings };
        return dump with { LinuxTable = LinuxTableSearch.Find(dump, _warnings) };
    }

    // The chip's own code is in a dump only if its ECC was on when the pages were written, so the pages must prove it.
    private OpenedDump? TryOnDieCode()
    {
        if (options is not { Part.Ecc.OnDieLayout: { } name, Ecc.IsEmpty: true, Layout: null, SpareBytes: > 0 } || First.Length is null)
        {
            return null;
        }

        LayoutDetection found = Detect(First, effort, name);
        return found.Layout is null ? null : AsFound(found) with { LearnsLayouts = false };
    }

    private OpenedDump AsStated()
    {
        DumpFormat format = ChooseStated();
        if (format.SpareBytes == 0)
        {
            _warnings.Add(DumpWarning.Note(DumpWarningKind.NoSpare, NoSpare));
        }

        if (First.Length is null)
        {
            return new OpenedDump(reads, format) { Form = options.Form ?? DumpForm.Plain };
        }

        LayoutDetection? named = CheckNamed(format);
        DumpForm form = UndoForm(named?.Form ?? FormThatCorrects(format), format, []);
        StatedFormat.RequireWholePages(First.Name, First.Stream.Length, format);
        return new OpenedDump(reads, format) { Form = form, Fit = named?.Fit };
    }

    private DumpFormat ChooseStated()
    {
        DumpFormat format = StatedFormat.Choose(options) with { FirstPage = FirstPage };
        _warnings.AddRange(format.Warnings);
        NotePartialLayout(format);
        return format;
    }

    // Without its sizes a named layout would be detected, and to give them must not take a doubt away.
    private LayoutDetection? CheckNamed(DumpFormat format)
    {
        if (!format.Layout.HasHostCode || options.Ecc.Named is null)
        {
            return null;
        }

        LayoutDetection named = Detect(First, effort);
        AddDoubts(named);
        return named;
    }

    private DumpForm FormThatCorrects(DumpFormat format)
    {
        if (!format.Layout.HasHostCode || options.Form is not null || LayoutProbe.MostPagesCorrect(First.FromStart(), format) != false)
        {
            return DumpForm.Plain;
        }

        DumpForm form = Detect(First, Effort.Brief).Form;
        using var restored = new FormedStream(First.FromStart(), form);
        return LayoutProbe.MostPagesCorrect(restored, format) == true ? form : DumpForm.Plain;
    }

    private OpenedDump AsDetected()
    {
        if (First.Length is null)
        {
            throw new InvalidDataException($"{First.Name} is empty, or is a device. Detection needs a file.");
        }

        LayoutDetection found = DetectInAnyRead();
        if (found.Layout is not null || found.IsDataOnly)
        {
            return AsFound(found);
        }

        // The user has named the layout, so its defaults are tried even if too little is written to prove them.
        if (options is { Ecc.Named: not null, PageBytes: not null, SpareBytes: not null, DetectsLayout: false })
        {
            return AsDefaultsOfFamily();
        }

        return options is { MayBeData: true, Ecc.Named: null, SpareBytes: null } && found.SpareBytes == 0
            ? AsFound(found with { IsDataOnly = true, PageBytes = options.PageBytes ?? UsualPageBytes, Evidence = ["No layout fits it."] })
            : throw new LayoutNotFoundException(First.Name, found);
    }

    private OpenedDump AsFound(LayoutDetection found)
    {
        DumpFormat format = FormatOf(found);
        DumpForm form = UndoForm(found.Form, format, found.OtherLayouts);
        AddDoubts(found);
        if (First.Stream.Length % format.RawPageBytes is > 0 and long leftOver)
        {
            _warnings.Add(DumpWarning.Doubt(
                DumpWarningKind.MissingPages, $"The dump is cut short: the {leftOver} bytes after its last whole page are left out."));
        }

        bool learns = found.Layout is not null && options.Ecc.Named is null;
        return new OpenedDump(reads, format) { Form = form, Detection = found, Fit = found.Fit, LearnsLayouts = learns };
    }

    private OpenedDump AsDefaultsOfFamily()
    {
        DumpFormat format = ChooseStated();
        StatedFormat.RequireWholePages(First.Name, First.Stream.Length, format);
        return new OpenedDump(reads, format) { Form = options.Form ?? DumpForm.Plain };
    }

    private DumpFormat FormatOf(LayoutDetection found)
    {
        if (found.IsDataOnly)
        {
            _warnings.Add(DumpWarning.Note(DumpWarningKind.NoSpare, $"{found.Evidence[0]} {NoSpare}"));
        }

        var size = new PageSize(found.PageBytes, found.SpareBytes);
        PageLayout layout = found.Layout ?? PageLayout.WithoutEcc(size.Page, size.Spare);
        int pagesPerBlock = options.PagesPerBlock ?? found.PagesPerBlock ?? size.UsualPagesPerBlock;
        if (options.Ecc.Named is { } named && found.Layout is not null)
        {
            // The user hears what they would if they had given the parameters that were found.
            var asIfGiven = new BoardEcc { Named = named.Catalogue.Choose(layout.Name!) };
            IEnumerable<string> remarks = asIfGiven.Resolve(options.Part, size.Page, size.Spare, pagesPerBlock).Warnings;
            _warnings.AddRange(remarks.Select(remark => DumpWarning.Note(DumpWarningKind.Layout, remark)));
        }

        var format = new DumpFormat(layout, pagesPerBlock) { Part = options.Part, FirstPage = FirstPage };
        NotePartialLayout(format);
        return format;
    }

    private void NotePartialLayout(DumpFormat format)
    {
        if (format.Layout.PageBytes < format.PageBytes && options.Ecc.Named is not null)
        {
            _warnings.Add(DumpWarning.Note(
                DumpWarningKind.Layout,
                $"The layout holds only {format.Layout.PageBytes} of a page's {format.PageBytes} bytes of data. The rest is left out."));
        }
    }

    private void AddDoubts(LayoutDetection found) =>
        _warnings.AddRange(found.Doubts.Select(doubt => DumpWarning.Doubt(DumpWarningKind.Layout, doubt)));

    private LayoutDetection DetectInAnyRead()
    {
        LayoutDetection first = Detect(First, reads.Length == 1 || effort != Effort.Full ? effort : Effort.Brief);
        if (IsUsable(first) || reads.Length == 1)
        {
            return first;
        }

        foreach (DumpSource read in reads.Skip(1))
        {
            if (Detect(read, Effort.KnownFamilies) is var found && IsUsable(found))
            {
                return found;
            }
        }

        // An unknown code is recovered only from sectors without a flip, of which the majority has most.
        using DumpSource? majority = reads.Length > 2 ? DumpSource.MajorityOf(reads, cancellation) : null;
        LayoutDetection last = Detect(majority ?? reads[1], effort);
        return IsUsable(last) ? last : first;

        static bool IsUsable(LayoutDetection found) => found.Layout is not null || found.IsDataOnly;
    }

    private LayoutDetection Detect(DumpSource read, Effort howHard, string? onlyLayout = null)
    {
        var known = new DetectionOptions
        {
            PageBytes = options.PageBytes,
            SpareBytes = options.SpareBytes,
            Layout = onlyLayout ?? options.Ecc.Named?.Name,
            FirstPage = FirstPage,
            FindsForm = options.Form is null,
            SwappedDataWordBytes = options.Form?.SwappedDataWordBytes ?? 0,
            Algorithm = options.DetectsLayout ? options.Ecc.Algorithm : null,
            Effort = howHard,
        };
        return Catalogue.Detect(read.FromStart(), known, cancellation);
    }

    // A form that the user gave was undone when the files were opened.
    private DumpForm UndoForm(DumpForm found, DumpFormat format, IReadOnlyList<PageLayout> otherLayouts)
    {
        if (options.Form is not null)
        {
            return options.Form;
        }

        DumpForm form = new Margins(First, format, otherLayouts).Complete(found, _warnings);
        _warnings.AddRange(Describe(form, First.Stream.Length).Select(remark => DumpWarning.Note(DumpWarningKind.Form, remark)));
        foreach (DumpSource read in reads)
        {
            read.Undo(form);
        }

        return form;
    }

    private static IEnumerable<string> Describe(DumpForm form, long fileBytes)
    {
        if (form.HeaderBytes > 0)
        {
            yield return $"The file has a header of {Words.Counted(form.HeaderBytes, "byte")} before its pages, which is left out.";
        }

        if (form.Length is long length)
        {
            long trailer = fileBytes - form.HeaderBytes - length;
            yield return $"The file has a trailer of {Words.Counted(trailer, "byte")} after its last block, which is left out.";
        }

        if (form.SwappedWordBytes > 0)
        {
            yield return $"The file has the bytes of each {8 * form.SwappedWordBytes}-bit word swapped, which is undone.";
        }

        if (form.IsInverted)
        {
            yield return "The file has every bit inverted, which is undone.";
        }

        if (form.SwappedDataWordBytes > 0)
        {
            yield return $"Checksums show the data with each {8 * form.SwappedDataWordBytes}-bit word swapped, which is undone.";
        }
    }
}
