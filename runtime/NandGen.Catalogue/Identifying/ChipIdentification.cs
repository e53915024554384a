using NandGen.Identifying;

namespace NandGen;

/// <summary>What an ID comes to.</summary>
public enum IdVerdict
{
    /// <summary>It is one known part.</summary>
    Part,

    /// <summary>It is no known part, but the chip's parameter page describes it well enough for a driver.</summary>
    ParameterPage,

    /// <summary>It may be any of some known parts, or another that begins so too.</summary>
    Candidates,

    /// <summary>No known part has it.</summary>
    Unknown,

    /// <summary>It is an SPI NOR flash's.</summary>
    Nor,

    /// <summary>It looks like bad wiring.</summary>
    Wiring,

    /// <summary>It is what a bus without a chip gives.</summary>
    NoChip,
}

/// <summary>What an ID says of a chip, together with its parameter page or with the log that the ID came from.</summary>
public sealed record ChipIdentification
{
    internal ChipIdentification(byte[] id, IdVerdict verdict, string summary)
    {
        Bytes = id;
        Verdict = verdict;
        Summary = summary;
    }

    /// <summary>The ID as it was understood, maker first. It is empty if a text named the chip without one.</summary>
    public ReadOnlySpan<byte> Id => Bytes;

    /// <summary>What it comes to.</summary>
    public IdVerdict Verdict { get; internal init; }

    /// <summary>The same as a sentence or two.</summary>
    public string Summary { get; internal init; }

    /// <summary>The parts that it may be, or the one that it is.</summary>
    public IReadOnlyList<CataloguePart> Choices { get; internal init; } = [];

    /// <summary>The part, if it is settled.</summary>
    public CataloguePart? Part => Verdict is IdVerdict.Part or IdVerdict.ParameterPage ? Choices[0] : null;

    /// <summary>The sizes that the ID's bits or a log suggest, where no part is settled. Nothing is ever driven by them.</summary>
    public IdGuess? Guess { get; internal init; }

    /// <summary>What else the reader should know, as sentences.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    internal byte[] Bytes { get; }

    /// <summary>Why the chip on a bus could not be told from its twins.</summary>
    internal NandAmbiguousIdException? Ambiguity { get; init; }

    /// <summary>The summary and the notes.</summary>
    /// <returns>The text.</returns>
    public override string ToString() => string.Join(' ', Notes.Prepend(Summary));

    internal ChipIdentification WithNote(string note) => this with { Notes = [.. Notes, note] };

    internal CataloguePart RequirePart()
    {
        if (Ambiguity is not null)
        {
            throw Ambiguity;
        }

        return Part ?? throw new NandIdMismatchException(ChipFinder.Context, ToString(), Bytes);
    }
}
