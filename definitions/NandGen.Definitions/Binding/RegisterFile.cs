using NandGen.Definitions.Inheritance;
using NandGen.Definitions.Language;
using NandGen.Definitions.Model;

namespace NandGen.Definitions.Binding;

/// <summary>Binds the feature registers, and the settings that name their fields.</summary>
internal sealed class RegisterFile
{
    private readonly Value _section;

    /// <summary>The registers again, each with only the fields that have yielded to another name.</summary>
    private readonly List<Register> _renamed = [];

    public RegisterFile(Value root, Sets sets, Sources sources, Report report)
    {
        _section = root["registers"];
        List<Register> registers = [];
        Dictionary<byte, Value> addresses = [];
        foreach ((string name, Value value) in _section.Named(Spelling.Pascal))
        {
            byte? address =
                value["address"].Required(Spelling.Suggest(value.Key, _section.DeclaredKeys.Except([value.Key])).Trim()).HexByte();
            if (address is byte known && addresses.TryGetValue(known, out Value? twin))
            {
                value["address"].Fail(
                    ProblemKind.Duplicate, $"is {known:X2}h, which is already the address of '{twin.Key}'.", twin["address"]);
            }
            else if (address is not null)
            {
                addresses.Add(address.Value, value);
            }

            registers.Add(new Register(
                name,
                value["summary"].Text ?? "",
                sources.Of(value, "registers"),
                address ?? 0,
                value["powerUp"].HexByte() ?? 0,
                FieldBinder.Bind(value["fields"], sets, report, hasFourBytes: root["bus"].Text?.Is("parallel") == true),
                value["open"].IsTrue(),
                value["readOnly"].IsTrue(),
                value["clearedByReset"].IsTrue()));
            _renamed.Add(registers[registers.Count - 1] with { Fields = FieldBinder.Bind(value[Yielding.Renamed], sets, report) });

            // The merge has acted on these. They are read here so that a slip in one is reported.
            foreach (Value member in value["fields"].Entries.Prepend(value))
            {
                member["yields"].Flag();
            }
        }

        if (registers.Count > 0 && !sets.Has("features"))
        {
            _section.Conflict("needs the commands that reach them. Add 'features' to 'supports'.");
        }

        Registers = [.. registers];
    }

    public EquatableArray<Register> Registers { get; }

    public bool Has(string field) => FindAsBuiltIn(field).Length > 0;

    /// <summary>Finds <c>Field</c> or <c>Register.Field</c>.</summary>
    public (Register Register, Field Field)? Find(string name, Value asker, bool isWritten = true)
    {
        (Register Register, Field Field)[] found = asker.IsBuiltIn ? FindAsBuiltIn(name) : FindAll(name, Registers);
        Value[] suspects = [.. _section.Entries.Select(register => register["fields"][name]), _section];
        if (found.Length == 0)
        {
            asker.Unknown("register field", name, Registers.SelectMany(register => register.Fields).Select(field => field.Name), suspects);
        }
        else if (found.Length > 1)
        {
            asker.Conflict(
                $"is ambiguous. Write {string.Join(" or ", found.Select(pair => $"{pair.Register.Name}.{pair.Field.Name}"))}.", suspects);
        }
        else if (found[0].Register.IsWide)
        {
            asker.Conflict($"lies in '{found[0].Register.Name}', which has more than one byte. Set that from your own code.", suspects);
        }
        else if (isWritten && found[0].Register.IsReadOnly)
        {
            asker.Conflict($"lies in '{found[0].Register.Name}', which is read-only.", suspects);
        }

        return found.Length == 1 ? found[0] : null;
    }

    public EquatableArray<Setting> BindSettings(Value list) => [.. list.Items.Select(BindSetting).OfType<Setting>()];

    /// <summary>Binds a setting that the part can do without. A built-in one lapses if the user's fields leave no room for it.</summary>
    public Setting? BindOptionalSetting(Value value) =>
        value.IsInheritedByUser && !AreApart(value.DeclaredKeys) ? null : BindSetting(value);

    public Setting? BindSetting(Value value)
    {
        if (value.Exists && !value.DeclaredKeys.Any())
        {
            value.Fail(ProblemKind.BadValue, "must give at least one register field a value, such as { QuadEnable: 1 }.");
        }

        Setting? setting = null;
        foreach (Value entry in value.DeclaredKeys.Select(key => value[key].Required()).Where(entry => entry.Exists))
        {
            if (Find(entry.Key, entry.AtKey) is not var (register, field))
            {
                continue;
            }

            if (setting is not null && (setting.Address != register.Address || (setting.Mask & field.Mask) != 0))
            {
                entry.AtKey.Conflict("must be another field of the same register as those before it. A setting is one write.");
            }

            int bits = FieldBinder.Place(field.Bits, BindFieldValue(entry, field));
            setting = new Setting(register.Address, (byte)((setting?.Mask ?? 0) | field.Mask), (byte)((setting?.Value ?? 0) | bits));
        }

        return setting;
    }

    /// <summary>Whether the fields all exist, and no two share a bit.</summary>
    private bool AreApart(IEnumerable<string> names)
    {
        int taken = 0;
        foreach (string name in names)
        {
            if (FindAsBuiltIn(name) is not [var (_, field), ..] || (field.Mask & taken) != 0)
            {
                return false;
            }

            taken |= field.Mask;
        }

        return true;
    }

    /// <summary>A built-in setting means the built-in field, even if the user has given its name to another.</summary>
    private (Register Register, Field Field)[] FindAsBuiltIn(string name) =>
        FindAll(name, _renamed) is { Length: > 0 } yielded ? yielded : FindAll(name, Registers);

    private static (Register Register, Field Field)[] FindAll(string name, IEnumerable<Register> registers)
    {
        string[] parts = [.. name.Split('.').Select(Spelling.Pascal)];
        return
        [
            .. from register in registers
               where parts.Length == 1 || (parts.Length == 2 && register.Name == parts[0])
               from field in register.Fields
               where field.Name == parts[parts.Length - 1]
               select (register, field),
        ];
    }

    private static int BindFieldValue(Value entry, Field field)
    {
        int max = (1 << field.Bits.Count) - 1;
        int? number = field.Values.FirstOrDefault(named => named.Name == Spelling.Pascal(entry.Text!))?.Value
            ?? Literals.Number(entry.Text!);
        if (number is null || number < 0 || number > max || (field.Values.Count > 0 && !field.Values.Any(named => named.Value == number)))
        {
            string choices = field.Values.Count > 0
                ? $"one of {string.Join(", ", field.Values.Select(named => named.Name))}"
                : $"0 to {max}";
            entry.Conflict($"must be {choices}, not '{entry.Text}'.");
        }

        return number ?? 0;
    }
}
