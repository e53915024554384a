namespace NandGen.Analyzers.Protocol;

/// <summary>
/// Lays a driver's state variables out in 64 bits, one bit for each value. A state has the bits of the values that are possible,
/// so a variable with all of its bits set is unknown. Variables that do not fit are always unknown.
/// </summary>
internal sealed class StateSpace
{
    private const int Capacity = 64;

    private readonly Dictionary<string, (int Variable, int FirstBit, string[] Values)> _byName = [];
    private readonly List<ulong> _masks = [];
    private int _usedBits;

    /// <summary>The state of which nothing is known.</summary>
    public ulong Unknown { get; private set; }

    /// <summary>The state of a new driver.</summary>
    public ulong Initial { get; private set; }

    /// <summary>The bits of each variable.</summary>
    public List<ulong> Masks => _masks;

    public void Declare(string name, string[] values)
    {
        if (_usedBits + values.Length > Capacity || _byName.ContainsKey(name))
        {
            return;
        }

        ulong mask = ulong.MaxValue >> (Capacity - values.Length) << _usedBits;
        _byName[name] = (_masks.Count, _usedBits, values);
        _masks.Add(mask);
        Unknown |= mask;
        Initial |= 1UL << _usedBits;
        _usedBits += values.Length;
    }

    /// <summary>Reads a condition or a change, such as <c>chip=busy|resetting mode=otp</c>.</summary>
    public StatePattern Parse(string? text)
    {
        var terms = new List<(int, ulong)>();
        ulong values = 0;
        bool isComplete = true;
        foreach (string term in (text ?? "").Split([' '], StringSplitOptions.RemoveEmptyEntries))
        {
            string[] sides = term.Split('=');
            if (sides.Length != 2 || !_byName.TryGetValue(sides[0], out (int Variable, int FirstBit, string[] Values) found))
            {
                isComplete = false;
                continue;
            }

            terms.Add((found.Variable, _masks[found.Variable]));
            foreach (string value in sides[1].Split('|'))
            {
                int index = Array.IndexOf(found.Values, value);
                values |= index < 0 ? _masks[found.Variable] : 1UL << (found.FirstBit + index);
                isComplete &= index >= 0;
            }
        }

        return new StatePattern([.. terms], values, isComplete);
    }
}
