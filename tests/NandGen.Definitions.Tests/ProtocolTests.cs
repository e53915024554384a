namespace NandGen.Definitions.Tests;

public class ProtocolTests
{
    [Fact]
    public void WhatNoCommandReaches_IsPruned_WithTheRulesAboutIt()
    {
        Protocol protocol = ChipWith("parallel", "lacks: [parameter-page]").Protocol;
        Assert.Equal(
            "chip=ready|busy|writing|resetting sequence=none|program|programLoaded|erase "
            + "output=none|page selected=data|status source=none|page result=checked|pending",
            protocol.States.Select(state => new Term(state.Name, state.Values)).Show());
        string[] some =
            ["data-while-busy", "otp-no-erase", "x16-alignment", "one-die-at-a-time", "program-without-data", "host-ecc-required"];
        Assert.Equal(["data-while-busy", "host-ecc-required"], some.Intersect(protocol.Rules.Select(rule => rule.Name)));
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("geometry: { planes: 2 }", "samePlane")]
    [InlineData("geometry: { planes: 2, dies: 2 }", "sameDie samePlane")]
    public void ARelationThatAlwaysHolds_IsDropped(string geometry, string relations) => Assert.Equal(
        relations,
        string.Join(
            " ",
            ChipWith("parallel", $"supports: [copy-back]\n{geometry}").CommandOf("BeginCopyBackProgram")
                .Contract.Relations.Select(r => r.Name)));

    [Fact]
    public void Follows_AddsAnOrderRule_AndLiftsTheGroupsRulesOnItsVariables()
    {
        Chip chip = ChipWith("parallel", """
            states: { key: [none, sent] }
            commands:
              send-key: { cycles: C 5C, leadsTo: { key: sent } }
              Suspend: { cycles: C B0, follows: { key: sent, chip: writing } }
            """);
        Assert.Equal(
            [
                "setup-not-confirmed sequence=program|programLoaded|erase", "status-not-checked result=pending",
                "suspend-order key=none", "suspend-order chip=ready|busy|loadingParameters|resetting",
            ],
            chip.CommandOf("Suspend").Contract.Forbids.Select(rule => $"{rule.Rule} {rule.When.Show()}"));
        Rule order = chip.Protocol.Rules[^1];
        Assert.Equal(("suspend-order", "order", Basis.Implied), (order.Name, order.Kind, order.Basis));
    }

    [Fact]
    public void Follows_AddsNoRule_WhereOneAlreadyNamesTheCommand()
    {
        Contract contract = BuiltIn("MX30UF2G18AB").CommandOf("UnlockUpper").Contract;
        Prohibition rule = Assert.Single(contract.Forbids, rule => rule.When.Any(term => term.Variable == "bounds"));
        Assert.Equal(("unprotect-pair", "bounds=none"), (rule.Rule, rule.When.Show()));
    }

    [Fact]
    public void AReset_SparesSurvivingVariables_ButInitializeDoesNot()
    {
        Chip chip = BuiltIn("FM25G02BI3");
        Assert.Equal("cache=empty chip=busy ecc=checked latch=clear result=checked", Outcome(chip.CommandOf("StartReset").Contract));
        Assert.Equal("cache=empty chip=ready ecc=checked latch=clear mode=array result=checked", Outcome(chip.Protocol.Initialize));
    }

    [Fact]
    public void ACommandsOwnChange_OverridesBusy_AndItsGroups() => Assert.Equal(
        "chip=loadingParameters output=parameters result=checked selected=data source=none",
        Outcome(ChipWith("parallel", "").CommandOf("StartReadParameterPage").Contract));

    [Fact]
    public void Cycles_BecomePhases_AndNamesIdentifiers()
    {
        Command command = ChipWith("parallel", """
            commands:
              4bit-trim#:
                cycles: C B6h | A 01 block+fine-step | W lock | wait tR | R 3 | delay tRHW tWHR
                arguments: { fine-step: { range: 0-63 }, lock: { range: 1-300 } }
            """).CommandOf("_4bitTrim");
        Assert.Equal([new("fineStep", "", false, 0, 63, 1), new Argument("lock", "", false, 1, 300, 2)], command.Arguments.ToArray());
        Assert.Equal(
            new Phase[]
            {
                new OpcodePhase(0xB6),
                new AddressPhase([new(OperandKind.Literal, 1, 1, null), new(OperandKind.Block, 2, 0, "fineStep")], 1),
                new WritePhase([new(OperandKind.Argument, 2, 0, "lock")], 1),
                new BusyPhase("tR", Waits: true),
                new ReadPhase(ReadKind.Bytes, 3, null, 1),
                new DelayPhase(["tRHW", "tWHR"]),
            },
            command.Forms.Single().Phases.ToArray());
    }

    private static string Outcome(Contract contract) => string.Join(" ", contract.LeadsTo.SelectMany(change => change.Then)
        .GroupBy(change => change.Variable).Select(changes => $"{changes.Key}={changes.Last().Value}").Order(StringComparer.Ordinal));
}
