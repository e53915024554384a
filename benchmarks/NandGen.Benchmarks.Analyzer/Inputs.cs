namespace NandGen.Benchmarks.Analyzer;

/// <summary>
/// Writes legal driver code with a given number of driver calls. It does little else, which is the worst case for the analyzer's share.
/// </summary>
internal static class Inputs
{
    public const string Driver = "[NandGen.NandChip(\"MX30UF2G18AB\")] sealed partial class Flash;";

    private const int CallsInAUnit = 10;

    /// <summary>Classes whose methods have ten driver calls each, in a loop, branches and a poll, and call a helper.</summary>
    public static string ManyMethods(int calls) =>
        string.Concat(Enumerable.Range(0, calls / CallsInAUnit).Chunk(10).Select((units, index) =>
        Class($"Store{index}", string.Concat(units.Select(unit => Method($"Move{unit}", Unit(unit)))))));

    /// <summary>The same code as one method, where anything worse than linear would show.</summary>
    public static string OneMethod(int calls) =>
        Class("Store", Method("Move", string.Concat(Enumerable.Range(0, calls / CallsInAUnit).Select(Unit))));

    public static string NoDriver(int methods) =>
        string.Concat(Enumerable.Range(0, methods).Select(i => $"class C{i} {{ int F(int x) => x > {i} ? F(x / 2) : x; }}\n"));

    private static string Class(string name, string methods) => $$"""
        sealed class {{name}}(Flash flash)
        {
            {{methods}}

            private void Finish()
            {
                flash.WaitReady();
                if (flash.ReadStatus().Failed) { throw new System.IO.IOException("The program failed."); }
            }
        }

        """;

    private static string Method(string name, string body) => $$"""
        public void {{name}}(byte[] buffer, int count, bool polls)
        {
            {{body}}
        }

        """;

    private static string Unit(int unit) => $$"""
        for (int i = 0; i < count; i++)
        {
            flash.StartRead(new({{unit % 2000}}, i));
            if (polls)
            {
                while (!flash.ReadStatus().IsReady) { }
                flash.ResumeRead();
            }
            else
            {
                flash.WaitReady();
            }

            flash.ReadData(buffer);
            flash.BeginProgram(new({{(unit % 2000) + 1}}, i));
            flash.WriteData(buffer);
            flash.ChangeWriteColumn(2050);
            flash.WriteData(buffer);
            flash.ConfirmProgram();
            Finish();
        }

        """;
}
