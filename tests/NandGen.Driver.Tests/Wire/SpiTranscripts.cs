using static NandGen.TestParts.FM25G02BI3;

namespace NandGen.Driver.Tests;

/// <summary>What the SPI part's driver must put on the bus.</summary>
internal static class SpiTranscripts
{
    private static readonly SimulatorOptions Quad = new() { MaxLanes = 4 };

    public static IEnumerable<Transcript> All => [.. Basics(), .. CacheReads(), .. Writes(), .. Protection(), .. Otp()];

    private static byte[] Whole => Bench.Erased(2176);

    private static void Load(dynamic flash)
    {
        flash.StartRead((5, 0));
        flash.WaitReady();
    }

    private static Action<dynamic> AndWait(Action<dynamic> start) => flash =>
    {
        start(flash);
        flash.WaitReady();
    };

    private static Transcript[] Basics() =>
    [
        new("FF | poll", AndWait(flash => flash.StartReset())),
        new("9F d:8 r:2=A1D2", flash => flash.ReadId()),
        new("4B d:32 r:8", flash => flash.ReadUniqueId()),
        new("0F a:C0 r:1", flash => flash.ReadStatus()),
        new("06", flash => flash.WriteEnable()),
        new("04", flash => flash.WriteDisable()),
        new("1F a:90 w:1=00", flash => flash.SetEccConfiguration(new EccConfigurationRegister { EccEnable = false })),
        new("1F a:90 w:1=10", flash => flash.SetEccConfiguration(new EccConfigurationRegister { EccEnable = true })),
        new("0F a:B0 r:1 | 1F a:B0 w:1=01", flash => flash.SetConfiguration(new ConfigurationRegister { QuadEnable = true })),
        new("13 a:000140 | poll | 03 a:0000 d:8 r:2176", flash => flash.ReadPage((5, 0), new byte[2048])),
        new("1F a:90 w:1=00 | 13 a:000140 | poll | 03 a:0800 d:8 r:1 | 1F a:90 w:1=10", flash => flash.IsBadBlock(5)),
    ];

    private static IEnumerable<Transcript> CacheReads() => new Transcript[]
    {
        new("03 a:0000 d:8 r:2176", flash => flash.ReadFromCache(0, Whole, ReadFromCacheForm.Plain)),
        new("0B a:0000 d:8 r:2176", flash => flash.ReadFromCache(0, Whole, ReadFromCacheForm.Fast)),
        new("3B a:0000 d:8 r:2176/2", flash => flash.ReadFromCache(0, Whole, ReadFromCacheForm.X2)),
        new("BB a:0000/2 d:4 r:2176/2", flash => flash.ReadFromCache(0, Whole, ReadFromCacheForm.DualIO)),
        new("6B a:0000 d:8 r:2176/4", flash => flash.ReadFromCache(0, Whole, ReadFromCacheForm.X4)),
        new("EB a:0000/4 d:2 r:2176/4", flash => flash.ReadFromCache(0, Whole)),
        new("03 a:0800 d:8 r:128", flash => flash.ReadFromCache(2048, new byte[128], ReadFromCacheForm.Plain)),
        new("03 a:4000 d:8 r:2048", flash => flash.ReadFromCache(0, new byte[2048], ReadFromCacheForm.Plain, CacheWrap.At2048)),
        new("03 a:8000 d:8 r:64", flash => flash.ReadFromCache(0, new byte[64], ReadFromCacheForm.Plain, CacheWrap.At64)),
        new("03 a:C000 d:8 r:16", flash => flash.ReadFromCache(0, new byte[16], ReadFromCacheForm.Plain, CacheWrap.At16)),
        new("C4 a:0802 w:8/4", flash => flash.ProgramLoadRandom(2050, new byte[8], ProgramLoadRandomForm.X4Alternate)),
        new("34 a:0802 w:8/4", flash => flash.ProgramLoadRandom(2050, new byte[8], ProgramLoadRandomForm.X4)),
        new("72 a:0802/4 w:8/4", flash => flash.ProgramLoadRandom(2050, new byte[8], ProgramLoadRandomForm.QuadIO)),
    }.Select(transcript => transcript with { Arrange = Load, Options = Quad });

