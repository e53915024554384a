using NandGen.Ecc;

namespace NandGen.Tool.Dumps;

/// <summary>The few facts of a part that a dump depends on. The marker's offset counts from the start of the spare.</summary>
internal sealed record DumpPart(string Name, Geometry Sizes, int NeededStrength, Model.Marker Marker, HostEcc? Ecc)
{
    public static DumpPart Of(Chip chip) =>
        new(chip.Name, chip.Geometry, chip.Ecc.Strength, chip.Marker, chip.HostEcc is { } code ? Layouts.ToRuntime(code) : null);

    /// <summary>A built-in part, from the cache if it is there: resolving one takes as long as decoding a gigabyte.</summary>
    public static DumpPart OfBuiltIn(string name, string? cacheFolder)
    {
        string build = $"{typeof(DumpPart).Module.ModuleVersionId:N}{typeof(Chip).Module.ModuleVersionId:N}";
        string file = $"{build}-{Uri.EscapeDataString(name.ToUpperInvariant())}.part";
        return FromBytes(CacheFolder.GetOrAdd(cacheFolder, file, () => Of(new PartLibrary().Find(name).Chip).ToBytes()));
    }

    public static DumpPart FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        string name = reader.ReadString();
        var sizes = new Geometry(Next(), Next(), Next(), Next(), Next(), Next(), Next(), Next());
        int neededStrength = Next();
        int[] markerPages = new int[Next()];
        for (int index = 0; index < markerPages.Length; index++)
        {
            markerPages[index] = Next();
        }

        var marker = new Model.Marker(Model.EquatableArray.Create<int>(markerPages), Next(), Next());
        return new DumpPart(name, sizes, neededStrength, marker, reader.BaseStream.Position == bytes.Length ? null : new HostEcc
        {
            Algorithm = (EccAlgorithm)Next(),
            Strength = Next(),
            StepBytes = Next(),
            Polynomial = Next(),
            Placement = (ParityPlacement)Next(),
            ParityOffset = Next() is >= 0 and int offset ? offset : null,
            ProtectedSpareBytes = Next(),
            MarkerOffset = Next(),
            MarkerBytes = Next(),
            SwapBits = Next() != 0,
            SmartMediaOrder = Next() != 0,
            IsMasked = Next() != 0,
        });

        int Next() => reader.ReadInt32();
    }

    public byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Name);
        Write(Sizes.PageBytes, Sizes.SpareBytes, Sizes.PagesPerBlock, Sizes.Blocks);
        Write(Sizes.Planes, Sizes.Dies, Sizes.Targets, Sizes.BusWidth);
        Write([NeededStrength, Marker.Pages.Count, .. Marker.Pages, Marker.Offset, Marker.Bytes]);
        if (Ecc is not null)
        {
            Write((int)Ecc.Algorithm, Ecc.Strength, Ecc.StepBytes, Ecc.Polynomial, (int)Ecc.Placement, Ecc.ParityOffset ?? -1);
            Write(Ecc.ProtectedSpareBytes, Ecc.MarkerOffset, Ecc.MarkerBytes);
            Write(Ecc.SwapBits ? 1 : 0, Ecc.SmartMediaOrder ? 1 : 0, Ecc.IsMasked ? 1 : 0);
        }

        return stream.ToArray();

        void Write(params int[] numbers) => Array.ForEach(numbers, writer.Write);
    }
}
