using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>What a frame means to an SPI chip.</summary>
internal enum SpiRole
{
    Vendor,
    StartReset,
    ReadStatus,
    ReadId,
    GetFeature,
    SetFeature,
    WriteEnable,
    WriteDisable,
    StartRead,
    ReadFromCache,
    ProgramLoad,
    ProgramLoadRandom,
    StartProgram,
    StartErase,
    ReadUniqueIdBytes,
    StartLockBlock,
    StartUnlockBlock,
    ReadBlockLock,
    StartLockAll,
    StartUnlockAll,
    SelectTarget,
    ReadEccDetail,
}

/// <summary>The shape and meaning of one kind of frame.</summary>
internal sealed class SpiForm
{
    private SpiForm(ChipInfo info, CommandInfo command, CommandPhase[] phases)
    {
        CommandPhase? address = phases.FindPhase(PhaseKind.Address);
        CommandPhase? data = phases.FindPhase(PhaseKind.Write) ?? phases.FindPhase(PhaseKind.Read);
        (Command, Role, Data, BusyTiming) = (command, RoleOf(info, command), data?.Kind, phases.FindPhase(PhaseKind.Busy)?.Timing);
        (FixedAddress, BlockShift) = (address?.Value, address?.BlockShift);
        Shape = new SpiOperation(
            (byte)phases[0].Value.GetValueOrDefault(),
            AddressBytes: phases.Where(phase => phase.Kind == PhaseKind.Address).Sum(phase => phase.Length),
            AddressLanes: address?.Lanes ?? 1,
            DummyCycles: phases.FindPhase(PhaseKind.Dummy)?.Length ?? 0,
            DataLanes: data?.Lanes ?? 1);
        DummyAddressBytes = Role switch
        {
            _ when Shape.AddressLanes > 1 => 0,
            SpiRole.ReadId => Shape.AddressBytes,
            SpiRole.ReadFromCache => Math.Max(0, Shape.AddressBytes - info.Address.ColumnCycles),
            _ => 0,
        };
    }

    public CommandInfo Command { get; }

    public SpiRole Role { get; }

    public SpiOperation Shape { get; }

    public PhaseKind? Data { get; }

    public string? BusyTiming { get; }

    public uint? FixedAddress { get; }

    public int? BlockShift { get; }

    /// <summary>How many of the first address bytes the chip ignores, so that a host may send dummy clocks in their place.</summary>
    public int DummyAddressBytes { get; }

    public bool IsSingleLane => Shape is { AddressLanes: 1, DataLanes: 1 } && Shape.DummyCycles % 8 == 0;

    /// <summary>The bytes between the opcode and the data, on one lane.</summary>
    public int HeaderBytes => Shape.AddressBytes + (Shape.DummyCycles / 8);

    /// <summary>The clocks between the opcode and the data.</summary>
    public int HeaderClocks => (8 * Shape.AddressBytes / Shape.AddressLanes) + Shape.DummyCycles;

    /// <summary>The form that a frame fits. One that fixes this very address goes before one that takes any.</summary>
    public static SpiForm? Find(SpiForm[] formsOfOpcode, in SpiOperation operation, bool writes, bool reads)
    {
        SpiForm? found = null;
        foreach (SpiForm form in formsOfOpcode)
        {
            if (!form.Fits(operation, writes, reads))
            {
                continue;
            }

            if (form.FixedAddress == operation.Address && form.Role is not (SpiRole.StartProgram or SpiRole.StartRead))
            {
                return form;
            }

            if (form.FixedAddress is null || form.Role == SpiRole.ReadId)
            {
                found ??= form;
            }
        }

        return found;
    }

