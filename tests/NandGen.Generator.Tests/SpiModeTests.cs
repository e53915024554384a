namespace NandGen.Generator.Tests;

/// <summary>Modes that only some SPI parts have, and that a caller must not be able to leave behind.</summary>
public sealed class SpiModeTests
{
    [Theory]
    [InlineData("W25M02GV")]
    [InlineData("MT29F4G01ADAGD")]
    public void ATargetIsNeverLeftInOtpMode(string part) => Assert.Equal("otp-mode-not-left True", Run(part, """
        string refused = "";
        flash.EnterOtpMode();
        try { flash.SelectTarget(1); } catch (NandSequenceException refusal) { refused = refusal.Rule; }
        flash.Initialize();
        return $"{refused} {flash.ReadPage(new(0, 1), new byte[Flash.PageBytes]).IsErased}";
        """));

    [Fact]
    public void ARegisterWriteKeepsTheStartUpSettings() => Assert.Equal("18", Run("W25N01GV", """
        flash.SetConfiguration(new() { EccEnable = true });
        return $"{flash.GetConfiguration().Raw:X2}";
        """));

    [Fact]
    public void AProgramFromAnotherPlanesCacheIsRefused() => Assert.Equal("plane-mismatch", Run("MT29F2G01ABAGD", """
        flash.WriteEnable();
        flash.ProgramLoad(0, new byte[Flash.RawPageBytes], plane: 0);
        try { flash.StartProgram(new(1, 0)); return "sent"; } catch (NandSequenceException refusal) { return refusal.Rule; }
        """));

    private static object? Run(string part, string statements) => GeneratorRun.Of($$"""
        {{GeneratorRun.ClassFor(part)}}

        public static class Program
        {
            public static object Run()
            {
                var flash = new Flash(new NandGen.Simulation.SpiNandSimulator(Flash.Info));
                flash.Initialize();
                {{statements}}
            }
        }
        """).RunProgram();
}
