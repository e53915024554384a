using NandGen.Definitions.Language;
using NandGen.Definitions.Model;

namespace NandGen.Definitions.Binding;

/// <summary>Binds the commands that a part has. Contracts are added with the protocol.</summary>
internal sealed class CommandBinder(Value root, Chip chip, RegisterFile registers, Sets sets, Sources sources)
{
    private const string PlainForm = "Plain";

    // The generated steps have parameters and locals of these names.
    private static readonly string[] ReservedNames =
    [
        .. CycleParser.OperandWords, "data", "buffer", "before", "chunkBytes", "dataCycle", "decoded", "form", "moved", "neededLanes",
        "nextColumn", "plane", "received", "wrap", "wrapBytes",
    ];

    public EquatableArray<Command> Bind() =>
        [
            .. root["commands"].Named(Spelling.Pascal).Where(entry => sets.Include(entry.Value))
                .Select(entry => Bind(entry.Name, entry.Value)),
        ];

    private Command Bind(string name, Value value)
    {
        Value cycles = value["cycles"];
        if (cycles.Exists && value["writes"].Exists)
        {
            cycles.Conflict("cannot stand beside 'writes'. Remove one with null.", value["writes"]);
        }
        else if (!value["writes"].Exists)
        {
            string? meant = Spelling.Nearest(value.Key, root["commands"].DeclaredKeys.Except([value.Key]), maxSlips: 2);
            string hint = meant is not null && value.Overridden is null && !value["set"].Exists ? $" Did you mean '{meant}'?" : "";
            cycles.Required($"Give the command its cycles, or the setting that it 'writes'.{hint}", sets.Reasons(value));
        }

        EquatableArray<Argument> arguments =
            [.. value["arguments"].Named(Spelling.Camel).Select(entry => BindArgument(name, entry.Name, entry.Value))];
        var parser = new CycleParser(chip.Bus, chip.Address, arguments, chip.Replies.Select(reply => reply.Name));
        EquatableArray<Form> forms = cycles.Exists ? BindForms(value, parser) : [];
        bool hasForms = value["forms"].Exists || (value["accepts"].Exists && !value["accepts"].IsInheritedByUser);
        if (!cycles.Exists && value["writes"].Exists && (arguments.Count > 0 || hasForms))
        {
            value["writes"].Conflict("takes no arguments and has no forms.");
        }

        return new Command(
            name,
            value["summary"].Text ?? "",
            sources.Of(value, "commands"),
            forms,
            registers.BindSetting(value["writes"]),
            arguments,
            value["private"].IsTrue(),
            value["resets"].IsTrue(),
            value["nextPage"].IsTrue(),
            Contract.Empty)
        {
            Accepts = forms.Count > 0 ? BindAccepted(value, parser, forms[0].Phases) : [],
        };
    }

    private Argument BindArgument(string command, string name, Value value)
    {
        if (ReservedNames.Contains(name))
        {
            value.AtKey.Conflict("has a name that the driver uses for something else. Rename it.");
        }

        bool isFlag = value["flag"].IsTrue();
        (int First, int Last)? range = value["range"].Range(int.MaxValue);
        if (isFlag && range is not null)
        {
            value["range"].Conflict("cannot be given for a flag.");
        }

        if (isFlag)
        {
            range ??= (0, 1);
        }
        else if ((command, name) is (CommandNames.SelectTarget, "target"))
        {
            range ??= (0, chip.Geometry.Targets - 1);
        }

        int needed = Enumerable.Range(1, 4).First(count => (range?.Last ?? 0) < 1L << (8 * count));
        int bytes = value["bytes"].Number(needed, 4) ?? needed;
        (int min, int max) = range ?? (0, (int)Math.Min(int.MaxValue, (1L << (8 * bytes)) - 1));
        return new Argument(name, value["summary"].Text ?? "", isFlag, min, max, bytes);
    }

