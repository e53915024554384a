using NandGen.Definitions.Binding;
using NandGen.Definitions.Language;
using NandGen.Definitions.Maps;
using NandGen.Definitions.Model;

namespace NandGen.Definitions.Layouts;

/// <summary>The part of a layout that says where things lie. Given the parameters' values, it makes a page map.</summary>
internal sealed class MapTemplate
{
    private readonly Value _root;
    private readonly CodeTemplate _code;
    private readonly (Formula If, Formula Column, Formula With)[] _swaps;
    private readonly (Formula At, Formula Bytes) _marker;
    private readonly (Formula If, Formula Bits, Formula Taps, Formula Skip, Formula Period) _scrambler;
    private readonly Formula[] _seeds;
    private readonly Formula _sectors;
    private readonly Field[] _once;
    private readonly Field[] _eachSector;
    private readonly int _sectorSlot;

    public MapTemplate(Value root, FormulaScope scope)
    {
        _root = root;
        Value scrambler = root["scrambler"];
        _code = new CodeTemplate(root["code"].Required("Give the algorithm and its strength."), scope);
        _swaps =
        [
            .. root["swaps"].Items.Select(
                swap => (scope.Read(swap["if"], 1), scope.Read(swap["column"].Required()), scope.Read(swap["with"].Required()))),
        ];
        _marker = (scope.Read(Within(root["marker"], "at")), scope.Read(root["marker"]["bytes"], 1));
        _seeds = [.. Within(scrambler, "seeds").Items.Select(seed => scope.Read(seed))];
        _scrambler = (
            scope.Read(scrambler["if"], scrambler.Exists ? 1 : 0),
            scope.Read(Within(scrambler, "bits")),
            scope.Read(Within(scrambler, "taps")),
            scope.Read(scrambler["skip"]),
            scope.Read(scrambler["period"], _seeds.Length));
        _sectors = scope.Read(root["eachSector"].Exists ? root["sectors"].Required("'eachSector' needs it.") : root["sectors"]);
        _once = [.. root["fields"].Items.Select(item => new Field(item, scope))];
        _sectorSlot = scope.Declare("i");
        _eachSector =
            [.. (_once.Length > 0 ? root["eachSector"] : root["eachSector"].Required()).Items.Select(item => new Field(item, scope))];

        static Value Within(Value section, string key) => section.Exists ? section[key].Required() : section[key];
    }

    /// <summary>Makes the map. It is not yet checked, and it lacks the default marker.</summary>
    public PageMap Make(string name, int[] values, List<Value>? fieldSources = null)
    {
        List<PageField> fields = [];
        int end = 0;
        int sectors = _sectors.Of(values);
        if (sectors is < 0 or > MapCheck.MaxSectors)
        {
            throw new FormulaException(LayoutFault.At(_sectors.Source, $"a page has at most {MapCheck.MaxSectors} sectors, not {sectors}"));
        }

        for (values[_sectorSlot] = 0; values[_sectorSlot] < sectors; values[_sectorSlot]++)
        {
            Add(_eachSector, values[_sectorSlot]);
        }

        Add(_once, sector: null);
        return new PageMap
        {
            Name = name,
            PageBytes = values[0],
            SpareBytes = values[1],
            Code = _code.Make(values),
            Fields = ByValue(fields),
            Swaps = ByValue(
                _swaps.Where(swap => swap.If.Holds(values)).Select(swap => new ColumnSwap(swap.Column.Of(values), swap.With.Of(values)))),
            Marker = _root["marker"].Exists ? new ByteRange(_marker.At.Of(values), _marker.Bytes.Of(values)) : default,
            Scrambler = !_scrambler.If.Holds(values) ? null : new Scrambler(
                _scrambler.Bits.Of(values),
                _scrambler.Taps.Of(values),
                _scrambler.Skip.Of(values),
                ByValue(_seeds.Take(_scrambler.Period.Of(values)).Select(seed => seed.Of(values)))),
        };

        void Add(Field[] templates, int? sector)
        {
            foreach (Field template in templates)
            {
                if (template.Make(values, sector, ref end) is { Length: not 0 } field)
                {
                    fields.Add(field);
                    fieldSources?.Add(template.Source);
                }
            }
        }
    }

    /// <summary>Makes the map and checks it.</summary>
    public LayoutResult MakeChecked(string name, int[] values)
    {
        List<Value> sources = [];
        PageMap map = Make(name, values, sources);
        if (MapCheck.Find(map) is not { } fault)
        {
            return new LayoutResult(_root["marker"].Exists ? map : map.WithUsualMarker(), Fault: null);
        }

        Value culprit = fault.Part switch
        {
            MapPart.Field when fault.Field >= 0 => sources[fault.Field],
            MapPart.Field => _root[_eachSector.Length > 0 ? "eachSector" : "fields"],
            MapPart.Code => _root["code"],
            MapPart.Scrambler => _root["scrambler"],
            MapPart.Swaps => _root["swaps"],
            MapPart.Marker => _root["marker"],
            _ => _root,
        };
        return new LayoutResult(Map: null, LayoutFault.At(culprit, fault.Message));
    }

    // The map joins the chip's model, which must be equal by value.
    private static EquatableArray<T> ByValue<T>(IEnumerable<T> items) => new([.. items]);

    private sealed class Field
    {
        private readonly PageField _constants;
        private readonly Formula _if;
        private readonly Formula _sector;
        private readonly Formula _fill;
        private readonly (Formula Amount, int Unit) _start;
        private readonly (Formula Amount, int Unit) _length;

        public Field(Value item, FormulaScope scope)
        {
            Source = item;
            _constants = new PageField((FieldKind)(item["kind"].Required().Choice(LayoutGrammar.Kinds) ?? 0), 0, 0, 0)
            {
                Storage = (ConstantStorage)(item["stored"].Choice(LayoutGrammar.Storages) ?? 0),
            };
            (_if, _sector, _fill) = (scope.Read(item["if"], 1), scope.Read(item["sector"], -1), scope.Read(item["fill"], byte.MaxValue));
            (_start, _length) = (Either("at", "atBit"), Either("bytes", "bits"));
            _length.Amount.Source.Required("Give the field's length in 'bytes' or 'bits'.");

            (Formula, int) Either(string inBytes, string inBits)
            {
                if (item[inBytes].Exists && item[inBits].Exists)
                {
                    item[inBits].Conflict($"cannot stand beside '{inBytes}'.");
                }

                return item[inBits].Exists ? (scope.Read(item[inBits]), 1) : (scope.Read(item[inBytes]), 8);
            }
        }

        public Value Source { get; }

        public PageField? Make(int[] values, int? sector, ref int end)
        {
            if (!_if.Holds(values))
            {
                return null;
            }

            (int start, int length, int fill) = (_start.Amount.Source.Exists ? Bits(_start) : end, Bits(_length), _fill.Of(values));
            end = Saturate((long)start + length);
            return fill is < 0 or > byte.MaxValue
                ? throw new FormulaException(LayoutFault.At(_fill.Source, $"'fill' must be a byte, not {fill}"))
                : _constants with { Sector = sector ?? _sector.Of(values), Offset = start, Length = length, Fill = (byte)fill };

            int Bits((Formula Amount, int Unit) size) => Saturate((long)size.Amount.Of(values) * size.Unit);

            // What is this far out lies in no page, which the check will say.
            static int Saturate(long bits) => (int)Math.Max(-1 << 29, Math.Min(bits, 1 << 29));
        }
    }
}
