using System.Runtime.CompilerServices;

namespace NandGen.Ecc;

/// <summary>Solves equations up to the fourth degree, by substitutions that lead to one of two tables.</summary>
internal sealed unsafe class ClosedForms
{
    public const int MaxDegree = 4;

    private readonly GaloisField _field;

    // For each c, a nonzero root of y^2 + y = c and of y^3 + y = c, or 0 if there is none.
    private readonly ushort[] _quadraticRoots;
    private readonly ushort[] _cubicRoots;

    public ClosedForms(GaloisField field)
    {
        _field = field;
        _quadraticRoots = new ushort[field.Order + 1];
        _cubicRoots = new ushort[field.Order + 1];
        for (int y = 1; y <= field.Order; y++)
        {
            int square = field.Multiply(y, y);
            _quadraticRoots[square ^ y] = (ushort)y;
            _cubicRoots[field.Multiply(square, y) ^ y] = (ushort)y;
        }
    }

    /// <summary>Finds the roots, if there are as many distinct ones as the degree. The coefficients start with the highest, 1.</summary>
    public bool FindRoots(int* polynomial, int degree, int* roots)
    {
        roots[0] = polynomial[1];
        return degree switch
        {
            1 => true,
            2 => SolveQuadratic(polynomial[1], polynomial[2], roots),
            3 => SolveCubic(polynomial[1], polynomial[2], polynomial[3], roots),
            _ => SolveQuartic(polynomial[1], polynomial[2], polynomial[3], polynomial[4], roots),
        };
    }

    /// <summary>x^2 + ax + b, by x = ay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool SolveQuadratic(int a, int b, int* roots)
    {
        if (a == 0)
        {
            return false;
        }

        int log = _field.Logs[a];
        int y = _quadraticRoots[_field.Powers[_field.Logs[b] + _field.Order - _field.Reduce(2 * log)]];
        roots[0] = _field.Powers[log + _field.Logs[y]];
        roots[1] = roots[0] ^ a;
        return y != 0;
    }

    /// <summary>x^3 + ax^2 + bx + c: x = y + a gives one root, and the other two have the sum and product that are left.</summary>
    private bool SolveCubic(int a, int b, int c, int* roots)
    {
        int y = FindCubicRoot(_field.Multiply(a, a) ^ b, _field.Multiply(a, b) ^ c);
        roots[2] = y ^ a;
        return y != 0 && SolveQuadratic(y, b ^ _field.Multiply(y, y ^ a), roots);
    }

    /// <summary>x^4 + ax^3 + bx^2 + cx + d: x = e + 1/y, where ae^2 = c, leaves no cubic term.</summary>
    private bool SolveQuartic(int a, int b, int c, int d, int* roots)
    {
        if (a == 0)
        {
            return SolveAffine(b, c, d, roots);
        }

        int square = _field.Divide(c, a);
        int e = _field.SquareRoot(square);
        int valueAtE = _field.Multiply(square, square ^ b) ^ d;
        if (valueAtE == 0
            || !SolveAffine(
                _field.Divide(_field.Multiply(a, e) ^ b, valueAtE), _field.Divide(a, valueAtE), _field.Divide(1, valueAtE), roots))
        {
            return false;
        }

        for (int i = 0; i < 4; i++)
        {
            roots[i] = e ^ _field.Divide(1, roots[i]);
        }

        return true;
    }

    /// <summary>y^4 + by^2 + cy + d, which is u^2 + (c/r)u + d for u = y^2 + ry, where r^3 + br + c = 0.</summary>
    private bool SolveAffine(int b, int c, int d, int* roots)
    {
        int r = FindCubicRoot(b, c);
        return r != 0
            && SolveQuadratic(_field.Divide(c, r), d, roots)
            && SolveQuadratic(r, roots[1], roots + 2)
            && SolveQuadratic(r, roots[0], roots);
    }

    /// <summary>A root of y^3 + py + q if it has three distinct ones. Otherwise it may be 0.</summary>
    private int FindCubicRoot(int p, int q)
    {
        if (q == 0)
        {
            return 0;
        }

        if (p == 0)
        {
            return _field.Logs[q] % 3 == 0 ? _field.Powers[_field.Logs[q] / 3] : 0;
        }

        int scale = _field.SquareRoot(p);
        return _field.Multiply(scale, _cubicRoots[_field.Divide(q, _field.Multiply(p, scale))]);
    }
}
