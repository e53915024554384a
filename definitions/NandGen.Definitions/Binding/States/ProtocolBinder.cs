using NandGen.Definitions.Language;
using NandGen.Definitions.Model;

namespace NandGen.Definitions.Binding;

/// <summary>Works out the contract of every command, operation and status bit from the states, groups and rules.</summary>
internal sealed class ProtocolBinder
{
    private const string WriteProtect = "SetWriteProtect";
    private const string StatusEcc = "Status.Ecc";

    private static readonly string[] OperationKinds = [Calls.Control, Calls.PageRead, Calls.Read, Calls.Write];
    private static readonly string[] DefaultGroups = ["starts", "standalone"];

    private readonly Value _root;
    private readonly StateSpace _states;
    private readonly Dictionary<string, Transition[]> _groups;
    private readonly List<Actor> _declared = [];

    public ProtocolBinder(Value root)
    {
        _root = root;
        _states = new StateSpace(root);
        _groups = root["groups"].Entries.ToDictionary(group => group.Key, group => _states.BindChanges(group["leadsTo"]).ToArray());
    }

    public Chip Bind(Chip chip, Sets sets, Sources sources, Report report)
    {
        int faultsBefore = report.Faults;
        DeclareActors(chip);
        if (report.Faults == faultsBefore)
        {
            EveryValueIsReachable();
        }

        HashSet<string> present =
        [
            WriteProtect, .. OperationKinds.Select(OperationName), .. chip.Commands.Select(command => command.Name),
            .. chip.Replies.SelectMany(reply => reply.Fields.Select(field => $"{reply.Name}.{field.Name}")),
            .. chip.OnDieEcc is null ? [] : new[] { StatusEcc },
        ];
        Actor[] named = [.. Nameable(chip.Registers.Select(register => register.Name)).Except(present).Select(name => new Actor(name))];
        Actor[] actors = [.. _declared.Where(actor => present.Contains(actor.Name)), .. named];
        var reachable = new Reachable(
            _states.Variables,
            [.. actors.SelectMany(actor => actor.LeadsTo.Concat(actor.Proves))],
            frozen: chip.HostEcc is null ? null : "ecc");
        EquatableArray<Rule> rules = new RuleBinder(_root, chip, _states, reachable, actors).Bind(sets, sources, KnownTargets());

        Actor Find(string name) => actors.FirstOrDefault(actor => actor.Name == name) ?? new Actor(name);
        Contract Of(string name) => Find(name).ToContract(reachable);
        Reply Complete(Reply reply) => reply with
        {
            Fields =
            [
                .. from field in reply.Fields
                   let actor = Find($"{reply.Name}.{field.Name}")
                   select field with { Contract = actor.ToContract(reachable), Proves = reachable.Prune(actor.Proves) },
            ],
            EccContract = reply.Name == "Status" ? Of(StatusEcc) : Contract.Empty,
        };

        Transition settled = ToFirstValues(variable => variable.Name == "chip" || _states.SurvivesReset(variable));
        Actor reset = Find(CommandNames.StartReset);
        var initialize = new Contract([], [], reachable.Prune([ToFirstValues(_ => true), .. reset.LeadsTo, settled]));
        Contract[] kinds = [.. OperationKinds.Select(kind => Of(OperationName(kind)))];
        CallContract OwnContract(Actor actor)
        {
            Contract usual =
                Of(Operations.Names.Contains(actor.Name)
                    ? OperationName(Operations.KindOf(actor.Name, chip.Bus))
                    : CommandNames.SetFeature);
            return new CallContract(actor.Name, usual with { Forbids = [.. usual.Forbids.Union(actor.Forbids)] });
        }

        return chip with
        {
            Commands = [.. chip.Commands.Select(command => command with { Contract = Of(command.Name) })],
            Replies = [.. chip.Replies.Select(Complete)],
            Protocol = new Protocol(
                reachable.Variables, rules, initialize, kinds[0], kinds[1], kinds[2], kinds[3], Of(WriteProtect),
                [.. named.Where(actor => actor.Forbids.Count > 0).Select(OwnContract)]),
        };
    }

    private static IEnumerable<string> Nameable(IEnumerable<string> registers) =>
        Operations.Names.Concat(registers.Select(register => $"Set{register}"));

    // No rule can name a kind of operation: it meets rules through its groups.
    private static string OperationName(string key) => $"operation {key}";

