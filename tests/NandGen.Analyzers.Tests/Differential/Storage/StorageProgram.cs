namespace NandGen.Analyzers.Tests.Differential.Storage;

/// <summary>
/// A random service on volumes, transactions, stores and ranges. It is written with no thought for whether it is legal. Between
/// <c>/*@</c> and <c>@*/</c> stand its reports to a <see cref="Witness"/>, which the analyzers never see.
/// </summary>
internal sealed class StorageProgram
{
    private const int MostDepth = 4;

    private readonly Random _random;
    private readonly List<string> _members = [];
    private int _numbers;

    public StorageProgram(int seed)
    {
        _random = new Random(seed);
        Name = $"Program{seed}";
        string body = Block(Scope.Injected, _random.Next(1, 4));
        Source = $$"""
            public sealed class {{Name}}(IPageDevice device, NandVolume volume, NandStore store/*@, Witness w@*/)
            {
            public async Task Run(bool a, bool b, int n)
            {{body}}
            {{string.Join('\n', _members)}}
            }

            """;
    }

    public string Name { get; }

    public string Source { get; }

    public string WitnessedSource => Source.Replace("/*@", "", StringComparison.Ordinal).Replace("@*/", "", StringComparison.Ordinal);

    public int Blocks { get; private set; }

    /// <summary>The first write of each transaction that no scope ends. A failure there shows whether it is left open.</summary>
    public List<int> RiskyWrites { get; } = [];

    private bool OneIn(int chances) => _random.Next(chances) == 0;

    private T AnyOf<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private string Rarely(string odd, string usual) => OneIn(25) ? odd : usual;

    private string Condition() => AnyOf("a", "b", "!a", "!b", "n > 0", "a && b");

    /// <summary>A variable of some type, and most often the newest.</summary>
    private Variable Pick(Scope scope, params string[] types)
    {
        Variable[] fitting = [.. scope.Variables.Where(each => types.Contains(each.Type))];
        return OneIn(6) ? AnyOf(fitting) : fitting[^1];
    }

    private string Block(Scope scope, int statements, string first = "", string last = "") =>
        $"{{ /*@w.Reaches({Blocks++});@*/ {first}\n{Statements(scope, statements)}{last} }}\n";

    private string Statements(Scope scope, int count) => string.Concat(Enumerable.Range(0, count).Select(_ => Statement(scope) + "\n"));

    private string Statement(Scope scope) => _random.Next(scope.Depth < MostDepth ? 24 : 10) switch
    {
        < 4 => Write(scope),
        4 => Read(scope),
        5 => $"{Pick(scope, Scope.Volume).Name}.Flush();",
        6 or 7 => StoreCall(scope),
        8 => Range(),
        9 => OneIn(3) ? End(scope) : Write(scope),
        < 14 => scope.Variables.Exists(each => each.Type == Scope.Transaction) && !OneIn(6) ? Write(scope) : Transaction(scope),
        14 or 15 => Owner(scope),
        16 => Writer(scope),
        17 => Log(scope),
        18 or 19 => Branch(scope),
        20 => $"for (int i{++_numbers} = 0; i{_numbers} < n; i{_numbers}++) {Block(scope.Inner, _random.Next(1, 3))}",
        21 => $"if ({Condition()}) {{ /*@w.Reaches({Blocks++});@*/ return; }} /*@w.Reaches({Blocks++});@*/",
        _ => Helper(scope),
    };

    private string Branch(Scope scope) =>
        $"if ({Condition()}) {Block(scope.Inner, _random.Next(1, 3))}" + (OneIn(2) ? $"else {Block(scope.Inner, 1)}" : "");

    private string Helper(Scope scope)
    {
        string name = $"Helper{++_numbers}";
        string body = Block(scope.Inner, _random.Next(1, 3));
        switch (_random.Next(4))
        {
            case 0:
                return $"await {name}(); async Task {name}() {body}";
            case 1:
                return $"await Task.Run(async () => {body});";
            default:
                string parameters = string.Concat(scope.Locals.Select(each => $", {each.Type} {each.Name}"));
                _members.Add($"private async Task {name}(bool a, bool b, int n{parameters}) {body}");
                return $"await {name}(a, b, n{string.Concat(scope.Locals.Select(each => $", {each.Name}"))});";
        }
    }