    private static Transcript[] Writes() =>
    [
        new("02 a:0000 w:2176 | 06 | 10 a:000140 | poll", flash => flash.ProgramPage((5, 0), new byte[2048])),
        new("32 a:0000 w:2176/4 | 06 | 10 a:000140 | poll", flash => flash.ProgramPage((5, 0), new byte[2048])) { Options = Quad },
        new("1F a:90 w:1=00 | 02 a:0000 w:2176 | 06 | 10 a:000140 | poll | 1F a:90 w:1=10", flash =>
            flash.ProgramPageRaw((5, 0), new byte[3], 100)),
        new("13 a:000140 | poll | 06 | 10 a:000242 | poll", flash => flash.CopyPage((5, 0), (9, 2))),
        new("13 a:000140 | poll | 84 a:0802 w:8 | 06 | 10 a:000242 | poll", AndWait(flash =>
        {
            Load(flash);
            flash.ProgramLoadRandom(2050, new byte[8]);
            flash.WriteEnable();
            flash.StartProgram((9, 2));
        })),
        new("06 | D8 a:000140 | poll", flash => flash.EraseBlock(5, true)),
    ];

    private static Transcript[] Protection() =>
    [
        new("1F a:A0 w:1=00", flash => flash.UnlockAll()) { AllowsChecks = true },
        new("1F a:A0 w:1=38", flash => flash.LockAll()) { AllowsChecks = true },
        new("1F a:A0 w:1=08", flash => flash.LockBlocks(2016, 2047)) { AllowsChecks = true },
        new("1F a:A0 w:1=0C", flash => flash.LockBlocks(0, 31)) { AllowsChecks = true },
        new("1F a:A0 w:1=32", flash => flash.LockBlocks(0, 0)) { AllowsChecks = true },
        new("1F a:A0 w:1=B8", flash => flash.SetBlockLock(LockBitsFor(new(0), new(2047)) with { FreezeWithPin = true })),
        new("1F a:B0 w:1=20", UsePerBlockLocks) { AllowsChecks = true },
        new("36 a:005000 | poll", flash => flash.LockBlock(5)) { Arrange = UsePerBlockLocks, AllowsChecks = true },
        new("39 a:005000 | poll", flash => flash.UnlockBlock(5)) { Arrange = UsePerBlockLocks, AllowsChecks = true },
        new("3D a:005000 r:1", flash => flash.ReadBlockLock(5)) { Arrange = UsePerBlockLocks },
        new("7E | poll", flash => flash.LockAll()) { Arrange = UsePerBlockLocks, AllowsChecks = true },
        new("98 | poll", flash => flash.UnlockAll()) { Arrange = UsePerBlockLocks, AllowsChecks = true },
    ];

    private static void UsePerBlockLocks(dynamic flash) => flash.SetConfiguration(new ConfigurationRegister { PerBlockLocks = true });

    private static IEnumerable<Transcript> Otp() => new Transcript[]
    {
        new("1F a:B0 w:1=40 | 13 a:000000 | poll | 03 a:0000 d:8 r:2176 | 1F a:B0 w:1=00", flash => flash.ReadOtpPage(0, new byte[2048])),
        new("1F a:B0 w:1=40 | 02 a:0000 w:2176 | 06 | 10 a:000000 | poll | 1F a:B0 w:1=00", flash =>
            flash.ProgramOtpPage(0, new byte[2048])),
        new("1F a:B0 w:1=C0 | 06 | 10 a:000000 | poll | 1F a:B0 w:1=00", flash => flash.LockOtp(OtpLockConsent.LockPermanently)),
    }.Select(transcript => transcript with { AllowsChecks = true });
}
