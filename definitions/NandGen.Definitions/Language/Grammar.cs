using static NandGen.Definitions.Language.Shape;

namespace NandGen.Definitions.Language;

/// <summary>Every key of the definition language. The key check, the merge and the JSON Schema all follow it.</summary>
internal static class Grammar
{
    public const int Format = 1;

    public static readonly string[] RuleKinds =
    [
        "busy", "not-open", "left-open", "mode", "no-output", "no-source", "write-enable", "order", "relation", "early-status",
        "unchecked", "range", "length", "alignment",
    ];

    public static readonly string[] Relations =
        ["sameBlock", "samePage", "samePageParity", "sameBlockParity", "samePlane", "otherPlane", "sameDie", "notBefore", "notLastPage"];

    public static readonly string[] Certainties = ["stated", "agreed", "assumed", "disputed"];

    private static readonly Shape Texts = Text.OrList();
    private static readonly Shape Table = Named(Text).Whole();
    private static readonly Shape Condition = Named(Texts).Whole();
    private static readonly Shape Changes = Named(Named(Texts).OrScalar()).Whole().OrList();

    private static readonly Key Summary = new("summary", Text, "What it is, for the generated documentation.");
    private static readonly Key Source = new("source", Text, "Its place in the datasheet.");
    private static readonly Key Set = new("set", Texts, "The optional sets, any of which gives the part this.");
    private static readonly Key LeadsTo = new("leadsTo", Changes, "The states' new values; 'when' makes a change conditional.");
    private static readonly Key Groups =
        new("groups", Texts, "The groups whose rules and effects apply. The default is starts and standalone.");
    private static readonly Key Bits = new("bits", Texts, "A bit, or a range such as 5-3.");

    private static readonly Key Yields = new("yields", Flag, "Whether it gives way to one that a later definition puts in its place.");

    private static readonly Key[] FieldKeys =
    [
        Bits, Summary, Set,
        new("activeLow", Flag, "Whether a one-bit field holds when the bit is zero."),
        new("values", Table, "A name for each bit pattern, such as \"01\": Half."),
    ];

    private static readonly Shape Geometry = Map(
        new("page", Text, "The data bytes in a page."),
        new("spare", Text, "The spare bytes in a page, with on-die ECC off."),
        new("pagesPerBlock", Text, "The pages in a block."),
        new("blocks", Text, "The blocks of the whole part."),
        new("planes", Text, "The planes in a die. The default is 1."),
        new("dies", Text, "The dies that row address bits choose. The default is 1."),
        new("targets", Text, "The dies that a select command or a chip enable chooses. The default is 1."),
        new("busWidth", Text, "8 or 16. The default is 8."));

    private static readonly Shape EccDetail = Map(
        new("register", Text, "The address of the register that holds it, in hex."),
        new("command", Text, "The command that reads it."),
        Bits,
        new("values", Table.OrScalar(), "As for the status, or 'count' if the field is the number of flips."));

    private static readonly Shape Ecc = Map(
        new("strength", Text, "The flips that must be correctable in a step."),
        new("step", Text, "The bytes that the strength is stated for, such as 512 or 528."),
        new("onDie", Flag, "Whether the chip corrects its own pages."),
        new("switch", Table, "The register bit that switches on-die ECC on; null if it is always on."),
        new("layout", Text, "The built-in layout that computes the parity of on-die ECC, if the code is known."),
        new("hiddenSpare", Text, "The spare bytes at the end of the page that on-die ECC hides."),
        new(
            "status",
            Map(Bits, new("values", Table, "For each bit pattern, or 'otherwise': clean, N, N-M, corrected, failed, undefined or detail.")),
            "The status bits that report on on-die ECC."),
        new("detail", EccDetail, "The second read that gives the number of flips."),
        new("otherDetail", EccDetail.Whole(), "Another such read that the chip answers, and that the driver does not use."),
        new("sectorFlips", Texts, "The register fields that hold each ECC sector's number of flips, in the sectors' order."));

