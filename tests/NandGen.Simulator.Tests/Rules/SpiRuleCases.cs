using static NandGen.Simulator.Tests.Cycles;

namespace NandGen.Simulator.Tests;

internal static class SpiRuleCases
{
    private const string Program = $"{Load} | {Execute}";
    private const string StartUp = "1F a:D0 w:1=08";
    private const string SecondStep = "02 a:0200 w:512";

    public static RuleCase[] All { get; } =
    [
        new("undefined-command", Spi, "<31 / 06>"),
        new("write-enable-missing", Spi, $"{Unlock} | {Load} | < / 06> | 10 a:000140"),
        new("write-enable-missing", Spi, $"{Unlock} | 06 | FF | poll | {Load} | < / 06> | 10 a:000140"),
        new("write-enable-consumed", Spi, $"{Unlock} | {Program} | {Load} | < / 06> | 10 a:000141"),
        new("write-enable-consumed", Spi, $"{Unlock} | {Load} | 06 | <04 / > | 10 a:000140"),
        new("write-enable-before-load", TwoPlaneSpi, "< / 06> | 84 a:0000 w:4") { Ignores = "random-load-outside-move" },
        new("spi-command-while-busy", Spi, "13 a:000140 | <03 a:0000 d:8 r:4 / 0F a:A0 r:1>"),
        new("spi-command-while-busy", Spi, "13 a:000140 | delay <449000 / 450000> | 06"),
        new("cache-read-needs-page-read", Spi, $"{Unlock} | {Program} | < / {Fetch}> | 03 a:0000 d:8 r:4"),
        new("cache-read-needs-page-read", Spi, "<FF | poll / > | 03 a:0000 d:8 r:4"),
        new("execute-without-load", Spi, $"{Unlock} | < / {Fetch}> | {Execute}"),
        new("random-load-outside-move", Spi, $"< / {Load}> | 84 a:0000 w:4", Warns: true),
        new("load-discards-cache", Spi, $"{Load} | <02 / 84> a:0000 w:4", Warns: true),
        new("load-discards-cache", Spi, $"{Unlock} | {Program} | 02 a:0000 w:<4 / 2048> | 06 | 10 a:000141", Warns: true),
        new("load-before-write-enable", Spi, $"<06 / > | {Load}", Warns: true),
        new("ecc-status-not-checked", Spi, $"13 a:000140 | <delay 450000 / poll> | {Fetch}", Warns: true),
        new("status-not-checked", Spi, $"{Unlock} | {Load} | 06 | 10 a:000140 | <delay 800000 / poll> | {Fetch}", Warns: true),
        new("otp-mode-not-left", Spi, $"{SpiOtp} | <FF | poll / 1F a:B0 w:1=00> | {Fetch}"),
        new("otp-no-erase", Spi, $"{Unlock} | <{SpiOtp} / > | 06 | D8 a:000000") { Ignores = "scan-before-erase" },
        new("otp-lock-sequence", Spi, $"< / {Load}> | 1F a:B0 w:1=C0 | <{Load} / > | 06 | 10 a:000000"),

        new("block-range", Spi, "13 a:<020000 / 01FFFF>"),
        new("column-range", Spi, "03 a:<0880 / 087F> d:8 r:1"),
        new("transfer-past-page-end", Spi, "02 a:0000 w:<2177 / 2176>", Warns: true),
        new("transfer-past-page-end", TwoPlaneSpi, "03 a:0001 d:8 r:<2176 / 2175>"),
        new("erase-page-bits", Spi, $"{Unlock} | 06 | D8 a:<000141 / 000140>", Warns: true) { Ignores = "scan-before-erase" },
        new("otp-page-range", Spi, $"{SpiOtp} | 13 a:<000008 / 000007>"),
        new("feature-address", Spi, "0F a:<D0 / 90> r:1"),
        new("feature-length", Spi, "1F a:A0 <w:2=0000 / w:1=00>"),
        new("feature-reserved-bits", Spi, "1F a:B0 w:1=<10 / 21>"),
        new("status-read-only", Spi, "1F a:<C0 / A0> w:1=02"),
        new("lock-address-format", Spi, "1F a:B0 w:1=20 | 39 a:<000140 / 005000>"),
        new("lock-address-format", Spi, "3D a:<805000 / 7FF000> r:1"),
        new("spi-frame-shape", Spi, $"{Quad} | EB a:0000/4 d:<4 / 2> r:4/4"),
        new("spi-frame-shape", Spi, "3B a:0000 d:8 <r:4 / r:4/2>"),
        new("spi-frame-shape", Spi, "13 a:<0140 / 000140>"),
        new("spi-frame-shape", Spi, "03 <a:0000 / a:000000> r:4"),
        new("spi-clock", Spi, "06") { Options = new() { ClockHertz = 108_000_001 }, LegalOptions = new() { ClockHertz = 108_000_000 } },
        new("plane-mismatch", TwoPlaneSpi, $"{StartUp} | {Fetch} | 03 a:<0000 / 1000> d:8 r:4"),
        new("plane-mismatch", TwoPlaneSpi, $"{StartUp} | {Unlock} | 06 | 02 a:<0000 / 1000> w:2048 | 10 a:000140")
        {
            Ignores = "load-before-write-enable",
        },
        new("data-move-parity", ParitySpi, $"{Unlock} | {Fetch} | 06 | 10 a:<000180 / 0001C0>"),

        new("partial-program-count", Spi, $"{Unlock} | {EccOff} | {Times(4, Program)} | <{Program} / >"),
        new("otp-partial-program-count", Spi, $"{SpiOtp} | {EccOff} | {Times(4, OtpProgram(0))} | <{OtpProgram(0)} / >", Warns: true),
        new("page-order", Spi, $"{Unlock} | {Load} | 06 | 10 a:000141 | poll | {Load} | 06 | 10 a:<000140 / 000142>"),
        new("otp-page-order", Spi, $"{SpiOtp} | {OtpProgram(3)} | <{OtpProgram(2)} / {OtpProgram(5)}>"),
        new("failed-block-reuse", Spi, $"{Unlock} | <fail-program / > | {Program} | {Load} | 06 | 10 a:000141", Warns: true),
        new("marker-read-ecc-off", Spi, $"< / {EccOff}> | {Fetch} | 03 a:0800 d:8 r:1"),
        new("ecc-segment-whole", Spi, $"{Unlock} | {SecondStep} | {Execute} | 02 a:<0810 / 0820> w:16 | {Execute}")
        {
            Ignores = "load-discards-cache",
        },
        new("quad-needs-qe", Spi, $"< / {Quad}> | 6B a:0000 d:8 r:4/4"),
        new("quad-takes-pins", Spi, $"<{Quad} / > | wp low", Warns: true),
        new("start-up-skipped", TwoPlaneSpi, $"< / {StartUp}> | {Fetch}"),
        new("block-locked", Spi, $"< / {Unlock}> | {Program}", Warns: true),
        new("lock-scheme-select", Spi, "< / 1F a:B0 w:1=20> | 98", Warns: true),
        new("lock-register-frozen", Spi, $"1F a:A0 w:1=B8 | <wp low / > | {Unlock}", Warns: true),
        new("otp-locked", Spi, $"1F a:B0 w:1=C0 | <06 | 10 a:000000 | poll / > | {SpiOtp} | {OtpProgram(0)}", Warns: true),
        new("power-up-delay", Spi, "power-cycle | delay <999000 / 1000000> | FF"),
        new("power-up-delay", Spi, $"power-cycle | delay <11000000 / 12000000> | {Unlock} | {Program}"),
        new("bus-delays", Spi, "06 | delay <19 / 20> | !04"),
    ];

    private static string OtpProgram(int page) => $"{Load} | 06 | 10 a:00000{page} | poll";
}
