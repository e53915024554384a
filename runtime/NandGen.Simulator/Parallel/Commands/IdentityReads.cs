namespace NandGen.Simulation;

/// <summary>The reads that tell which chip this is: its ID, ONFI signature, parameter page and unique ID.</summary>
internal sealed class IdentityReads(Chip chip, TargetState state)
{
    private const byte SignatureAddress = 0x20;
    private const byte JedecSignatureAddress = 0x40;

    public void SelectId(byte address)
    {
        bool hasSignature = chip.Info.FindCommand(CommandNames.ReadOnfiSignature) is not null;
        if (address == JedecSignatureAddress || (address == SignatureAddress && !hasSignature))
        {
            // Asking is the only way for a probe to learn which standard a part follows.
            chip.Rules.Warn(Rule.IdAddress, $"The part has no signature at ID address {address:X2}h.");
        }
        else if (address is not (0 or SignatureAddress))
        {
            chip.Rules.Breach(Rule.IdAddress, $"The ID command has no address {address:X2}h.");
        }

        state.Output.Select(OutputKind.Id, address == SignatureAddress && hasSignature ? "ONFI"u8.ToArray() : IdBytes());
    }

    public void LoadParameterPage() => Load(chip.Factory.ParameterPages, Activity.ParameterRead, CommandNames.StartReadParameterPage);

    public void LoadUniqueId() => Load(chip.Factory.UniqueIdCopies, Activity.Read, CommandNames.StartReadUniqueId);

    // A definition's ID may stop short of the byte that shows on-die ECC, but the chip has that byte.
    private byte[] IdBytes()
    {
        byte[] id = new byte[Math.Max(chip.Info.Id.Length, chip.Info.EccOnId?.Bytes.Length ?? 0)];
        chip.Info.Id.CopyTo(id);
        return id;
    }

    private void Load(byte[] copies, Activity activity, string command)
    {
        if (state.Address is { FirstCycle: not 0 } address)
        {
            chip.Rules.Breach(Rule.InfoAddressZero, $"Command {address.SetupOpcode:X2}h takes address 00h, not {address.FirstCycle:X2}h.");
        }

        state.Output.Select(OutputKind.FactoryData, copies);
        state.GoBusy(activity, chip.Times.After(command));
    }
}