    private string Write(Scope scope) => Write(Pick(scope, Scope.Volume, Scope.Transaction), ++_numbers);

    private string Write(Variable target, int number)
    {
        string volume = target.Owner ?? target.Name;
        string bytes = Rarely(AnyOf("100", $"{volume}.SectorBytes + 1"), AnyOf("2048", $"{volume}.SectorBytes"));
        return $"byte[] data{number} = new byte[{bytes}]; data{number}[0] = {number}; /*@w.WillWrite({number});@*/ "
            + $"{target.Name}.Write({number}, data{number}); /*@w.Wrote({target.Area}, {number}, {Word(target.Owner is not null)});@*/";
    }

    private static string Word(bool value) => value ? "true" : "false";

    private string Read(Scope scope)
    {
        string volume = Pick(scope, Scope.Volume).Name;
        string sector = Rarely($"{volume}.SectorCount", AnyOf("0", $"{volume}.SectorCount - 1"));
        return $"{volume}.Read({sector}, new byte[{volume}.SectorBytes]);";
    }

    /// <summary>Ends something out of turn.</summary>
    private string End(Scope scope) => scope.Locals.LastOrDefault(each => each.Type != Scope.Log) switch
    {
        null => Read(scope),
        { Type: Scope.Transaction } transaction when OneIn(2) => Commit(transaction),
        var other => $"{other.Name}.Dispose();",
    };

    private static string Commit(Variable transaction) =>
        $"{transaction.Name}.Commit(); /*@w.Committed({transaction.Area}, {transaction.Owner});@*/";

    private string Transaction(Scope scope)
    {
        Variable volume = Pick(scope, Scope.Volume);
        var transaction = new Variable(Scope.Transaction, $"transaction{++_numbers}", volume.Area, volume.Name);
        string begin = AnyOf("{0}.BeginTransaction()", "{0}.BeginIsolatedTransaction()", "await {0}.BeginIsolatedTransactionAsync()")
            .Replace("{0}", volume.Name, StringComparison.Ordinal);
        bool isIsolated = begin.Contains("Isolated", StringComparison.Ordinal);
        int write = ++_numbers;
        string first = $"/*@w.Began({volume.Area}, {Word(isIsolated)});@*/ {Write(isIsolated || OneIn(2) ? transaction : volume, write)}";
        string last = _random.Next(12) switch
        {
            0 => "",
            1 => $"if ({Condition()}) {{ /*@w.Reaches({Blocks++});@*/ {Commit(transaction)} }}",
            _ => Commit(transaction),
        };
        string scoped = Scoped(transaction, begin, Block(scope.With(transaction), _random.Next(3), first, last), out bool isSafe);
        if (!isSafe)
        {
            RiskyWrites.Add(write);
        }

        return $"/*@Witness.WillWait({volume.Name});@*/ {scoped}";
    }

    /// <summary>Declares a variable for a block, and disposes of it in one of the usual ways, or not at all.</summary>
    private string Scoped(Variable variable, string value, string block, out bool isSafe)
    {
        string declaration = $"{variable.Type} {variable.Name} = {value}";
        int way = _random.Next(16);
        isSafe = way > 1;
        return way switch
        {
            0 => $"{declaration}; {block}",
            1 => $"{declaration}; {block} {variable.Name}.Dispose();",
            < 5 => $"{declaration}; try {block} finally {{ {variable.Name}.Dispose(); }}",
            < 8 => $"using {declaration}; {block}",
            < 12 => $"{{ using {declaration}; {block} }}",
            _ => $"using ({declaration}) {block}",
        };
    }

