using NandGen.Definitions.Language;
using NandGen.Definitions.Model;

namespace NandGen.Definitions.Binding;

/// <summary>Reads a command's cycles, as the datasheet's command table gives them.</summary>
internal sealed class CycleParser(BusKind bus, Addressing address, IReadOnlyList<Argument> arguments, IEnumerable<string> replies)
{
    public static readonly string[] OperandWords = ["column", "page", "block", "otpPage", "noColumn", "noRow"];

    private const int MaxReadBytes = 4096;

    private static readonly Phase[] None = [];

    private string? _fault;
    private ProblemKind _kind;

    public static IEnumerable<string> BusyTimings(string cycles) =>
        cycles.Split('|').Select(Literals.Words).Where(words => words.Length == 2 && (words[0].Is("busy") || words[0].Is("wait")))
            .Select(words => words[1]);

    /// <summary>The phases, or null after reporting the first fault.</summary>
    public EquatableArray<Phase>? Parse(Value value)
    {
        _fault = null;
        List<Phase> phases = [];
        foreach (string[] words in value.Text!.Split('|').Select(Literals.Words))
        {
            bool isFrame = bus == BusKind.Spi && phases.Count == 0;
            phases.AddRange(words.Length == 0 ? Refuse("has an empty phase.", None) : isFrame ? ParseFrame(words) : ParsePhase(words));
        }

        if (_fault is not null)
        {
            value.Fail(_kind, _fault);
            return null;
        }

        return [.. phases];
    }

    private Phase[] ParsePhase(string[] words)
    {
        string[] items = [.. words.Skip(1)];
        bool isParallel = bus == BusKind.Parallel;
        string choices = $"{(isParallel ? "C xx, A items, W items, R what, " : "")}busy t, wait t or delay t, with | between them";
        return (words[0].ToUpperInvariant(), items.Length) switch
        {
            ("C", 1) when isParallel => [ParseOpcode(items[0])],
            ("A", > 0) when isParallel => [new AddressPhase([.. items.Select(ParseOperand)], 1)],
            ("W", > 0) when isParallel => [ParseWrite(items, 1)],
            ("R", 1) when isParallel => [ParseRead(items[0], 1)],
            ("BUSY", 1) => [new BusyPhase(items[0], Waits: false)],
            ("WAIT", 1) => [new BusyPhase(items[0], Waits: true)],
            ("DELAY", > 0) => [new DelayPhase([.. items])],
            _ => Refuse($"has '{string.Join(" ", words)}' where a phase is expected: {choices}.", None),
        };
    }

    private Phase[] ParseFrame(string[] words)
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
                return Refuse($"has '{word}' out of place. The order is opcode, a:address, d:clocks, then r:what or w:what.", None);
            }

            stage = next;
            int lanes = halves.Length == 1 ? 1 : ParseNumber(halves[1], count => count is 1 or 2 or 4, "lanes are 1, 2 or 4");
            string[] items = halves[0].Split(',');
            phases.Add(letter switch
            {
                'a' => new AddressPhase([.. items.Select(ParseOperand)], lanes),
                'd' => new DummyPhase(ParseNumber(halves[0], clocks => clocks is >= 1 and <= 255, "dummy clocks are 1 to 255")),
                'r' => ParseRead(halves[0], lanes),
                _ => ParseWrite(items, lanes),
            });
        }

        return [.. phases];
    }

    private int ParseNumber(string word, Func<int, bool> isAllowed, string rule) =>
        Literals.Number(word) is int number && isAllowed(number) ? number : Refuse($"has '{word}', but {rule}.", 1);

    private OpcodePhase ParseOpcode(string word) => word.Length > 1 && Literals.HexByte(word) is byte opcode
        ? new OpcodePhase(opcode)
        : Refuse($"has '{word}' where an opcode of two hex digits is expected.", new OpcodePhase(0));

    private WritePhase ParseWrite(string[] items, int lanes)
    {
        var write = new WritePhase(items is ["data"] ? [] : [.. items.Select(ParseOperand)], lanes);
        return write.Operands.All(operand => operand.Kind is OperandKind.Literal or OperandKind.Argument)
            ? write
            : Refuse("writes an address as data. Write data, bytes or arguments.", write);
    }

    private ReadPhase ParseRead(string word, int lanes)
    {
        if (Literals.Number(word) is not null)
        {
            int bytes = ParseNumber(word, count => count is >= 1 and <= MaxReadBytes, $"a read has 1 to {MaxReadBytes} bytes");
            return new ReadPhase(ReadKind.Bytes, bytes, null, lanes);
        }

        var reply = new ReadPhase(ReadKind.Reply, 1, Spelling.Pascal(word), lanes);
        return word switch
        {
            "data" => new ReadPhase(ReadKind.Data, 0, null, lanes),
            "id" => new ReadPhase(ReadKind.Id, 0, null, lanes),
            _ => replies.Contains(reply.Reply) ? reply : Unknown(word, "reply", ["data", "id", .. replies], reply),
        };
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
            return added?.Max >= 1 << address.PageBits
                ? Refuse($"has '{word}', which can run into the block's bits.", row, ProblemKind.Conflict)
                : row;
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
                Literals.HexByte(word) ?? Unknown(
                    word, "hex byte, address or argument", [.. OperandWords, .. arguments.Select(argument => argument.Name)], 0),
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
