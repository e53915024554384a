using static NandGen.Generator.Tests.Reading.Inputs;

namespace NandGen.Generator.Tests.Reading;

/// <summary>Faults that other drivers have had: address cycles that were hard-coded, or sent where only one belongs.</summary>
public class AddressCycleTests
{
    private const string Program = """
        public class Recorder : IParallelNandBus
        {
            public string Cycles = "";
            public bool HasReadyPin => true;
            public void Command(byte opcode) => Cycles += $" {opcode:X2}";
            public void Address(System.ReadOnlySpan<byte> cycles) => Cycles += " " + new string('a', cycles.Length);
            public void Write(System.ReadOnlySpan<byte> data, DataWidth width) { }
            public void Read(System.Span<byte> data, DataWidth width) => data.Fill(0xE0);
            public bool WaitReady(System.TimeSpan timeout) => true;
            public void Delay(int nanoseconds) { }
        }

        public static class Program
        {
            public static string Run()
            {
                var bus = new Recorder();
                var flash = new Flash(bus);
                flash.ReadId();
                flash.StartReadParameterPage();
                flash.WaitReady();
                flash.StartRead(new Flash.PageAddress(1, 2));
                flash.WaitReady();
                flash.BeginErase(new Flash.BlockAddress(1));
                return bus.Cycles.Trim();
            }
        }
        """;

    [Theory]
    [InlineData("parameterPage: { bytes: { 101: 22 } }", "90 a EC a 00 aaaa 30 60 aa")]
    [InlineData("parameterPage: { bytes: { 101: 23 } }\naddress: { rowCycles: 3 }", "90 a EC a 00 aaaaa 30 60 aaa")]
    public void TheCycles_FollowTheDefinition_ButTheIdAndParameterPageTakeOne(string keys, string cycles) =>
        Assert.Equal(cycles, Generate(Acme + keys, GeneratorRun.ClassFor("ACME") + Program).RunProgram());

    [Theory]
    [InlineData("commands: { ReadId: { cycles: C 90 | A noColumn | R id } }")]
    [InlineData("commands: { StartReadParameterPage: { cycles: C EC | A 00 00 | busy tR } }")]
    [InlineData("parameterPage: { bytes: { 101: 23 } }")]
    [InlineData("parameterPage: { bytes: { 96: 00 10 00 00 } }")]
    [InlineData("capacity: 32MiB")]
    public void ADefinitionThatDisagreesWithItself_DoesNotBuild(string line)
    {
        GeneratorRun run = Generate(Acme + line);
        Assert.Equal([("NAND0007", 5)], run.Diagnostics.Select(error => (error.Id, error.Location.GetLineSpan().StartLinePosition.Line)));
        Assert.Empty(run.Result.GeneratedSources);
    }
}