    private static readonly Shape HostEcc = Map(
        new("algorithm", OneOf("bch", "hamming"), "The code. The default is bch."),
        new("strength", Text, "The flips corrected in a step."),
        new("step", Text, "The data bytes in a step."),
        new("polynomial", Text, "BCH's primitive polynomial with its top bit, such as 0x201B."),
        new("swapBits", Flag, "Whether BCH takes each byte lowest bit first."),
        new("smartMediaOrder", Flag, "Whether Hamming's parity bytes are in SmartMedia's order."),
        new(
            "layout",
            LayoutGrammar.Layout.Whole().OrScalar(),
            "spare (the default), interleaved-around-marker, a controller's layout by its name, or a layout of your own."),
        new("parameters", Named(Formula), "Values for the parameters of a controller's layout."),
        new("preferred", Flag, "Whether the parameters left out take the values that the controller's driver would choose."),
        new("parityOffset", Text, "The first parity byte's offset in the spare."),
        new("protectedSpare", Text, "The free bytes that each step's parity covers too."),
        new("masked", Flag, "Whether BCH parity is masked so that an erased step is a codeword. The default is true."),
        new("mask", Flag, "Another spelling of 'masked'."));

    private static readonly Shape Spi = Map(
        new("maxClock", Text, "The fastest clock, such as 104MHz."),
        new("writeEnable", OneOf("before-load", "after-load"), "When the driver sends write enable."),
        new("quadEnable", Table, "The setting that four-lane commands need."),
        new(
            "planeBit",
            Map(
                new("load", Text, "The bit in a load, or none."),
                new("read", Text, "The bit in a read from cache, or none.")).Whole().OrScalar(),
            "The lowest column bit that carries the plane, or none."),
        new("targetSelect", Text, "The register field that chooses the target."),
        new("continuousRead", Table, "The setting under which a read from cache runs on through the data of the pages that follow."),
        new("loadClearsCache", Flag, "Whether a fresh load sets the rest of the cache to FFh."),
        new("wraps", Table, "For each wrap length, the column bits that choose it, in hex."));

    private static readonly Shape Protection = Map(
        new("by", Texts, "The fields of one register that choose a range."),
        new("ranges", Table, "For each bit pattern of those fields: none, all, blocks such as 0-31, or a share such as upper 1/64."),
        new("unlock", Table.OrList(), "The settings that unlock every block, in order."),
        new("writeGate", Table, "The setting that must hold before the range can change."),
        new("freeze", Table, "The setting that freezes the register until power is cycled."),
        new("freezeWithPin", Table, "The setting that freezes the register while WP# is low."),
        new("perBlockLocks", Table, "The setting that gives each block a lock of its own."),
        new("needsEnablePin", Flag, "Whether protection works only if a pin was high at power-up."),
        new("refusedStatus", Text, "A parallel part's status after a write to a locked block, in hex."));

    private static readonly Shape ParameterPage = Map(
        new("manufacturer", Text, "The manufacturer that the page names."),
        new("model", Text, "The model that the page names."),
        new("otpPage", Text, "The OTP page that holds it, on an SPI part."),
        new("readable", Text, "How many bytes a host may read, if further copies follow the first three. The default is 768."),
        new("bytes", Named(Texts), "For each offset, the bytes that the datasheet prints, in hex."),
        new(
            "vendorFields",
            Named(Map(new("offset", Text, "Its first byte."), new("bytes", Text, "Its length. The default is 1."), Summary)),
            "The fields that get a typed property."));

    private static readonly Shape Register = Map(
        new("address", Text, "The feature address, in hex."),
        Summary,
        Source,
        new("powerUp", Text, "The value after power-up, in hex. The default is 00."),
        new("open", Flag, "Whether the bits outside the fields have meanings too, so that the driver keeps them."),
        new("readOnly", Flag, "Whether it cannot be written."),
        new("clearedByReset", Flag, "Whether a reset returns it to its power-up value."),
        Yields,
        new("fields", Named(Map([.. FieldKeys, Yields])), "Its named bits."));

