using System.Text.Json;
using NandGen.Simulation;

namespace NandGen.Tool.Programmers;

/// <summary>The programmer <c>sim:FILE</c>: a simulator whose array is a raw image.</summary>
/// <remarks>An image holds no ID, so one that is made here gets <c>FILE.chip</c>, which says what part it is. It then answers a probe, and
/// refuses another part's driver, as a chip would.</remarks>
internal static partial class SimulatedChip
{
    private const int LabelVersion = 1;
    private const int WouldBlockOnLinux = 11;
    private const int WouldBlockOnMac = 35;
    private const int SharingViolation = unchecked((int)0x80070020);

    public static NandSimulator Open(Call call, ProgrammerSpec spec, Part? named, Func<string, FileAccess, NandImageFile> openImage)
    {
        spec.Expect("sim:FILE", hasTarget: true, "bad", "fail", "flips", "seed", "slip", "dropout", "level");
        string path = spec.Target;
        string labelPath = path + ".chip";
        Array.ForEach([path, labelPath, path + ".ecc"], file => call.Files.Claim(file, writes: true));
        bool isNew = !File.Exists(path);

        // A file that is no label is never overwritten, so it is read even beside a new image.
        Label? label = File.Exists(labelPath) ? ReadLabel(labelPath) : null;
        Part part = (isNew || label is null ? named : PartOf(label))
            ?? throw new UsageException(
                $"{path} {(isNew ? "does not exist" : "does not say what part it is")}. Name the part with --chip.");
        ChipInfo info = part.Info;
        int[] bad = spec.List("bad", info.Blocks);
        int[] failing = spec.List("fail", info.Blocks);
        int flips = spec.Count("flips") ?? 0;
        var options = new SimulatorOptions { Seed = spec.Count("seed") ?? 0 };
        if (bad.Length > 0 && !isNew)
        {
            throw new UsageException(
                $"bad= gives a new image its factory marks, but {path} exists. Leave it out: the marks are in the image.");
        }

        NandImageFile image = Lock(path, isNew || call.ChangesChip ? FileAccess.ReadWrite : FileAccess.Read, openImage);
        NandSimulator chip = isNew
            ? Create(path, labelPath, part, options with { Image = image })
            : NandSimulator.Create(info, options with { Image = image });
        if (isNew)
        {
            call.Terminal.Note($"{path} is a new, erased {part.Name}.");
        }

        if (spec.Count("slip") is int cycles)
        {
            byte level = spec.Count("level") is null or 0 ? byte.MinValue : byte.MaxValue;
            chip.Faults.LoseContact(new ContactLoss(level) { AfterCycles = cycles, Cycles = spec.Count("dropout") });
        }

        Array.ForEach(bad, chip.MarkFactoryBad);
        Array.ForEach(failing, block => chip.Faults.FailBlock(block));
        chip.Faults.MaxFlipsPerRead = flips;
        chip.Faults.BitFlipRate = Math.Min(0.5, flips / (8.0 * info.RawPageBytes));
        return chip;
    }

    private static NandImageFile Lock(string path, FileAccess access, Func<string, FileAccess, NandImageFile> openImage)
    {
        try
        {
            return openImage(path, access);
        }
        catch (IOException failure) when (failure.HResult is WouldBlockOnLinux or WouldBlockOnMac or SharingViolation)
        {
            throw new UsageException($"{path} is in use by another program. Wait until that has finished.");
        }
    }

    // What a full disk leaves half made would block the next try.
    private static NandSimulator Create(string path, string labelPath, Part part, SimulatorOptions options)
    {
        try
        {
            var chip = NandSimulator.Create(part.Info, options);
            LabelFile[] files = [.. part.Catalogue.Texts.Select(text => new LabelFile(text.FileName, text.Yaml))];
            File.WriteAllText(labelPath, JsonSerializer.Serialize(new Label(LabelVersion, part.Name, files), LabelJson.Default.Label));
            return chip;
        }
        catch (IOException)
        {
            options.Image!.Dispose();
            Array.ForEach([path, labelPath, path + ".ecc"], File.Delete);
            throw;
        }
    }

    private static Label ReadLabel(string path)
    {
        Label? label = null;
        try
        {
            using FileStream file = File.OpenRead(path);
            label = JsonSerializer.Deserialize(file, LabelJson.Default.Label);
        }
        catch (JsonException)
        {
            // It is refused below.
        }

        return label is { FormatVersion: LabelVersion, Part: not null, Definitions: not null }
            && label.Definitions.All(file => file is { Path: not null, Text: not null })
            ? label
            : throw new UsageException(
                $"{path} is not version {LabelVersion} of a simulated chip's label. Move it away, and name the part with --chip.");
    }

    private static Part PartOf(Label label) =>
        NandCatalogue.Of(label.Definitions.Select(file => new DefinitionText(file.Path, file.Text))).FindPart(label.Part);

    private sealed record Label(int FormatVersion, string Part, LabelFile[] Definitions);

    private sealed record LabelFile(string Path, string Text);

    [JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
    [JsonSerializable(typeof(Label))]
    private sealed partial class LabelJson : JsonSerializerContext;
}
