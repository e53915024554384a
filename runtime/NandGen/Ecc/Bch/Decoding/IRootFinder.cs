namespace NandGen.Ecc;

/// <summary>A way to solve an error locator.</summary>
internal unsafe interface IRootFinder
{
    /// <summary>Finds the roots, if there are as many distinct ones as the degree. It may give up on roots outside the step.</summary>
    /// <param name="polynomial">The coefficients from the highest, which is 1. They may be overwritten.</param>
    /// <param name="degree">The degree.</param>
    /// <param name="roots">Receives the roots.</param>
    bool FindRoots(int* polynomial, int degree, int* roots);
}
