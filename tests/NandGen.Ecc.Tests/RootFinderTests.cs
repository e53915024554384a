namespace NandGen.Ecc.Tests;

/// <summary>The rare cases of the solvers, such as double roots and missing terms, are common in a small field.</summary>
public unsafe class RootFinderTests
{
    [Theory]
    [InlineData(0x25)]
    [InlineData(0x43)]
    public void ASolver_SucceedsExactlyWhenThereAreAsManyDistinctRootsAsTheDegree(int polynomial)
    {
        var field = new GaloisField(BchParameters.Create(1, 1, polynomial, swapBits: false));
        var closedForms = new ClosedForms(field);
        var factoring = new TraceFactoring(field, closedForms);
        var random = new Random(polynomial);
        for (int round = 0; round < 16000; round++)
        {
            // Half are products of linear factors, which may repeat. The others have random coefficients, many of them zero.
            int degree = 1 + (round / 2 % 8);
            int[] coefficients = [1, .. new int[degree]];
            for (int i = 1; i <= degree; i++)
            {
                int value = random.Next(field.Order + 1);
                coefficients[i] = round % 2 == 0 || random.Next(3) == 0 ? 0 : value;
                for (int k = i; k > 0 && round % 2 == 0; k--)
                {
                    coefficients[k] ^= field.Multiply(coefficients[k - 1], value);
                }
            }

            int[] expected = [.. Enumerable.Range(0, field.Order + 1).Where(x => Evaluate(field, coefficients, x) == 0)];
            int[]? found = Solve(degree <= ClosedForms.MaxDegree ? closedForms : factoring, coefficients);
            Assert.Equal(expected.Length == degree ? expected : null, found);
        }
    }

    private static int Evaluate(GaloisField field, int[] coefficients, int x) =>
        coefficients.Aggregate((sum, next) => field.Multiply(sum, x) ^ next);

    private static int[]? Solve(IRootFinder finder, int[] coefficients)
    {
        int[] roots = new int[coefficients.Length - 1];
        fixed (int* polynomial = coefficients, destination = roots)
        {
            return finder.FindRoots(polynomial, roots.Length, destination) ? [.. roots.Order()] : null;
        }
    }
}
