namespace NandGen.Simulator.Tests;

/// <summary>Sequences that many tests need. Those for parallel parts have five address cycles unless they are named for FORESEE.</summary>
internal static class Cycles
{
    // Block 5 is row 000140h, and block 4 row 000100h.
    public const string B5P0 = "A 00 00 40 01 00";
    public const string B5P1 = "A 00 00 41 01 00";
    public const string B5P2 = "A 00 00 42 01 00";
    public const string B4P0 = "A 00 00 00 01 00";
    public const string Block5 = "A 40 01 00";
    public const string Block4 = "A 00 01 00";

    public const string Status = "C 70 | R 1";
    public const string Read = $"C 00 | {B5P0} | C 30 | wait";
    public const string CopyRead = $"C 00 | {B5P0} | C 35 | wait | R 16";
    public const string Finish = $"C 10 | wait | {Status}";
    public const string Program = $"C 80 | {B5P0} | W 4 | {Finish}";
    public const string Scan = "C 00 | A 00 08 40 01 00 | C 30 | wait | R 1";
    public const string Erase = $"C 60 | {Block5} | C D0 | wait | {Status}";
    public const string Otp = "C EF | A 90 | W 4 = 01 00 00 00 | wait";
    public const string OtpLock = "C EF | A 90 | W 4 = 03 00 00 00 | wait";
    public const string NoOtp = "C EF | A 90 | W 4 = 00 00 00 00 | wait";
    public const string FsnCopyRead = "C 00 | A 00 00 40 01 | C 35 | wait | R 16";
    public const string FsnProgram = $"C 80 | A 00 00 40 01 | W 4 | {Finish}";

    public const string Unlock = "1F a:A0 w:1=00";
    public const string EccOff = "1F a:90 w:1=00";
    public const string Quad = "1F a:B0 w:1=01";
    public const string SpiOtp = "1F a:B0 w:1=40";
    public const string Fetch = "13 a:000140 | poll";
    public const string Load = "02 a:0000 w:2048";
    public const string Execute = "06 | 10 a:000140 | poll";

    public static string Times(int count, string script) => string.Join(" | ", Enumerable.Repeat(script, count));
}