    private EquatableArray<Form> BindForms(Value command, CycleParser parser)
    {
        if (BindPhases(parser, command["cycles"]) is not { } plain)
        {
            return [];
        }

        string?[] used = [.. plain.Operands().Select(operand => operand.Argument)];
        foreach (Value unused in command["arguments"].Entries.Where(entry => !used.Contains(Spelling.Camel(entry.Key))))
        {
            unused.AtKey.Conflict("is not used in the command's cycles.", command["cycles"]);
        }

        return [new Form(PlainForm, plain), .. BindOtherForms(command, "forms", parser, plain, isKept: _ => true)];
    }

    // A user who has restated a command's frames has said which ones the chip takes.
    private EquatableArray<Form> BindAccepted(Value command, CycleParser parser, EquatableArray<Phase> plain)
    {
        bool isRestated = !command["cycles"].IsBuiltIn || (command.DeclaredKeys.Contains("forms") && !command["forms"].IsBuiltIn);
        return BindOtherForms(command, "accepts", parser, plain, isKept: form => !(isRestated && form.IsBuiltIn));
    }

    private EquatableArray<Form> BindOtherForms(
        Value command, string key, CycleParser parser, EquatableArray<Phase> plain, Func<Value, bool> isKept)
    {
        if (chip.Bus != BusKind.Spi && command[key].Exists)
        {
            command[key].Conflict("is only for SPI parts.");
        }

        List<Form> forms = [];
        foreach ((string name, Value value) in command[key].Named(Spelling.Pascal).Where(entry => isKept(entry.Value)))
        {
            EquatableArray<Phase>? phases = BindPhases(parser, value);
            if (name == PlainForm)
            {
                value.AtKey.Fail(ProblemKind.Duplicate, "is the name of the form that 'cycles' gives.");
            }
            else if (phases is { } other && (other.Signature() != plain.Signature() || !Waits(other).SequenceEqual(Waits(plain))))
            {
                value.Conflict("may differ from 'cycles' only in opcode, literals, dummy clocks and lanes.", command["cycles"]);
            }

            forms.Add(new Form(name, phases ?? plain));
        }

        return [.. forms];

        static IEnumerable<Phase> Waits(IEnumerable<Phase> phases) => phases.Where(phase => phase is BusyPhase or DelayPhase);
    }

    private EquatableArray<Phase>? BindPhases(CycleParser parser, Value value)
    {
        if (parser.Parse(value) is not { } phases)
        {
            return null;
        }

        if (Phases.FindFault(phases, chip.Bus) is { } fault)
        {
            value.Conflict(fault, root["address"]);
            return null;
        }

        foreach (Phase phase in phases)
        {
            foreach (string timing in phase is BusyPhase busy ? [busy.Timing] : (phase as DelayPhase)?.Timings ?? [])
            {
                TimingIsGiven(value, timing, needsMax: phase is BusyPhase);
            }
        }

        int idBytes = chip.Ids.Select(id => id.Bytes.Count).Concat(chip.IdFields.Select(field => field.Byte + 1)).DefaultIfEmpty(1).Max();
        return [.. phases.Select(phase => phase is ReadPhase { Kind: ReadKind.Id } read ? read with { Bytes = idBytes } : phase)];
    }

    private void TimingIsGiven(Value cycles, string name, bool needsMax)
    {
        TimingRow? row = chip.Timings.FirstOrDefault(timing => timing.Name == name);
        Value written = root["timings"][name];
        if (row is null && !root["timings"].DeclaredKeys.Contains(name))
        {
            cycles.Unknown("timing", name, chip.Timings.Select(timing => timing.Name));
        }
        else if (row is null || (needsMax ? row.Max is not > 0 : (row.Min ?? row.Max) is null))
        {
            written.Fail(
                ProblemKind.Missing, needsMax ? "needs a max above zero, which limits the driver's wait." : "needs a min or a max.");
        }
    }
}