    private string Owner(Scope scope)
    {
        bool isStore = OneIn(3);
        int first = (isStore ? Bench.OwnStore : Bench.OwnVolume) + (OneIn(25) ? 4 : 0);
        var owner = new Variable(isStore ? Scope.Store : Scope.Volume, $"owner{++_numbers}", first);
        bool isReadOnly = OneIn(12);
        string options = $"IsReadOnly = {Word(isReadOnly)}";
        string opening = (isStore, OneIn(2)) switch
        {
            (true, _) => $"NandStore.Open(device.Slice({Place(first, Bench.AreaBlocks)}), new() {{ {options} }})",
            (_, true) => $"NandVolume.Mount(device.Slice({Place(first, Bench.AreaBlocks)}), new() {{ {options} }})",
            _ => $"NandVolume.Mount(device, new() {{ FirstBlock = {first}, BlockCount = {Bench.AreaBlocks}, {options} }})",
        };
        string told = isReadOnly ? "" : $"/*@w.Opened({owner.Name}, {first}, {Bench.AreaBlocks});@*/";
        return Scoped(owner, opening, Block(scope.With(owner), _random.Next(1, 4), told), out _);
    }

    /// <summary>A first block and a count, as numbers, by a constant or in a record.</summary>
    private string Place(int first, int count)
    {
        string name = $"Place{++_numbers}";
        switch (_random.Next(3))
        {
            case 0:
                _members.Add($"private const int {name} = {first};");
                return $"{name}, {count}";
            case 1:
                _members.Add($"private static readonly Area {name} = new({first}, {count});");
                return $"{name}.First, {name}.Count";
            default:
                return $"{first}, {count}";
        }
    }

    private string Range()
    {
        int first = OneIn(10) ? Bench.Free - 1 : Bench.Free + AnyOf(0, 0, 2, 2, 3);
        string range = $"new BlockRange(device, {Place(first, 2)})";
        string image = $"image{++_numbers}";
        string rewind = Rarely("", $"{image}.Position = 0;");
        return $"/*@w.WillErase({first}, 2);@*/ " + (OneIn(2)
            ? $"{range}.Erase();"
            : $"var {image} = new MemoryStream(); {image}.WriteByte(1); {rewind} /*@Witness.Stored(@*/{range}.Write({image})/*@)@*/;");
    }

    private string Writer(Scope scope)
    {
        Variable volume = Pick(scope, Scope.Volume);
        int number = ++_numbers;
        var writer = new Variable("StreamWriter", $"writer{number}", volume.Area);
        string block = $"{{ {writer.Name}.BaseStream.Position = {number} * 2048; {writer.Name}.Write((char){number}); "
            + $"/*@w.Wrote({volume.Area}, {number}, false);@*/ {(OneIn(2) ? $"{writer.Name}.Flush();" : "")} }}";
        return Scoped(writer, $"new StreamWriter({volume.Name}.OpenStream())", block, out _);
    }

    private string Log(Scope scope)
    {
        Variable store = Pick(scope, Scope.Store);
        var log = new Variable(Scope.Log, $"log{++_numbers}", store.Area, store.Name);
        return $"NandLog {log.Name} = {store.Name}.OpenLog(\"{AnyOf("one", "two")}\", {Rarely("8", "4096")}); "
            + Block(scope.With(log), _random.Next(3), StoreCall(scope.With(log)));
    }

    private string StoreCall(Scope scope)
    {
        Variable target = Pick(scope, Scope.Store, Scope.Log);
        int number = ++_numbers;
        string told = $"/*@w.Wrote({target.Area}, {number}, false);@*/";
        return (target.Type, _random.Next(10)) switch
        {
            (Scope.Store, _) => $"await {target.Name}.SetAsync(\"{Rarely("", $"key{number}")}\", new byte[] {{ {number} }}); {told}",
            (_, 0) => $"await {target.Owner}.DeleteLogAsync(\"{AnyOf("one", "three")}\");",
            (_, < 4) => $"await {target.Name}.FlushAsync();",
            _ => $"await {target.Name}.AppendAsync(new byte[] {{ {number} }}); {told}",
        };
    }
}
