namespace NandGen.Analyzers.Tests.Rules;

/// <summary>Rules that none of the twelve parts has, and changes of state that depend on the state before.</summary>
public sealed class PartSpecificRuleTests
{
    [Fact]
    public Task ATwoPlaneCacheProgram_MayGoBackToTheFirstPlanesBlock_ButAPlainOneMayNot() => Verify.Body("""
        flash.Initialize();
        flash.BeginProgram(new(4, 0)); flash.WriteData(buffer); flash.ConfirmPlaneProgram(); flash.WaitReady();
        flash.BeginProgram(new(5, 0)); flash.WriteData(buffer); flash.ConfirmCacheProgram(); flash.WaitReady();
        flash.BeginProgram(new(4, 1));

        flash.Initialize();
        flash.BeginProgram(new(5, 0)); flash.WriteData(buffer); flash.ConfirmCacheProgram(); flash.WaitReady();
        {|W2004:flash.BeginProgram(new(4, 1))|};
        """);

    [Fact]
    public Task DataMoveParity() => OnPart("GD5F2GM7UExxG", "", """
        flash.StartRead(new(2, 0)); _ = flash.WaitReady().Ecc; flash.WriteEnable();
        flash.StartProgram(new(4, 0));
        flash.Initialize();
        flash.StartRead(new(2, 0)); _ = flash.WaitReady().Ecc; flash.WriteEnable();
        {|E2004:flash.StartProgram(new(3, 0))|};
        """);

    [Fact]
    public Task WriteEnableBeforeLoad() => OnPart("W25N01GV", "", """
        flash.WriteEnable();
        flash.ProgramLoad(0, new byte[Flash.RawPageBytes]);
        flash.Initialize();
        {|W1006:flash.ProgramLoad(0, new byte[Flash.RawPageBytes])|};
        """);

    [Fact]
    public Task CopyBackSamePlane() => OnPart("MX30UF2G18AB", "supports: [copy-back]", """
        flash.StartCopyBackRead(new(2, 0)); flash.WaitReady(); flash.ReadData(new byte[16]);
        flash.BeginCopyBackProgram(new(4, 0));
        flash.Initialize();
        flash.StartCopyBackRead(new(2, 0)); flash.WaitReady(); flash.ReadData(new byte[16]);
        {|W2004:flash.BeginCopyBackProgram(new(3, 0))|};
        """);

    private static Task<Diagnostic[]> OnPart(string part, string yaml, string statements) => Verify.Source(
        $"var flash = new Flash(null!);\nflash.Initialize();\n{statements}\n[NandChip(\"Mine\")] sealed partial class Flash;",
        compilation => compilation.Generate($"format: 1\nname: Mine\nextends: {part}\n{yaml}\n"));
}