    private void DeclareActors(Chip chip)
    {
        foreach ((string name, Value value) in _root["commands"].Named(Spelling.Pascal))
        {
            Command? command = chip.Commands.FirstOrDefault(candidate => candidate.Name == name);
            string[] groups = BindGroups(value["groups"]);
            bool isBusy = command?.PlainPhases().Any(phase => phase is BusyPhase { Waits: false }) == true
                && _states.Find("chip") is not null;
            _declared.Add(new Actor(name)
            {
                Command = command,
                Groups = groups,
                Follows = _states.BindTerms(value["follows"]),
                LeadsTo =
                [
                    ToFirstValues(variable => command?.Resets == true && !_states.SurvivesReset(variable)),
                    .. groups.SelectMany(group => _groups[group]),
                    new Transition([], isBusy ? [new Assignment("chip", "busy")] : []),
                    .. _states.BindChanges(value["leadsTo"]),
                ],
            });
        }

        foreach (Value value in OperationKinds.Select(operation => _root["operations"][operation].Required()))
        {
            string[] groups = BindGroups(value["groups"]);
            Transition[] changes = [.. groups.SelectMany(group => _groups[group]), .. _states.BindChanges(value["leadsTo"])];
            _declared.Add(new Actor(OperationName(value.Key)) { Groups = groups, LeadsTo = changes });
        }

        foreach ((string reply, Value value) in _root["replies"].Named(Spelling.Pascal))
        {
            _declared.AddRange(value["fields"].Named(Spelling.Pascal).Select(field => BindField($"{reply}.{field.Name}", field.Value)));
        }

        _declared.Add(BindField(StatusEcc, _root["replies"]["Status"]["ecc"]));
        _declared.Add(new Actor(WriteProtect));
    }

    private Actor BindField(string name, Value value)
    {
        if (value["proves"].Exists && (value["values"].Exists || FieldBinder.BindBits(value["bits"])?.Length > 1))
        {
            value["proves"].Conflict("is only for a one-bit field without values.", value["bits"], value["values"]);
        }

        return new Actor(name) { LeadsTo = [.. _states.BindChanges(value["leadsTo"])], Proves = [.. _states.BindChanges(value["proves"])] };
    }

    private string[] BindGroups(Value value)
    {
        foreach (Value item in value.Items.Where(item => !_root["groups"].DeclaredKeys.Contains(item.Text)))
        {
            item.Unknown("group", item.Text!, _groups.Keys);
        }

        return [.. (value.Exists ? value.Items.Select(item => item.Text!) : DefaultGroups).Distinct().Where(_groups.ContainsKey)];
    }

    private Transition ToFirstValues(Func<StateVariable, bool> isChosen) =>
        new([], [.. _states.Variables.Where(isChosen).Select(variable => new Assignment(variable.Name, variable.Values[0]))]);

    // A rule may name what a part has removed or does not support; it then does not apply.
    private HashSet<string> KnownTargets() =>
    [
        WriteProtect, StatusEcc, .. _root["groups"].DeclaredKeys, .. _root["commands"].DeclaredKeys.Select(Spelling.Pascal),
        .. Nameable(_root["registers"].DeclaredKeys.Select(Spelling.Pascal)),
        .. from reply in _root["replies"].DeclaredKeys
           from field in Everything(_root["replies"][reply]).SelectMany(value => value["fields"].DeclaredKeys)
           select $"{Spelling.Pascal(reply)}.{Spelling.Pascal(field)}",
    ];

    private static IEnumerable<Value> Everything(Value? value)
    {
        for (; value is not null; value = value.Overridden)
        {
            yield return value;
        }
    }

    private void EveryValueIsReachable()
    {
        // A value that only a removed or rewritten command led to is pruned, not reported.
        IEnumerable<Value> overridden = _root["commands"].DeclaredKeys.SelectMany(key => Everything(_root["commands"][key].Overridden));
        HashSet<Assignment> reached =
        [
            new Assignment("chip", "busy"),
            .. _declared.SelectMany(actor => actor.LeadsTo.Concat(actor.Proves)).SelectMany(transition => transition.Then),
            .. overridden.SelectMany(command => command["leadsTo"].Items).SelectMany(change => change.Entries)
                .Select(entry => new Assignment(Spelling.Camel(entry.Key), Spelling.Camel(entry.Text ?? ""))),
        ];
        foreach (StateVariable variable in _states.Variables)
        {
            foreach (string value in variable.Values.Skip(1).Where(value => !reached.Contains(new Assignment(variable.Name, value))))
            {
                _states.PlaceOf(variable, value).Conflict(
                    $"has the value '{value}', which no command leads to. Add a 'leadsTo', or drop the value.");
            }
        }
    }
}
