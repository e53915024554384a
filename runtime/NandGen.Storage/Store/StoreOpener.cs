using NandGen.Storage.Opening;
using static System.FormattableString;

namespace NandGen.Storage;

/// <summary>Mounts or makes the volume under a store. It writes nothing to blocks that hold anything else.</summary>
internal static class StoreOpener
{
    private const string Remedy = "Nothing was changed. NandStore.Format makes an empty store in their place.";

    public static StoreContents Open(IPageDevice device, NandStoreOptions options)
    {
        NandVolume volume;
        try
        {
            volume = NandVolume.Mount(
                device, VolumeOptions(device, options) with { CheckNote = note => RequireStore(device.Device, note) });
        }
        catch (NandVolumeNotFoundException notFound)
        {
            if (!BlankCheck.IsBlank(device))
            {
                throw Refusal(device.Device, $"the blocks are not blank, and hold no store. {Remedy}", notFound);
            }

            if (options.IsReadOnly || device.Device.IsReadOnly)
            {
                throw;
            }

            return Format(device, options);
        }

        return Load(volume, device.Device);
    }

    public static StoreContents Format(IPageDevice device, NandStoreOptions options)
    {
        if (options.SettingsBytes is <= 0 or > StoreLayout.MostSettingsBytes)
        {
            throw new ArgumentOutOfRangeException(
                nameof(options),
                Invariant($"The settings can have 1 to {StoreLayout.MostSettingsBytes} bytes, not {options.SettingsBytes}."));
        }

        NandVolumeOptions volumeOptions = VolumeOptions(device, options);
        int sectors = VolumeSurvey.Plan(device, volumeOptions, VolumeSurvey.CountBadBlocks(device, volumeOptions)).Sectors;
        var layout = StoreLayout.For(device.Device.PageBytes, sectors, options.SettingsBytes);
        if (!layout.IsPossible)
        {
            throw new ArgumentOutOfRangeException(
                nameof(options),
                Invariant($"{device.Device.Blocks} blocks of {device.Device.Name} are too few for a store ")
                + Invariant($"with {layout.SettingsBytes} bytes of settings."));
        }

        // A store whose sectors are all empty is an empty store, so this note is all that formatting has to commit.
        byte[] note = new StoreNote(layout.SettingsSectors, []).ToBytes();
        return Load(NandVolume.Format(device, volumeOptions with { FirstNote = note }), device.Device);
    }

    public static NandVolumeException Damaged(PageDeviceInfo device, InvalidDataException damage) =>
        Refusal(device, $"the store is damaged: {damage.Message}.", damage);

    private static StoreContents Load(NandVolume volume, PageDeviceInfo device)
    {
        try
        {
            return new StoreContents(volume, device);
        }
        catch (InvalidDataException damage)
        {
            volume.Dispose();
            throw Damaged(device, damage);
        }
    }

    private static NandVolumeOptions VolumeOptions(IPageDevice device, NandStoreOptions options) => new()
    {
        MaxBadBlocks = options.MaxBadBlocks,
        IsReadOnly = options.IsReadOnly || device.Device.IsReadOnly,
        TimeProvider = options.TimeProvider,
    };

    private static void RequireStore(PageDeviceInfo device, byte[] note)
    {
        int version = StoreNote.VersionOf(note) ?? throw Refusal(device, $"the blocks hold a volume of sectors, and not a store. {Remedy}");
        if (version != StoreNote.CurrentVersion)
        {
            throw Refusal(
                device,
                Invariant($"the store has format {version}, but this release reads only format {StoreNote.CurrentVersion}. ")
                + "Use a newer NandGen.");
        }
    }

    private static NandVolumeException Refusal(PageDeviceInfo device, string cause, Exception? inner = null) =>
        new(device.At($"{nameof(NandStore)}.{nameof(NandStore.Open)}"), cause, inner);
}
