using System.Globalization;
using System.Reflection;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using static NandGen.Generator.Tests.Reading.Inputs;
using TextFile = NandGen.Generator.Tests.GeneratorRun.TextFile;

namespace NandGen.Generator.Tests.Reading;

/// <summary>What becomes of a project's definition files, sound or not.</summary>
public class DefinitionFileTests
{
    [Fact]
    public void ADuplicatePart_IsReported_AndOtherPartsSurvive()
    {
        GeneratorRun run = GeneratorRun.Of(
            GeneratorRun.ClassFor("ACME") + "[NandChip(\"OTHER\")] partial class Other;",
            ("a/chip.nand.yaml", Acme),
            ("b/chip.nand.yaml", Acme),
            ("c/chip.NAND.YML", Acme.Replace("ACME", "OTHER")),
            ("d/chip.yaml", "not: [ours"));
        Diagnostic error = Assert.Single(run.Diagnostics);
        Assert.Equal(("NAND0006", "b/chip.nand.yaml"), (error.Id, error.Location.GetLineSpan().Path));
        Assert.Contains("partial class Other", run.Source);
    }

    [Fact]
    public void AFamilysFault_IsReportedOnce_OnItsValue_HoweverManyClassesUseIt()
    {
        GeneratorRun run = Generate(
            Acme + "capacity: 32MiB\nvariants: [{ name: A }, { name: B }]",
            "using NandGen;\n[NandChip(\"B\")] partial class B;\n[NandChip(\"A\")] partial class A;");
        Diagnostic error = Assert.Single(run.Diagnostics);
        Assert.Equal("NAND0007", error.Id);
        Assert.Equal(
            new FileLinePositionSpan("acme.nand.yaml", new LinePosition(5, 10), new LinePosition(5, 15)), error.Location.GetLineSpan());
    }

    [Fact]
    public void KeywordsAndOddText_StayNamesAndText() => Assert.Equal("A<c>&\"me\\\n\u2028*/ {0}", Generate(
        Acme + """
            vendor: &odd "A<c>&\"me\\\n\L*/ {0}"
            source: *odd
            sources: { geometry commands rules: *odd }
            supports: [features]
            states: { default: [event, lock] }
            replies: { CE#: { summary: *odd, fields: { 4bit: { bits: 1-0, summary: *odd, values: { 00: default, 01: 2x } } } } }
            registers: { lock: { address: 80, summary: *odd, fields: { event: { bits: 0, summary: *odd } } } }
            commands:
              lock:
                summary: *odd
                cycles: C B6 | A event default | R CE#
                arguments: { event: { summary: *odd }, default: { flag: true } }
                leadsTo: { default: lock }
            rules: { odd: { fault: *odd, remedy: *odd, forbids: { lock: { default: lock } } } }
            """,
        GeneratorRun.ClassFor("ACME") + """
            public static class Program
            {
                public static string Run() => Flash.Info.Vendor;

                public static object Call(Flash flash) => flash.Lock(@event: 1, @default: true)._4bit;
            }
            """).RunProgram());

    [Theory]
    [InlineData("commands: { read-it: { cycles: C B0 }, \"read it\": { cycles: C B1 } }")]
    [InlineData("commands: { Initialize: { cycles: C B0 } }")]
    [InlineData("replies: { Status: { fields: { Raw: { bits: 2 } } } }")]
    public void NamesThatWouldCollide_AreOneError(string keys) => Assert.Equal(["NAND0006"], Generate(Acme + keys).Ids());

    [Theory]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    public void TheOutput_IsTheSame_InAnyCultureFileOrderAndLineEnding(string name)
    {
        (string, string)[] files =
        [
            (
                "a.nand.yaml",
                Acme + "supply: 2.7V-3.3V\ntimings: { tR: MIN 1.5us MAX 22.5us }\ncommands: { id-info: { cycles: C B0 | R id } }"),
            ("b.nand.yaml", "format: 1\nname: iii\nextends: acme\nbadBlockMarker: { pages: [FIRST] }"),
            ("c.nand.yaml", "format: 1\nname: cold\nextends: acme\nendurance: -40"),
        ];
        string source = GeneratorRun.ClassFor("III");
        GeneratorRun expected = In(CultureInfo.InvariantCulture, files);
        var culture = new CultureInfo(name);
        Assert.Equal("3,3", 3.3.ToString(culture));
        GeneratorRun actual =
            In(culture, [.. Enumerable.Reverse(files).Select(file => (file.Item1, file.Item2.ReplaceLineEndings("\r\n")))]);
        Assert.Equal(expected.Source, actual.Source);
        Assert.DoesNotContain('\r', actual.Source);
        Assert.Equal(Assert.Single(expected.Diagnostics).Text(), Assert.Single(actual.Diagnostics).Text());

        GeneratorRun In(CultureInfo chosen, (string, string)[] inputs)
        {
            CultureInfo before = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = chosen;
            try
            {
                return GeneratorRun.Of(source, inputs);
            }
            finally
            {
                CultureInfo.CurrentCulture = before;
            }
        }
    }

