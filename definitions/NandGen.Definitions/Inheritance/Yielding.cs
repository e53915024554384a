using NandGen.Definitions.Language;
using NandGen.Definitions.Syntax;

namespace NandGen.Definitions.Inheritance;

/// <summary>
/// Takes out the inherited registers and fields that say <c>yields</c>, where a later layer has its own in their place. So a part can
/// gain a register without breaking the definitions that extend it and had added the same one.
/// </summary>
internal static class Yielding
{
    /// <summary>A register's key for the fields that have lost their bits or their name. Built-in settings still find them there.</summary>
    public const string Renamed = "renamedFields";

    public static NodeMap GiveWay(NodeMap inherited, NodeMap own)
    {
        if (inherited.Find("registers")?.Value is not NodeMap registers || own.Find("registers")?.Value is not NodeMap newcomers)
        {
            return inherited;
        }

        List<Entry> kept = [];
        foreach (Entry register in registers.Entries.Where(register => !IsDisplaced(register, newcomers)))
        {
            kept.Add(WithoutDisplacedFields(register, newcomers));
        }

        return inherited.With("registers", registers with { Entries = [.. kept] });
    }

    private static bool IsDisplaced(Entry register, NodeMap newcomers) => Yields(register) && newcomers.Entries.Any(
        other => AddressOf(other) is byte address && (address == AddressOf(register) || AreNamedAlike(other, register)));

    private static Entry WithoutDisplacedFields(Entry register, NodeMap newcomers)
    {
        if (register.Value is not NodeMap body || body.Find("fields")?.Value is not NodeMap fields)
        {
            return register;
        }

        Entry[] rivals = [.. newcomers.Entries.Where(other => AreNamedAlike(other, register)).SelectMany(FieldsOf)];
        int takenBits = rivals.Aggregate(0, (bits, rival) => bits | BitsOf(rival));
        Entry[] placed = [.. newcomers.Entries.SelectMany(FieldsOf).Where(field => BitsOf(field) != 0)];
        Entry[] yielding = [.. fields.Entries.Where(field => Yields(field) || Yields(register))];

        // A namesake in the same register corrects the field. One in another register is something else.
        Entry[] restated = [.. yielding.Where(field => rivals.Any(rival => BitsOf(rival) != 0 && AreNamedAlike(rival, field)))];
        Entry[] renamed = [.. yielding.Except(restated).Where(IsInTheWay)];

        body = body.With("fields", fields with { Entries = [.. fields.Entries.Except(restated).Except(renamed)] });
        if (renamed.Length > 0)
        {
            IEnumerable<Entry> earlier = (body.Find(Renamed)?.Value as NodeMap)?.Entries ?? [];
            var all = new Entry(new Scalar(Renamed, fields.Place), fields with { Entries = [.. earlier, .. renamed] });
            body = body with { Entries = [.. body.Without(Renamed).Entries, all] };
        }

        return register with { Value = body };

        bool IsInTheWay(Entry field) => (BitsOf(field) & takenBits) != 0 || placed.Any(other => AreNamedAlike(other, field));
    }

    private static bool AreNamedAlike(Entry one, Entry other) => Spelling.Pascal(one.Key.Text) == Spelling.Pascal(other.Key.Text);

    private static bool Yields(Entry member) => TextOf(member, "yields").Is("true");

    private static byte? AddressOf(Entry register) => Literals.HexByte(TextOf(register, "address"));

    private static string TextOf(Entry member, string key) => ((member.Value as NodeMap)?.Find(key)?.Value as Scalar)?.Text ?? "";

    private static IEnumerable<Entry> FieldsOf(Entry register) =>
        ((register.Value as NodeMap)?.Find("fields")?.Value as NodeMap)?.Entries ?? [];

    // Bits that cannot be read take nothing here. The binder reports them.
    private static int BitsOf(Entry field)
    {
        int bits = 0;
        foreach (Scalar item in (field.Value as NodeMap)?.ItemsOf("bits").OfType<Scalar>() ?? [])
        {
            if (Literals.Range(item.Text) is var (first, last) && Math.Max(first, last) < 32)
            {
                bits |= (int)((2L << Math.Max(first, last)) - (1L << Math.Min(first, last)));
            }
        }

        return bits;
    }
}
