// Counts what the volume and the store ask of a simulated chip. Times are those of the simulator's clock.
// Usage: [wear] [levelling] [pause] [wake] [records] [memory] [SIZE...]
// With no name it prints everything. A size is that of a chip in the wear table, in units of 1,024 blocks.

using System.Globalization;
using NandGen.Benchmarks.Volume;

string[] known = ["wear", "levelling", "pause", "wake", "records", "memory"];
int[] scales = [.. args.Where(IsNumber).Select(size => int.Parse(size, CultureInfo.InvariantCulture))];
string[] named = [.. args.Where(argument => !IsNumber(argument))];
if (named.Except(known).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"'{unknown}' is neither a size nor one of {string.Join(", ", known)}.");
    return 2;
}

if (IsWanted("wear"))
{
    WearTable.Print(scales.Length == 0 ? [1, 10] : scales);
}

if (IsWanted("levelling"))
{
    WearTable.PrintLevelling();
}

if (IsWanted("pause") || IsWanted("wake") || IsWanted("records") || IsWanted("memory"))
{
    ServiceTable.PrintHead();
}

if (IsWanted("pause"))
{
    ServiceTable.PrintLongestWrite();
}

if (IsWanted("wake"))
{
    ServiceTable.PrintWake();
}

if (IsWanted("records"))
{
    ServiceTable.PrintRecords();
    ServiceTable.PrintStoreWake();
}

if (IsWanted("memory"))
{
    ServiceTable.PrintStoreMemory();
}

return 0;

bool IsWanted(string name) => named.Length == 0 || named.Contains(name);

static bool IsNumber(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out _);
