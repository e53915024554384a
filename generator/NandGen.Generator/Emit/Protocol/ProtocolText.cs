namespace NandGen.Generator.Emit.Protocol;

/// <summary>Writes a part's states, rules and contracts as the one text that both the analyzers and the runtime read.</summary>
/// <remarks>The runtime's <c>ProtocolLine</c> gives the format.</remarks>
internal static class ProtocolText
{
    public static string Emit(Chip chip)
    {
        IReadOnlyList<CallContract> calls = Calls.Of(chip);
        IEnumerable<string> lines =
        [
            Line("source", Escaped(chip.Source)),
            Line("marker", Code($"{chip.Geometry.PageBytes + chip.Marker.Offset}"),
                Join(" ", chip.Marker.Pages.Select(page => Code($"{page}")))),
            .. StartsLocked(chip) ? ["startsLocked"] : Array.Empty<string>(),
            .. Traits(chip),
            .. chip.Protocol.States.Select(state => Line("state", state.Name, Join(" ", state.Values))),
            .. chip.Protocol.Rules.SelectMany(rule => RuleLines(rule, calls)),
            .. Changes("leadsTo", calls, call => call.Contract.LeadsTo),
            .. Changes("proves", calls, call => call.Proves),
        ];
        string[] literals = [.. lines.Select((line, index) => Quote(index == 0 ? line : "\n" + line))];
        return Code($"""
            // The part's states, its rules with the calls that break them, and the state that each call leads to.
            private const string ProtocolText =
                {Join("\n+ ", literals)};
            """);
    }

    /// <summary>Whether every block is locked after power-up, however the board is wired. A value that no row has locks them all.</summary>
    private static bool StartsLocked(Chip chip) =>
        chip.Protection is { NeedsEnablePin: false } locks
        && chip.Registers.FirstOrDefault(register => register.Address == locks.Register) is { PowerUp: var value }
        && !(locks.Ranges.FirstOrDefault(row => (value & row.Mask) == row.Value)?.BlockCount < chip.Geometry.Blocks);

    private static IEnumerable<string> Traits(Chip chip)
    {
        yield return Trait("programsPerPage", [chip.ProgramsPerPage]);
        if (chip.OnDieEcc is { Switch: null })
        {
            yield return Line("trait", "alwaysAddsParity");
        }

        if (chip is { HostEcc: null, OnDieEcc.Free: { Count: > 0 } free })
        {
            yield return Trait("freeBytes", [free.Sum(region => region.Length)]);
        }

        if (chip is { HostEcc: null, OnDieEcc.Segments: { Count: > 0 } segments })
        {
            yield return Trait("protectedBytes", [segments.SelectMany(segment => segment.ProtectedSpare).Sum(region => region.Length)]);
        }

        if (chip.Protection is not { Register: not null } locks)
        {
            yield break;
        }

        IEnumerable<(int First, int Count)> ranges = locks.Ranges.Select(row => (row.FirstBlock, row.BlockCount)).Distinct();
        yield return Trait("lockRanges", ranges.Where(range => range.Count > 0).SelectMany(range => new[] { range.First, range.Count }));
        if (locks.PerBlockLocks is { } perBlock)
        {
            yield return Line("trait", StartsOff(chip, perBlock) ? "blockLocksStartOff" : "blockLocks");
        }
    }

    private static string Trait(string name, IEnumerable<int> numbers) =>
        Line("trait", name, Join(" ", numbers.Select(number => Code($"{number}"))));

    private static bool StartsOff(Chip chip, Setting setting) =>
        chip.Registers.FirstOrDefault(register => register.Address == setting.Address) is { PowerUp: var value }
        && (value & setting.Mask) != setting.Value
        && !chip.StartUp.Concat(chip.Protection!.Unlock).Any(other => other.Address == setting.Address && (other.Mask & setting.Mask) != 0);

    private static IEnumerable<string> RuleLines(Rule rule, IReadOnlyList<CallContract> calls) =>
    [
        Line(
            "rule", rule.Name, $"{rule.Basis}", Escaped(rule.Source), rule.Kind, Escaped(rule.Fault), Escaped(rule.Remedy), rule.Fix ?? ""),
        .. Grouped("  forbids", calls, call =>
            call.Contract.Forbids.Where(it => it.Rule == rule.Name).Select(it => new[] { Calls.Text(it.When) })),
        .. Grouped("  relates", calls, call =>
            call.Contract.Relations.Where(it => it.Rule == rule.Name).Select(it => new[] { Calls.Text(it.When), it.Name })),
    ];

    private static IEnumerable<string> Changes(
        string keyword, IReadOnlyList<CallContract> calls, Func<CallContract, EquatableArray<Transition>> changesOf) =>
        Grouped(keyword, calls, call => Calls.Text(changesOf(call)) is { Count: > 0 } changes
            ? [[.. changes.SelectMany(change => new[] { change.Change, change.When })]]
            : []);

    /// <summary>One line for each distinct list of fields, which names all the calls that have it.</summary>
    private static IEnumerable<string> Grouped(
        string keyword, IReadOnlyList<CallContract> calls, Func<CallContract, IEnumerable<string[]>> fieldsOf) => calls
        .SelectMany(call => fieldsOf(call).Select(fields => (call.Name, Fields: fields)))
        .GroupBy(use => string.Join("\0", use.Fields)).OrderBy(uses => uses.Key, StringComparer.Ordinal)
        .Select(uses => Line([keyword, Join(" ", uses.Select(use => use.Name)), .. uses.First().Fields]));

    private static string Line(params string[] fields) =>
        string.Join(" | ", fields.Take(Array.FindLastIndex(fields, text => text.Length > 0) + 1));

    private static string Escaped(string text) => text.Replace("\\", "\\b").Replace("|", "\\p").Replace("\n", "\\n");
}
