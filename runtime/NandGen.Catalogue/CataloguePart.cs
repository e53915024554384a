using NandGen.CompilerServices;
using NandGen.Definitions;
using NandGen.Definitions.Model;
using NandGen.Describing;
using NandGen.Driving;

namespace NandGen;

/// <summary>A command that a part's driver offers, as a reader of its datasheet would look for it.</summary>
/// <param name="Name">Its name in a generated driver.</param>
/// <param name="Opcodes">Its opcodes in hex, such as <c>00 30</c>, with <c>or</c> between those of several forms.</param>
/// <param name="Summary">What it does.</param>
public sealed record CommandOutline(string Name, string Opcodes, string Summary);

/// <summary>A part of a <see cref="NandCatalogue"/>, with what its definition says beyond what a driver needs.</summary>
public sealed class CataloguePart
{
    private readonly Chip _model;

    internal CataloguePart(NandCatalogue catalogue, Resolution resolution)
    {
        _model = resolution.Chip!;
        Catalogue = catalogue;
        Info = ChipDescriber.Describe(_model);
        Warnings = [.. resolution.Problems.Select(problem => new DefinitionFinding(problem))];
    }

    /// <summary>The catalogue that holds it.</summary>
    public NandCatalogue Catalogue { get; }

    /// <summary>Its name, as its definition spells it.</summary>
    public string Name => Info.Name;

    /// <summary>Its description.</summary>
    public ChipInfo Info { get; }

    /// <summary>What is unwise in its definition, such as a code that is weaker than the chip needs.</summary>
    public IReadOnlyList<DefinitionFinding> Warnings { get; }

    /// <summary>Its commands, without those that only its operations use.</summary>
    public IReadOnlyList<CommandOutline> Commands => [.. _model.Commands.Where(command => !command.IsPrivate).Select(Outline)];

    /// <summary>The names of a register's fields, in all of its bytes.</summary>
    /// <param name="register">The name of one of <see cref="ChipInfo.Registers"/>.</param>
    /// <returns>The names, or none if there is no such register.</returns>
    public IReadOnlyList<string> FieldsOf(string register) =>
        [.. _model.Registers.Where(known => known.Name == register).SelectMany(known => known.Fields).Select(field => field.Name)];

    /// <summary>The same part on a board that lays its pages out in a way of its own.</summary>
    /// <param name="ecc">The board's ECC.</param>
    /// <returns>The part, whose driver reads and writes as the board does.</returns>
    /// <exception cref="ArgumentException">The part's pages cannot hold that.</exception>
    [Usage("pure")]
    public CataloguePart With(BoardEcc ecc)
    {
        ArgumentNullException.ThrowIfNull(ecc);
        return ecc.IsEmpty ? this : Catalogue.Accept(Catalogue.Resolve(ecc.ToDefinition(Info)));
    }

    /// <summary>Makes its driver, which sends nothing until <see cref="INandChip.Initialize"/>.</summary>
    /// <param name="bus">The bus that the chip is on.</param>
    /// <returns>The driver.</returns>
    /// <exception cref="ArgumentException">The part needs the other kind of bus.</exception>
    [NewDriver]
    public INandChip Open(IParallelNandBus bus) => Info.Bus == NandBusKind.Parallel
        ? new ChipDriver(new ParallelSteps(Info, bus))
        : throw new ArgumentException($"{Name} is an SPI part, but this programmer has a parallel bus.", nameof(bus));

    /// <inheritdoc cref="Open(IParallelNandBus)"/>
    [NewDriver(StartsLocked = true)]
    public INandChip Open(ISpiNandBus bus) => Info.Bus == NandBusKind.Spi
        ? new ChipDriver(new SpiSteps(Info, bus))
        : throw new ArgumentException($"{Name} is a parallel part, but this programmer has an SPI bus.", nameof(bus));

    /// <summary>Its name.</summary>
    /// <returns>The name.</returns>
    public override string ToString() => Name;

    private static CommandOutline Outline(Command command)
    {
        IEnumerable<string> forms =
            command.Forms.Select(form => SpacedHex.Format([.. form.Phases.OfType<OpcodePhase>().Select(phase => phase.Opcode)]));
        return new CommandOutline(command.Name, string.Join(" or ", forms.Distinct()), command.Summary);
    }
}