    [Fact]
    public void EveryPrefixOfAFile_GivesADriverOrAnError()
    {
        const string Text = Acme + "ecc: &need\n  strength: 4\ncommands: { \"Trim\": { cycles: C B6, groups: [starts] } }\n";
        GeneratorRun run = GeneratorRun.Of(GeneratorRun.ClassFor("ACME"));
        for (int length = 0; length <= Text.Length; length++)
        {
            run = GeneratorRun.Run(run.Driver.ReplaceAdditionalTexts([new TextFile("acme.nand.yaml", Text[..length])]), run.Input);
            Assert.True(run.Result.GeneratedSources.IsEmpty != run.Diagnostics.IsEmpty, Text[..length]);
        }

        Assert.Contains("void Trim()", run.Source);
    }

    [Fact]
    public void AnUnreadableFile_IsAnError()
    {
        GeneratorRun run = GeneratorRun.Of("");
        run = GeneratorRun.Run(run.Driver.AddAdditionalTexts([new TextFile("acme.nand.yaml", null)]), run.Input);
        Assert.Contains("cannot be read", Assert.Single(run.Diagnostics).Text());
    }

    [Fact]
    public void Utf16_AsTheCompilerDecodesIt_ReadsLikeUtf8()
    {
        using var file = new MemoryStream([.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(Acme)]);
        Assert.Equal(Generate(Acme).Source, Generate(SourceText.From(file).ToString()).Source);
    }

    [Fact]
    public void TheOutput_FollowsItsFile_AsItIsAddedEditedRenamedAndRemoved()
    {
        GeneratorRun run = GeneratorRun.Of(GeneratorRun.ClassFor("ACME"));
        Assert.Equal(["NAND0001"], run.Ids());
        Assert.Contains("Blocks = 1024;", With(new TextFile("a.nand.yaml", Acme)).Source);
        Assert.Contains("Blocks = 512;", With(new TextFile("a.nand.yaml", Acme.Replace("1024", "512"))).Source);
        Assert.Contains("Blocks = 512;", With(new TextFile("b.nand.yml", Acme.Replace("1024", "512"))).Source);
        Assert.Equal(IncrementalStepRunReason.Cached, run.Result.TrackedSteps["Sources"].Single().Outputs.Single().Reason);
        Assert.Empty(With().Result.GeneratedSources);
        Assert.Equal(["NAND0001"], run.Ids());

        GeneratorRun With(params AdditionalText[] files) => run =
            GeneratorRun.Run(run.Driver.ReplaceAdditionalTexts([.. files]), run.Input);
    }

    [Fact]
    public void NoCachedValue_HoldsOnToTheCompiler()
    {
        GeneratorRun run = Generate(Acme, "[NandGen.NandChip(\"ACME\"), NandGen.NandHostEcc(Strength = 8)] partial class Flash;");
        string[] stages = ["Catalogue", "Requests", "Models", "Sources"];
        HashSet<object> seen = new(ReferenceEqualityComparer.Instance);
        Stack<object?> pending = new(stages.Select(stage => run.Result.TrackedSteps[stage].Single().Outputs.Single().Value));
        while (pending.TryPop(out object? value))
        {
            if (value is not (null or string or Delegate) && !value.GetType().IsPrimitive && seen.Add(value))
            {
                Assert.DoesNotContain("Microsoft.CodeAnalysis", value.GetType().Namespace ?? "");
                FieldInfo[] fields = value.GetType().GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic);
                List<object?> inner = [.. (value as Array)?.Cast<object?>() ?? fields.Select(field => field.GetValue(value))];
                inner.ForEach(pending.Push);
            }
        }

        Assert.Contains(seen, value => value is Definitions.Model.HostCode { Strength: 8 });
    }

    [Fact]
    public void EditingOneClassesAttributes_RegeneratesOnlyThatClass()
    {
        static string Source(int strength, string above = "") => $$"""
            using NandGen;{{above}}
            [NandChip("FSNS8A001G"), NandHostEcc(Strength = {{strength}})] partial class A;
            [NandChip("FSNS8A001G"), NandTiming("tR", "30us")] partial class B;
            """;
        GeneratorRun run = GeneratorRun.Of(Source(4));
        Assert.Equal([IncrementalStepRunReason.Cached, IncrementalStepRunReason.Cached], After(Source(4, "\n\n// moved down")));
        Assert.Equal([IncrementalStepRunReason.Modified, IncrementalStepRunReason.Cached], After(Source(8)));

        IEnumerable<IncrementalStepRunReason> After(string source)
        {
            SyntaxTree edited = CSharpSyntaxTree.ParseText(source, GeneratorRun.ParseOptions, "User.cs");
            run = GeneratorRun.Run(run.Driver, run.Input.ReplaceSyntaxTree(run.Input.SyntaxTrees.Single(), edited));
            return run.Result.TrackedSteps["Sources"].SelectMany(step => step.Outputs).Select(output => output.Reason);
        }
    }
}
