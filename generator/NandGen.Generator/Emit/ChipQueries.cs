using static NandGen.CommandNames;

namespace NandGen.Generator.Emit;

/// <summary>The questions that several emitters ask of a chip.</summary>
internal static class ChipQueries
{
    extension(Chip chip)
    {
        public bool IsSpi => chip.Bus == BusKind.Spi;

        public bool IsX16 => chip.Geometry.BusWidth == 16;

        public bool HasTargets => chip.Geometry.Targets > 1;

        public bool HasCacheProgram =>
            chip.Has(ConfirmCacheProgram) && chip.HasStatusBit("PreviousFailed") && chip.HasStatusBit("IsArrayReady");

        public bool HasTwoPlanes =>
            chip is { IsSpi: false, Geometry.Planes: > 1 } && chip.Has(ConfirmPlaneProgram) && chip.Has(ConfirmPlaneErase);

        /// <summary>
        /// Whether the driver can work the part's block protection: by a table in a register, or by commands for a range.
        /// </summary>
        public bool HasLocks => chip.Protection is { } protection
            && (protection.Register is not null || (chip.Has(UnlockLower) && chip.Has(UnlockUpper) && chip.Has(ReadBlockLock)));

        public bool LocksRanges =>
            chip.HasLocks && (chip.Protection!.Register is null || chip.Protection.Ranges.Any(it => it.BlockCount > 0));

        public bool HasPerBlockLocks => chip.Protection is { Register: not null, PerBlockLocks: not null }
            && chip.Has(StartUnlockAll) && chip.Has(StartLockBlock) && chip.Has(StartUnlockBlock) && chip.Has(ReadBlockLock);

        public Setting? EccSwitch => chip.OnDieEcc?.Switch;

        public bool CorrectsOnDie => chip.HostEcc is null;

        public string BusType => chip.IsSpi ? $"{Nand}.ISpiNandBus" : $"{Nand}.IParallelNandBus";

        public int IdBytes => chip.Find(ReadId)!.Read!.Bytes;

        public Reply Status => chip.Replies.First(reply => reply.Name == "Status");

        public Command? Find(string command) => chip.Commands.FirstOrDefault(candidate => candidate.Name == command);

        public bool Has(string command) => chip.Find(command) is not null;

        public bool HasStatusBit(string field) => chip.Status.Fields.Any(candidate => candidate.Name == field);

        public Rule? FindRule(string name) => chip.Protocol.Rules.FirstOrDefault(rule => rule.Name == name);

        public bool HasState(string variable, string value) =>
            chip.Protocol.States.Any(state => state.Name == variable && state.Values.Contains(value));

        public TimingRow? FindTiming(string name) => chip.Timings.FirstOrDefault(timing => timing.Name == name);

        public long BusyNanoseconds(string timing) => (long)Math.Ceiling(chip.FindTiming(timing)?.Max ?? 0);

        /// <summary>The statement that keeps the longest of these delays.</summary>
        public string? Delay(params IReadOnlyList<string> timings) => chip.DelayNanoseconds(timings) is > 0 and long nanoseconds
            ? $"_bus.Delay({nanoseconds}); // {Doc(Commas(timings.Where(name => chip.FindTiming(name) is not null)))}"
            : null;

        /// <summary>The title of the chip's source and a place in it.</summary>
        public string Cite(string place) => Commas(chip.Source, place);

        /// <summary>A sentence of XML that names a source, if there is one.</summary>
        public string? SourceNote(string place) => If(chip.Cite(place).Length > 0, $"Source: {Doc(chip.Cite(place))}.");

        public string? SectionNote(string section) =>
            chip.SourceNote(chip.Citations.FirstOrDefault(citation => citation.Section == section)?.Place ?? "");

        /// <summary>The bits of a register that a write of other bits must leave as they are.</summary>
        public int KeptBits(byte address, int writtenMask)
        {
            Register register = chip.Registers.First(candidate => candidate.Address == address);
            return (register.IsOpen ? 0xFF : register.FieldMask) & ~writtenMask;
        }

        /// <summary>The name of an operation's or setter's contract: its own if a rule names it, or else the usual one.</summary>
        public string ContractOf(string member, string usual) => chip.Protocol.Named.Any(named => named.Name == member) ? member : usual;

        /// <summary>The bits that only the driver may change, so that it always knows the mode and the target.</summary>
        public int CommandedBits(Register register) => chip.Commands.Select(command => command.Writes)
            .Append(chip.Spi?.TargetSelect)
            .Concat(chip.StartUp)
            .Where(setting => setting?.Address == register.Address)
            .Aggregate(0, (mask, setting) => mask | setting!.Mask);

        public int SettableBits(Register register) => register.IsReadOnly ? 0 : register.FieldMask & ~chip.CommandedBits(register);
    }

    extension(Register register)
    {
        public int FieldMask => (byte)register.WholeMask;

        public int ReservedMask => register.IsOpen ? 0 : 0xFF & ~register.FieldMask;

        public string TypeName => register.Name + "Register";
    }

    extension(Command command)
    {
        public EquatableArray<Phase> Phases => command.Forms.Count > 0 ? command.Forms[0].Phases : [];

        public ReadPhase? Read => command.Phases.OfType<ReadPhase>().FirstOrDefault();

        public BusyPhase? Busy => command.Phases.OfType<BusyPhase>().LastOrDefault();

        public bool ReadsData => command.Read?.Kind == ReadKind.Data;

        public bool WritesData => command.Phases.Any(phase => phase is WritePhase { Operands.Count: 0 });

        /// <summary>Whether it moves data from wherever the chip's column stands.</summary>
        public bool IsBareTransfer =>
            command.Phases.FirstOrDefault(phase => phase is not DelayPhase) is ReadPhase { Kind: ReadKind.Data }
                or WritePhase { Operands.Count: 0 };

        public bool HasColumn => command.Takes(OperandKind.Column);

        public bool HasBlock => command.Takes(OperandKind.Block) || command.Takes(OperandKind.BlockNumber);

        /// <summary>The name of its page or block parameter.</summary>
        public string? AddressName => command.Takes(OperandKind.Page) ? "page" : If(command.HasBlock, "block");

        public bool Takes(OperandKind kind) =>
            command.Phases.OfType<AddressPhase>().SelectMany(phase => phase.Operands).Any(operand => operand.Kind == kind);
    }

    extension(Form form)
    {
        public int AddressLanes => form.Phases.OfType<AddressPhase>().FirstOrDefault()?.Lanes ?? 1;

        public int DataLanes => form.Phases.Select(phase => phase switch
        {
            ReadPhase read => read.Lanes,
            WritePhase write => write.Lanes,
            _ => 1,
        }).Max();
    }
}