    private static readonly Shape Reply = Map(
        Summary,
        Source,
        new(
            "fields",
            Named(Map([.. FieldKeys, LeadsTo, new("proves", Changes, "The states' values when the bit is true.")])),
            "Its named bits."),
        new("ecc", Map(LeadsTo), "The effect of reading the on-die ECC field."));

    private static readonly Shape Argument = Map(
        Summary,
        new("range", Text, "Its values, such as 0-3."),
        new("bytes", Text, "The bytes that it takes on the bus."),
        new("flag", Flag, "Whether it is true or false."));

    private static readonly Shape Command = Map(
        Summary,
        Source,
        Set,
        new("cycles", Text, "Its bus cycles, such as 'C 60 | A block | C D0 | busy tBERS' or '03 a:column d:8 r:data'."),
        new("forms", Table, "Other ways to send an SPI command, by name."),
        new("accepts", Named(Text), "Further forms that an SPI chip takes, and that the driver never sends."),
        new("writes", Table, "The setting that it consists of, in place of cycles."),
        new("arguments", Named(Argument), "Its own arguments."),
        Groups,
        new("follows", Condition, "The states in which it may be sent."),
        LeadsTo,
        new("private", Flag, "Whether only the driver's operations may use it."),
        new("resets", Flag, "Whether it returns the states to their first values."),
        new("nextPage", Flag, "Whether it moves on to the page after the previous one."));

    private static readonly Shape Rule = Map(
        Set,
        Source,
        new("kind", OneOf(RuleKinds), "Which diagnostic reports a breach."),
        new("basis", OneOf("stated", "implied", "assumed", "advised", "none"), "How firmly it is laid down; none drops it."),
        new("fault", Text, "What is wrong, as a clause."),
        new("remedy", Text, "What to do, as a clause."),
        new("fix", Text, "The step that a code fix inserts."),
        new("forbids", Named(Condition.OrList()), "For commands, groups and reply fields: the states in which they are wrong."),
        new(
            "relates",
            Named(
                Map(
                    new("relation", OneOf(Relations), "What must hold."),
                    new("when", Condition.OrList(), "When it must.")).Whole().OrScalar()),
            "For commands: how their address must stand to the previous one."));

    private static readonly Shape Facts = Named(
        Map(
            new("known", OneOf(Certainties), "How well it is known. A breach of an assumed or disputed fact is only a warning."),
            new("majority", Text, "What most sources have, by which the simulator acts."),
            new("note", Text, "Who says what, as a clause for the warning.")).Whole().OrScalar());

    private static readonly Shape Operation = Map(Groups, LeadsTo);

