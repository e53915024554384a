namespace NandGen.Generator.Emit.Types;

/// <summary>Writes the part's own view of its parameter page: the vendor's fields, and the comparison with the definition.</summary>
internal static class ParameterPageEmitter
{
    private const string Page = Nand + ".ParameterPage";

    public static string? Emit(Chip chip) => chip.ParameterPage is not { } facts ? null : Code($$"""
        /// <summary>This part's parameter page, with its vendor's fields.</summary>
        {{Tag("remarks", chip.SectionNote("parameterPage"))}}
        public sealed class Parameters
        {
            /// <summary>Looks at a page as this part's.</summary>
            /// <param name="page">The page, such as the one that ReadParameterPage returns.</param>
            public Parameters({{Page}} page)
            {
                Page = page ?? throw new {{Sys}}.ArgumentNullException(nameof(page));
            }

            /// <summary>The standard fields.</summary>
            public {{Page}} Page { get; }

            /// <summary>Where the page disagrees with the definition.</summary>
            public {{Sys}}.Collections.Generic.IReadOnlyList<{{Page}}Difference> Differences => Page.CompareWith(Info);

            {{Blocks(facts.VendorFields.Select(Field))}}

            /// <summary>Takes the first copy whose CRC-16 holds, or else the copies' majority.</summary>
            /// <param name="copies">The copies as the chip returns them.</param>
            /// <returns>The page.</returns>
            /// <exception cref="{{Sys}}.IO.InvalidDataException">No copy and no majority holds its CRC.</exception>
            public static Parameters Parse({{ReadOnlyBytes}} copies) => new({{Page}}.Parse(copies));

            /// <summary>Takes the first copy whose CRC-16 holds, or else the copies' majority.</summary>
            /// <param name="copies">The copies as the chip returns them.</param>
            /// <param name="parameters">The page, if a CRC holds.</param>
            /// <returns>Whether one does.</returns>
            public static bool TryParse(
                {{ReadOnlyBytes}} copies, [{{Sys}}.Diagnostics.CodeAnalysis.NotNullWhen(true)] out Parameters? parameters)
            {
                parameters = {{Page}}.TryParse(copies, out {{Page}}? page) ? new(page) : null;
                return parameters is not null;
            }
        }
        """);

    private static string Field(VendorField field)
    {
        string place = field.Bytes == 1 ? $"Byte {field.Offset}." : $"Bytes {field.Offset}-{field.Offset + field.Bytes - 1}.";
        string type = field.Bytes < 4 ? "int" : "uint";
        IEnumerable<string> bytes = Enumerable.Range(0, field.Bytes)
            .Select(index => ShiftLeft($"{If(field.Bytes == 4, "(uint)")}Page.Bytes[{field.Offset + index}]", 8 * index));
        return Lines(
            Tag("summary", Join(" ", [Doc(field.Summary), place])),
            field.Bytes > 4
                ? $"public {ReadOnlyBytes} {field.Name} => Page.Bytes.Slice({field.Offset}, {field.Bytes});"
                : $"public {type} {field.Name} => {Join(" | ", bytes)};");
    }
}
