using static NandGen.Definitions.Language.Shape;

namespace NandGen.Definitions.Language;

/// <summary>Every key of a page layout. The key check and the JSON Schema follow it.</summary>
internal static class LayoutGrammar
{
    public const int Format = 1;

    // In the order of the enums that they stand for.
    public static readonly string[] Kinds = ["data", "free", "reserved", "parity", "unprotected", "padding"];
    public static readonly string[] Storages = ["scrambled", "plain", "overwritten"];
    public static readonly string[] BitOrders = ["highest-first", "lowest-first", "low-nibble-first"];
    public static readonly string[] Confirmations = ["unconfirmed", "outside-tool", "hardware"];
    public static readonly string[] Algorithms = ["bch", "hamming", "reed-solomon"];

    private static readonly Key If = new("if", Formula, "It applies only if this is true.");

    private static readonly Key[] FieldKeys =
    [
        new("kind", OneOf(Kinds), "What the field holds."),
        If,
        new("at", Formula, "Its first column. Without 'at' or 'atBit' it follows the field before it."),
        new("atBit", Formula, "Its first bit, counted in the code's bit order."),
        new("bytes", Formula, "Its length in bytes. A field of no length is left out."),
        new("bits", Formula, "Its length in bits."),
        new("fill", Formula, "The value of each byte of reserved bits or padding. The default is 0xFF."),
        new("stored", OneOf(Storages), "What the scrambler does to reserved bits or padding."),
    ];

    public static Shape Layout { get; } = Map(
        new("format", Text, "The version of the layout language: 1."),
        new("name", Text, "The layout's name."),
        new("summary", Text, "The controllers that use it."),
        new("confirmed", OneOf(Confirmations), "What its bytes were compared with. The default is unconfirmed."),
        new("source", Text, "Where its facts come from, and which of them are not confirmed."),
        new("caution", Text, "What anyone who names the layout is warned of."),
        new("page", Text, "The page size, if the layout is for one only."),
        new("spare", Text, "The spare size, if the layout is for one only."),
        new("parameters", Named(Formula.OrList()), "Each parameter's values, the default first. 'any' lets a user give another."),
        new("minor", Text.OrList(), "The parameters that a layout's name leaves out wherever they have only one value."),
        new("let", Named(Formula), "Names for formulas. They may use the parameters and the names before them."),
        new("require", Named(Formula), "What must be true, under the sentence that says so."),
        new("usual", Formula, "What is true of the default choice of parameters."),
        new("preferred", Named(Formula), "For a parameter that is left out, what is true of the value that the driver would choose."),
        new(
            "code",
            Map(
                new("algorithm", OneOf(Algorithms), "The code. The default is bch."),
                new("strength", Formula, "The flips, or Reed-Solomon's symbols, corrected in an ECC sector."),
                new("polynomial", Formula, "The field's primitive polynomial with its top bit, such as 0x201B."),
                new("bitOrder", OneOf(BitOrders), "The order in which BCH takes a byte's bits. The default is highest-first."),
                new("masked", Formula, "Whether BCH parity is masked so that an erased sector is a codeword."),
                new("inverted", Formula, "Another spelling of 'masked'."),
                new("reversed", Formula, "Hamming in SmartMedia's order, or Reed-Solomon with the last byte as the highest power."),
                new(
                    "parityPattern",
                    ListOf(Map(If, new("bits", Text, "Eight words for each byte, from its bit 7, such as o5, e5, ~e5, p, 0 or 1."))),
                    "What the parity's bits hold, in a Hamming code other than Linux's."),
                new("parityXor", Text, "Hex bytes that each sector's parity is stored XOR with."),
                new("mask", Text, "Another spelling of 'parityXor'.")),
            "The code of every ECC sector."),
        new("sectors", Formula, "How often 'eachSector' is repeated."),
        new("eachSector", ListOf(Map(FieldKeys)), "The fields of sector i, in the order of its codeword."),
        new(
            "fields",
            ListOf(Map([.. FieldKeys, new("sector", Formula, "The ECC sector that it belongs to, if any.")])),
            "Fields that occur once."),
        new(
            "swaps",
            ListOf(Map(If, new("column", Formula, "One column."), new("with", Formula, "The other."))),
            "Bytes that change places before encoding, in the order in which reading undoes it."),
        new(
            "marker",
            Map(new("at", Formula, "Its first column."), new("bytes", Formula, "Its length. The default is 1.")),
            "The bad-block marker. The default is the first spare byte, if written pages keep it FFh."),
        new(
            "scrambler",
            Map(
                If,
                new("bits", Formula, "The shift register's length."),
                new("taps", Formula, "The bits whose XOR enters the top bit as the register shifts right."),
                new("skip", Formula, "The shifts before the first byte."),
                new("seeds", Formula.OrList(), "The register's first value for each page."),
                new("period", Formula, "How many of the seeds are used. The default is all.")),
            "A keystream that is XORed with each ECC sector after encoding."));
}
