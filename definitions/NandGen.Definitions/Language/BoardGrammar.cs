using static NandGen.Definitions.Language.Shape;

namespace NandGen.Definitions.Language;

/// <summary>Every key of a board file. The key check and the JSON Schema follow it.</summary>
internal static class BoardGrammar
{
    public const int Format = 1;

    private static readonly Shape Partition = Map(
        new("blocks", Text, "Its first and last block, such as 0-15. Give this, or 'offset' and 'size'."),
        new("offset", Text, "Its first byte, such as 2MiB or 0x200000. The default is the end of the partition before it."),
        new("size", Text, "Its length, bad blocks included, such as 8MiB. 'rest' reaches to the end of the chip."),
        new("file", Text, "The file that a factory image holds here, relative to the board file."),
        new("volume", Text, "The disk image that a factory image holds here as a NandGen volume, relative to the board file."),
        new("locked", Flag, "Whether it is write-protected. Each chip must be able to lock exactly the locked partitions."));

    public static Shape Board { get; } = Map(
        new("format", Text, "The version of the board language: 1."),
        new("board", Text, "The board's name."),
        new("chips", Text.OrList(), "The parts that the board may be built with. The partitions must suit each."),
        new("partitions", Named(Partition), "The partitions, by name."));
}
