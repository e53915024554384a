using NandGen.Definitions.Language;
using NandGen.Definitions.Model;

namespace NandGen.Definitions.Binding;

/// <summary>Reads a command's cycles, as the datasheet's command table gives them.</summary>
internal sealed class CycleParser(BusKind bus, Addressing address, IReadOnlyList<Argument> arguments, IEnumerable<string> replies)
{
    public static readonly string[] OperandWords = ["column", "page", "block", "otpPage", "noColumn", "noRow"];

    private const int MaxReadBytes = 4096;

    private string? _fault;
    private ProblemKind _kind;

    public static IEnumerable<string> BusyTimings(string cycles) =>
        cycles.Split('|').Select(Literals.Words).Where(words => words.Length == 2 && (words[0].Is("busy") || words[0].Is("wait"))).Select(words => words[1]);

    /// <summary>The phases, or null after reporting the first fault.</summary>
    public EquatableArray<Phase>? Parse(Value value)
    {
        _fault = null;
        List<Phase> phases = [];
        foreach (string[] words in value.Text!.Split('|').Select(Literals.Words))
        {
            bool isFrame = bus == BusKind.Spi && phases.Count == 0;
            phases.AddRange(words.Length == 0 ? [Refuse<Phase>("has an empty phase.", new DummyPhase(0))] : isFrame ? ParseFrame(words) : [ParsePhase(words)]);
        }

        if (_fault is not null)
        {
            value.Fail(_kind, _fault);
            return null;
        }

        return [.. phases];
    }

    private Phase ParsePhase(string[] words)
    {
        string[] items = [.. words.Skip(1)];
        bool isParallel = bus == BusKind.Parallel;
        return (words[0].ToUpperInvariant(), items.Length) switch
        {
            ("C", 1) when isParallel => ParseOpcode(items[0]),
            ("A", > 0) when isParallel => new AddressPhase([.. items.Select(ParseOperand)], 1),
            ("W", > 0) when isParallel => ParseWrite(items, 1),
            ("R", 1) when isParallel => ParseRead(items[0], 1),
            ("BUSY", 1) => new BusyPhase(items[0], Waits: false),
            ("WAIT", 1) => new BusyPhase(items[0], Waits: true),
            ("DELAY", > 0) => new DelayPhase([.. items]),
            _ => Refuse<Phase>(
                $"has '{string.Join(" ", words)}' where a phase is expected: "
                + (isParallel ? "C xx, A items, W items, R what, busy t, wait t or delay t, with | between them." : "busy t, wait t or delay t."),
                new DummyPhase(0)),
        };
    }

    private List<Phase> ParseFrame(string[] words)
    {
        List<Phase> phases = [ParseOpcode(words[0])];
        int stage = 0;
        foreach (string word in words.Skip(1))
        {
            string[] halves = word.Length > 2 && word[1] == ':' ? word.Substring(2).Split('/') : [];
            char letter = char.ToLowerInvariant(word[0]);
            int next = letter switch { 'a' => 1, 'd' => 2, 'r' or 'w' => 3, _ => 0 };
            if (halves.Length is 0 or > 2 || next <= stage || (letter == 'd' && halves.Length > 1))
            {
                return Refuse($"has '{word}' out of place. A frame is an opcode, then any of a:address, d:clocks, and r:what or w:what.", phases);
            }

            stage = next;
            int lanes = halves.Length == 1 ? 1 : Literals.Number(halves[1]) is int count and (1 or 2 or 4) ? count : Refuse($"has '{word}', but lanes are 1, 2 or 4.", 1);
            string[] items = halves[0].Split(',');
            phases.Add(letter switch
            {
                'a' => new AddressPhase([.. items.Select(ParseOperand)], lanes),
                'd' => new DummyPhase(Literals.Number(halves[0]) is int clocks and >= 1 and <= 255 ? clocks : Refuse($"has '{word}', but dummy clocks are 1 to 255.", 0)),
                'r' => ParseRead(halves[0], lanes),
                _ => ParseWrite(items, lanes),
            });
        }

        return phases;
    }

