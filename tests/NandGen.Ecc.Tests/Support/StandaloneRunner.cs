using System.Reflection;

namespace NandGen.Ecc.Tests;

/// <summary>Runs these tests without a test host, so that they can run under an emulator.</summary>
internal static class StandaloneRunner
{
    private static int Main()
    {
        (int passed, int failed) = (0, 0);
        IEnumerable<MethodInfo> methods = typeof(StandaloneRunner).Assembly.GetExportedTypes().SelectMany(type => type.GetMethods());
        foreach (MethodInfo test in methods.Where(method => method.IsDefined(typeof(FactAttribute))))
        {
            IEnumerable<object[]> cases = test.IsDefined(typeof(TheoryAttribute))
                ? test.GetCustomAttributes<Xunit.Sdk.DataAttribute>().SelectMany(data => data.GetData(test))
                : [[]];
            foreach (object[] arguments in cases)
            {
                try
                {
                    test.Invoke(Activator.CreateInstance(test.DeclaringType!), arguments);
                    passed++;
                }
                catch (TargetInvocationException exception)
                {
                    bool isSkipped = exception.InnerException is SkipException;
                    failed += isSkipped ? 0 : 1;
                    string detail = isSkipped ? $"skipped: {exception.InnerException!.Message}" : $"failed: {exception.InnerException}";
                    Console.Error.WriteLine($"{test.DeclaringType!.Name}.{test.Name}({string.Join(", ", arguments)}) {detail}");
                }
            }
        }

        Console.WriteLine($"{passed} passed, {failed} failed");
        return passed > 0 && failed == 0 ? 0 : 1;
    }
}
