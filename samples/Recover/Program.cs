// Gets the data out of one or more raw reads of a chip, with no word on the board that wrote it.
// Usage: dotnet run --project samples/Recover DATA READ...

using NandGen.Dumps;

try
{
    using RawDump dump = RawDump.Open(args[1..]);
    using FileStream output = new(args[0], FileMode.CreateNew);
    DecodeReport report = dump.Decode(output);

    Console.WriteLine($"{dump.Format.Layout.Name}: {report.CorrectedPages} pages corrected, {report.UncorrectablePages} lost.");
    Console.Error.WriteLine(string.Join('\n', report.Warnings));
    return report.IsTrusted ? 0 : 1;
}
catch (Exception failure) when (failure is IOException or InvalidDataException or ArgumentException)
{
    Console.Error.WriteLine(args.Length < 2 ? "Name the file to write, and then each read of the chip." : failure.Message);
    return 2;
}
