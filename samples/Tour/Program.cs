// Stores a file on each of twelve simulated parts, flips bits in it, and reads it back.
// Usage: dotnet run --project samples/Tour [FILE]

using NandGen;
using NandGen.Simulation;
using Tour;

const int LargestFile = 64 << 20;

// By default the file is the NandGen library itself.
string path = args.Length > 0 ? args[0] : typeof(INandChip).Assembly.Location;
byte[] file;
try
{
    file = new FileInfo(path).Length <= LargestFile
        ? File.ReadAllBytes(path)
        : throw new IOException($"The tour stores at most {LargestFile >> 20} MiB.");
}
catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
{
    Console.Error.WriteLine($"{path}: {failure.Message}");
    return 2;
}

Console.WriteLine($"Storing {Path.GetFileName(path)}, {file.Length:N0} bytes.");
NandPart<IParallelNandBus>[] parallelParts =
[
    FMND4G08S3F.Part, FMND4G08L3F.Part, FMND4G08U3F.Part, FMND4G16S3F.Part, FMND4G16L3F.Part, FMND4G16U3F.Part,
    FSNS8A001G.Part, FM29F08I3.Part, FM29LF08I3.Part, MX30UF2G18AB.Part, MX30UF2G16AB.Part,
];

int recovered = 0;
foreach (NandPart<IParallelNandBus> part in parallelParts)
{
    var chip = new ParallelNandSimulator(part.Info);
    recovered += Visit.Run(chip, part.CreateDriver(chip), file) ? 1 : 0;
}

var spiChip = new SpiNandSimulator(FM25G02BI3.Info);
recovered += Visit.Run(spiChip, new FM25G02BI3(spiChip), file) ? 1 : 0;

int parts = parallelParts.Length + 1;
Console.WriteLine($"\nThe file came back whole from {recovered} of {parts} parts.");
return recovered == parts ? 0 : 1;
