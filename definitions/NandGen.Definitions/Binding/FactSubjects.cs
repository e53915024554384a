using NandGen.Definitions.Language;
using NandGen.Definitions.Model;

namespace NandGen.Definitions.Binding;

/// <summary>What a key of <c>facts</c> is about.</summary>
/// <param name="Name">The key in its one spelling.</param>
/// <param name="Exists">Whether the part has the thing. A family marks a fact once, for those of its members that do.</param>
/// <param name="Places">Where the definition states it.</param>
internal sealed record FactSubject(string Name, bool Exists, params Value[] Places)
{
    /// <summary>Where the definition holds a host to the fact.</summary>
    public Value? Demand { get; init; }

    /// <summary>Reads <c>majority</c>. It is null where the simulator could not act on one.</summary>
    public Func<Value, int?>? ReadMajority { get; init; }

    public bool IsTiming { get; init; }

    /// <summary>Whether the definition's own value says that it is a stand-in, wherever that is written.</summary>
    public bool IsStandIn { get; init; }
}

/// <summary>Finds what the keys of <c>facts</c> name.</summary>
internal sealed class FactSubjects(Value root, Chip chip)
{
    public const string PowerUp = "powerUp";

    private static readonly string[] FixedNames =
    [
        "commands", "registers", "reservedBits", "planes", "quadEnable", "lockBits", "programsPerPage", "spare", "parity", "address",
        "badBlockMarker", "parameterPage",
    ];

    public IEnumerable<string> Names =>
    [
        .. FixedNames,
        .. root["rules"].DeclaredKeys,
        .. root["timings"].DeclaredKeys,
        .. chip.Registers.SelectMany(NamesOf),
    ];

    public FactSubject? Find(string name) =>
        FindFixed(name) ?? FindRule(name) ?? FindTiming(name) ?? FindRegister(name) ?? FindOpcode(name);

    private static IEnumerable<string> NamesOf(Register register) =>
        [register.Name, $"{register.Name}.{PowerUp}", .. register.Fields.Select(field => $"{register.Name}.{field.Name}")];

    private static Value? Member(Value section, string name) =>
        section.DeclaredKeys.FirstOrDefault(key => Spelling.Pascal(key) == Spelling.Pascal(name)) is { } found ? section[found] : null;

    private static int? ReadNone(Value value) => value.Choice("none");

    private static int? ReadMask(Value value) => FieldBinder.BindBits(value) is { } bits ? FieldBinder.Place(bits, byte.MaxValue) : null;

    private static int? ReadOnePlane(Value value) => value.Read(text => Literals.Number(text) == 1 ? 1 : (int?)null, "1");

    private static int? ReadTime(Value value) => value.Read(
        text => Literals.Nanoseconds(text) is double time and >= 1 and <= 2e9 ? (int)time : (int?)null, "a time such as 25us, up to 2s");

    private Value BasisOf(string rule) => root["rules"][rule]["basis"];

    private Value? FindUsersRegister() =>
        root["registers"].Entries.Select(register => register["address"]).FirstOrDefault(address => !address.IsBuiltIn);

    private FactSubject? FindFixed(string name) => name switch
    {
        "commands" => new(name, true) { Demand = BasisOf("undefined-command") },
        "registers" => new(name, true) { Demand = BasisOf("feature-address") },
        "reservedBits" => new(name, true) { Demand = FindUsersRegister() ?? BasisOf("feature-reserved-bits") },
        "planes" => new(name, chip.Geometry.Planes > 1, root["geometry"]["planes"], root["spi"]["planeBit"])
        {
            Demand = BasisOf("plane-mismatch"),
            ReadMajority = chip.Bus == BusKind.Spi ? ReadOnePlane : null,
        },
        "quadEnable" => new(name, chip.Spi?.QuadEnable is not null, root["spi"]["quadEnable"])
        {
            Demand = BasisOf("quad-needs-qe"),
            ReadMajority = ReadNone,
        },
        "lockBits" => new(name, chip.Protection?.Register is not null, root["protection"]["by"], root["protection"]["ranges"])
        {
            ReadMajority = ReadMask,
        },
        "programsPerPage" => new(name, true, root[name]) { Demand = BasisOf("partial-program-count") },
        "spare" => new(name, true, root["geometry"]["spare"]) { Demand = BasisOf("transfer-past-page-end") },
        "parity" => new(name, chip is { Bus: BusKind.Spi, OnDieEcc: not null }, root["spare"]["parity"]),
        "address" => new(name, true, root[name]["rowCycles"]) { Demand = BasisOf("address-cycle-count") },
        "badBlockMarker" => new(name, true, root[name]["pages"], root[name]["offset"], root[name]["bytes"]),
        "parameterPage" => new(name, chip.Bus == BusKind.Parallel, root[name]["readable"]) { Demand = BasisOf("info-read-length") },
        _ => null,
    };

    private FactSubject? FindRule(string name) => root["rules"].DeclaredKeys.Contains(name)
        ? new(name, chip.Protocol.Rules.Any(rule => rule.Name == name), BasisOf(name))
        : null;

    private FactSubject? FindTiming(string name)
    {
        if (!root["timings"].DeclaredKeys.Contains(name))
        {
            return null;
        }

        TimingRow? row = chip.Timings.FirstOrDefault(timing => timing.Name == name);
        return new(name, row is not null, root["timings"][name])
        {
            ReadMajority = ReadTime,
            IsTiming = true,
            IsStandIn = row?.IsAssumed == true,
        };
    }

    private FactSubject? FindRegister(string name)
    {
        string[] words = name.Split('.');
        if (words.Length > 2 || Member(root["registers"], words[0]) is not { } register)
        {
            return null;
        }

        string registerName = Spelling.Pascal(register.Key);
        if (words.Length == 1 || !register.Exists)
        {
            return new(registerName, register.Exists, register["address"], register["open"], register["readOnly"]);
        }

        if (words[1] == PowerUp)
        {
            return new($"{registerName}.{PowerUp}", true, register[PowerUp])
            {
                Demand = root["startUp"],
                ReadMajority = value => value.HexByte(),
            };
        }

        return Member(register["fields"], words[1]) is { } field
            ? new($"{registerName}.{Spelling.Pascal(field.Key)}", field.Exists, field["bits"], field["values"])
            : null;
    }

    private FactSubject? FindOpcode(string name)
    {
        if (name.Length > 4 || Literals.HexByte(name) is not byte opcode)
        {
            return null;
        }

        List<Value> places = [];
        foreach (Command command in chip.Commands.Where(command => command.Forms.Concat(command.Accepts).Any(BeginsWithOpcode)))
        {
            Value written = Member(root["commands"], command.Name)!;
            places.AddRange([written["cycles"], written["forms"]]);
        }

        // On a parallel part, the fact is that the chip lacks the opcode.
        return new($"{opcode:X2}h", chip.Bus == BusKind.Spi ? places.Count > 0 : places.Count == 0, [.. places]);

        bool BeginsWithOpcode(Form form) => form.Phases.OfType<OpcodePhase>().FirstOrDefault()?.Opcode == opcode;
    }
}