    /// <summary>A document or a variant. The variants inside it are checked as definitions of their own.</summary>
    public static Shape Definition { get; } = Map(
        new("format", Text, "The version of this language: 1."),
        new("name", Text, "The name of the part, family or base."),
        new("abstract", Flag, "Whether it is only a base for others."),
        new("extends", Texts, "The bases or parts that it builds on, such as onfi-1.0 or spi-nand."),
        new("variants", ListOf(Text), "The members of a family. Each states only how it differs."),
        new("vendor", Text, "The maker."),
        new("origin", OneOf("datasheet", "driver", "hardware"), "Where the facts come from."),
        new("source", Text, "The title of the datasheet or driver."),
        new("sources", Named(Text), "For sections, commands, replies, registers and rules: their places in the source."),
        new("facts", Facts, "How well single facts are known: stated, agreed, assumed or disputed."),
        new("driverFacts", Facts, "In a base: the facts that hold on a part whose origin is driver, until another file states them."),
        new("orderCodes", Named(Table), "For each ending of an order code, the setting that such chips power up with."),
        new("bus", OneOf("parallel", "spi"), "How the part is wired. The bases give it."),
        new("supports", Texts, "The optional sets that the part has."),
        new("lacks", Texts, "The inherited sets that it does not have."),
        new("id", Texts, "The ID in hex, maker first. An x stands for any digit."),
        new("idMask", Texts, "The bits of the ID that count, in hex."),
        new("idAliases", ListOf(Texts), "Other IDs that the part answers with."),
        new("idContinues", Texts, "The bytes that an SPI chip sends after its ID, in hex. Only the simulator uses them."),
        new("idAssumed", Flag, "Whether the ID is a guess."),
        new(
            "eccOnId",
            Map(new("id", Texts, "The ID in hex. An x stands for any digit."), new("mask", Texts, "The bits of it that count.")).Whole(),
            "What a parallel part's ID matches while its on-die ECC is on."),
        new("idFields", Named(Map([new("byte", Text, "The ID byte, counted from 1."), .. FieldKeys])), "The named bits of the ID."),
        new("geometry", Geometry, "The array's sizes, in bytes."),
        new("capacity", Text, "The data capacity, such as 256MiB or 2Gbit, as a check on the geometry."),
        new(
            "address",
            Map(
                new("columnCycles", Text, "The bytes of a column."),
                new("rowCycles", Text, "The bytes of a row."),
                new("pointers", Texts, "On small pages: the opcodes that point at the first half, the second half and the spare.")),
            "The address bytes, where they do not follow from the geometry."),
        new("minGoodBlocks", Text, "The fewest good blocks promised."),
        new("endurance", Text, "The rated program and erase cycles."),
        new("programsPerPage", Text, "The most programs of a page between erases."),
        new("scrambling", Flag, "Whether the host must scramble the data."),
        new("supply", Text, "The supply range, such as 2.7V-3.6V."),
        new(
            "badBlockMarker",
            Map(
                new("pages", Texts, "The pages that may hold it: first, second, last or numbers."),
                new("offset", Text, "Its offset in the spare."),
                new("bytes", Text, "Its length.")),
            "Where a bad block is marked."),
        new("ecc", Ecc, "The correction that the chip needs."),
        new("hostEcc", HostEcc, "The code that the board uses."),
        new(
            "spare",
            Map(
                new("protected", Texts, "The spare bytes that on-die ECC covers, such as 4-7 every 16."),
                new("parity", Texts, "The spare bytes that hold on-die parity."),
                new("free", Texts, "The spare bytes that are the user's.")),
            "The spare's layout under on-die ECC."),
        new("timings", Named(Text), "Times by name, such as 'tPROG: typ 300us max 700us'."),
        new("spi", Spi, "What only SPI parts have."),
        new("protection", Protection, "How blocks are locked."),
        new(
            "otp",
            Map(new("pages", Text, "The user's pages, such as 2-31."), new("programsPerPage", Text, "The most programs of one.")),
            "The one-time programmable area."),
        new(
            "uniqueId",
            Map(
                new("bytes", Text, "Its length."),
                new("otpPage", Text, "The OTP page that holds it, on an SPI part."),
                new("copies", Text, "How often the chip repeats it."),
                new("complement", Flag, "Whether each copy is followed by its complement.")),
            "The factory-set unique ID."),
        new("parameterPage", ParameterPage, "What the parameter page holds."),
        new("registers", Named(Register), "The feature registers."),
        new("startUp", Table.OrList(), "The settings needed before use, in order."),
        new("replies", Named(Reply), "The bytes that commands return, such as Status."),
        new("commands", Named(Command), "The commands, each of which becomes a step of the driver."),
        new(
            "states",
            Named(
                Map(
                    new("values", ListOf(Text), "Its values."),
                    new("survivesReset", Flag, "Whether a reset leaves it alone.")) with
                { Items = Text }),
            "The variables of the protocol state, and their values. Each starts at its first."),
        new("groups", Named(Map(LeadsTo)), "Groups of commands that share rules and effects."),
        new(
            "operations",
            Map(
                new("control", Operation, "Operations that leave the array alone."),
                new("pageRead", Operation, "Operations that read one page and leave it loaded."),
                new("read", Operation, "Other operations that read."),
                new("write", Operation, "Operations that program or erase.")),
            "How the driver's whole operations take part in the protocol."),
        new("rules", Named(Rule), "The rules that hold for the part."));
}