    public static SpiRole RoleOf(ChipInfo info, CommandInfo command) => command.Name switch
    {
        _ when command.Name == info.Ecc.Detail?.Command || command.Name == info.Ecc.OtherDetail?.Command => SpiRole.ReadEccDetail,
        CommandNames.StartRead or CommandNames.StartOtpRead => SpiRole.StartRead,
        CommandNames.StartProgram or CommandNames.StartOtpProgram or CommandNames.StartOtpLock => SpiRole.StartProgram,
        CommandNames.StartReset => SpiRole.StartReset,
        CommandNames.ReadStatus => SpiRole.ReadStatus,
        CommandNames.ReadId => SpiRole.ReadId,
        CommandNames.GetFeature => SpiRole.GetFeature,
        CommandNames.SetFeature => SpiRole.SetFeature,
        CommandNames.WriteEnable => SpiRole.WriteEnable,
        CommandNames.WriteDisable => SpiRole.WriteDisable,
        CommandNames.ReadFromCache => SpiRole.ReadFromCache,
        CommandNames.ProgramLoad => SpiRole.ProgramLoad,
        CommandNames.ProgramLoadRandom => SpiRole.ProgramLoadRandom,
        CommandNames.StartErase => SpiRole.StartErase,
        CommandNames.ReadUniqueIdBytes => SpiRole.ReadUniqueIdBytes,
        CommandNames.StartLockBlock => SpiRole.StartLockBlock,
        CommandNames.StartUnlockBlock => SpiRole.StartUnlockBlock,
        CommandNames.ReadBlockLock => SpiRole.ReadBlockLock,
        CommandNames.StartLockAll => SpiRole.StartLockAll,
        CommandNames.StartUnlockAll => SpiRole.StartUnlockAll,
        CommandNames.SelectTarget => SpiRole.SelectTarget,
        _ => SpiRole.Vendor,
    };

    /// <summary>The forms of each of the 256 opcodes, standard ones first. A command of several frames has a form for each.</summary>
    public static SpiForm[][] TableFor(ChipInfo info)
    {
        // Where a definition gives an opcode to a command of its own, that is what the opcode means.
        uint?[] vendorOpcodes = [.. info.Commands.Where(command => RoleOf(info, command) == SpiRole.Vendor).Select(OpcodeOf)];
        IEnumerable<CommandInfo> accepted = (info.Spi?.AcceptedForms ?? [])
            .Where(form => RoleOf(info, form) == SpiRole.Vendor || !vendorOpcodes.Contains(OpcodeOf(form)));
        ILookup<byte, SpiForm> forms = (
            from command in info.Commands.Concat(accepted)
            from start in Enumerable.Range(0, command.Phases.Count)
            where command.Phases[start].Kind == PhaseKind.Opcode
            let rest = command.Phases.Skip(start + 1).TakeWhile(phase => phase.Kind != PhaseKind.Opcode)
            let form = new SpiForm(info, command, [command.Phases[start], .. rest])
            orderby form.Role == SpiRole.Vendor, form.FixedAddress is not null
            select form).ToLookup(form => form.Shape.Opcode);
        return [.. Enumerable.Range(0, 256).Select(opcode => forms[(byte)opcode].ToArray())];

        static uint? OpcodeOf(CommandInfo command) => command.Phases.FindPhase(PhaseKind.Opcode)?.Value;
    }

    public bool Fits(in SpiOperation operation, bool writes, bool reads) =>
        operation.AddressBytes == Shape.AddressBytes
        && (operation.AddressBytes == 0 || operation.AddressLanes == Shape.AddressLanes)
        && operation.DummyCycles == Shape.DummyCycles
        && (!(writes || reads) || (operation.DataLanes == Shape.DataLanes && Data == (reads ? PhaseKind.Read : PhaseKind.Write)));

    public override string ToString() =>
        $"{Shape.AddressBytes} address bytes on {Shape.AddressLanes} lanes, {Shape.DummyCycles} dummy clocks and "
        + (Data is null ? "no data" : $"data {(Data == PhaseKind.Read ? "out" : "in")} on {Shape.DataLanes} lanes");
}