    private OpcodePhase ParseOpcode(string word) =>
        new(word.Length > 1 && Literals.HexByte(word) is byte opcode ? opcode : Refuse<byte>($"has '{word}' where an opcode of two hex digits is expected.", 0));

    private WritePhase ParseWrite(string[] items, int lanes)
    {
        Operand[] operands = items is ["data"] ? [] : [.. items.Select(ParseOperand)];
        bool isAddress = operands.Any(operand => operand.Kind is not (OperandKind.Literal or OperandKind.Argument));
        return new WritePhase(isAddress ? Refuse<EquatableArray<Operand>>("writes an address as data. Write data, bytes or arguments.", []) : [.. operands], lanes);
    }

    private ReadPhase ParseRead(string word, int lanes)
    {
        string reply = Spelling.Pascal(word);
        return word == "data" ? new ReadPhase(ReadKind.Data, 0, null, lanes)
            : word == "id" ? new ReadPhase(ReadKind.Id, 0, null, lanes)
            : Literals.Number(word) is int bytes ? new ReadPhase(ReadKind.Bytes, bytes is >= 1 and <= MaxReadBytes ? bytes : Refuse($"must read 1 to {MaxReadBytes} bytes.", 1), null, lanes)
            : new ReadPhase(ReadKind.Reply, 1, replies.Contains(reply) ? reply : Unknown(word, "reply", ["data", "id", .. replies], reply), lanes);
    }

    private Operand ParseOperand(string word)
    {
        const string Shifted = "block<<";
        const string Added = "block+";
        if (word.StartsWith(Shifted, StringComparison.Ordinal))
        {
            int room = Math.Min(31, 8 * address.RowCycles) - address.BlockBits;
            int shift = Literals.Number(word.Substring(Shifted.Length)) is int bits && bits >= 0 && bits <= room
                ? bits
                : Refuse($"has '{word}', but the row has room for a shift of 0 to {room}.", 0, ProblemKind.Conflict);
            return new Operand(OperandKind.BlockNumber, address.RowCycles, shift, null);
        }

        if (word.StartsWith(Added, StringComparison.Ordinal))
        {
            string name = word.Substring(Added.Length);
            Argument? added = FindArgument(name) ?? Unknown<Argument?>(name, "argument", arguments.Select(argument => argument.Name), null);
            var row = new Operand(OperandKind.Block, address.RowCycles, 0, added?.Name);
            return added?.Max >= 1 << address.PageBits ? Refuse($"has '{word}', which can run into the block's bits.", row, ProblemKind.Conflict) : row;
        }

        return word switch
        {
            "column" => new Operand(OperandKind.Column, address.ColumnCycles, 0, null),
            "page" => new Operand(OperandKind.Page, address.RowCycles, 0, null),
            "block" => new Operand(OperandKind.Block, address.RowCycles, 0, null),
            "otpPage" => new Operand(OperandKind.OtpPage, address.RowCycles, 0, null),
            "noColumn" => new Operand(OperandKind.Literal, address.ColumnCycles, 0, null),
            "noRow" => new Operand(OperandKind.Literal, address.RowCycles, 0, null),
            _ when FindArgument(word) is { } argument => new Operand(OperandKind.Argument, argument.Bytes, 0, argument.Name),
            _ => new Operand(
                OperandKind.Literal,
                1,
                Literals.HexByte(word) ?? Unknown(word, "hex byte, address or argument", [.. OperandWords, .. arguments.Select(argument => argument.Name)], 0),
                null),
        };
    }

    private Argument? FindArgument(string word) => arguments.FirstOrDefault(argument => argument.Name == Spelling.Camel(word));

    private T Unknown<T>(string word, string what, IEnumerable<string> known, T standIn) =>
        Refuse($"has '{word}', which is no {what}.{Spelling.Suggest(word, known)}", standIn, ProblemKind.UnknownKey);

    private T Refuse<T>(string fault, T standIn, ProblemKind kind = ProblemKind.BadValue)
    {
        if (_fault is null)
        {
            (_fault, _kind) = (fault, kind);
        }

        return standIn;
    }
}
