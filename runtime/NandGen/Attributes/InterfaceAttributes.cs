namespace NandGen;

/// <summary>One row of the timing tables.</summary>
/// <param name="name">The time's name, such as <c>tPROG</c>.</param>
/// <param name="value">The figures, such as <c>25us</c> or <c>typ 300us max 700us</c>.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class NandTimingAttribute(string name, string value) : Attribute
{
    /// <summary>The time's name, such as <c>tPROG</c>.</summary>
    public string Name { get; } = name;

    /// <summary>The figures, such as <c>25us</c> or <c>typ 300us max 700us</c>.</summary>
    public string Value { get; } = value;
}

/// <summary>What only SPI parts have.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class NandSpiAttribute : Attribute
{
    /// <summary>The fastest clock, such as <c>104MHz</c>.</summary>
    public string? MaxClock { get; set; }

    /// <summary>When the driver sends write enable: <c>before-load</c> or <c>after-load</c>.</summary>
    public string? WriteEnable { get; set; }

    /// <summary>The setting that four-lane commands need, such as <c>QuadEnable: 1</c>.</summary>
    public string? QuadEnable { get; set; }

    /// <summary>The lowest column bit that carries the plane, such as <c>12</c>; or <c>none</c>.</summary>
    public string? PlaneBit { get; set; }

    /// <summary>The register field that chooses the target.</summary>
    public string? TargetSelect { get; set; }

    /// <summary>Whether a fresh load sets the rest of the cache to FFh.</summary>
    public bool LoadClearsCache { get; set; }
}

/// <summary>A bit of the status byte, which becomes a property of the decoder.</summary>
/// <param name="name">The property's name.</param>
/// <param name="bit">The bit, from 0 to 7.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class NandStatusBitAttribute(string name, int bit) : Attribute
{
    /// <summary>The property's name.</summary>
    public string Name { get; } = name;

    /// <summary>The bit, from 0 to 7.</summary>
    public int Bit { get; } = bit;

    /// <summary>Whether it holds when the bit is zero.</summary>
    public bool ActiveLow { get; set; }

    /// <summary>What it is, for the generated documentation.</summary>
    public string? Summary { get; set; }
}

/// <summary>A feature register.</summary>
/// <param name="name">The register's name.</param>
/// <param name="address">Its feature address.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class NandRegisterAttribute(string name, int address) : Attribute
{
    /// <summary>The register's name.</summary>
    public string Name { get; } = name;

    /// <summary>Its feature address.</summary>
    public int Address { get; } = address;

    /// <summary>The value after power-up.</summary>
    public int PowerUp { get; set; }

    /// <summary>Whether the bits outside the fields have meanings too, so that the driver keeps them.</summary>
    public bool Open { get; set; }

    /// <summary>Whether it cannot be written.</summary>
    public bool ReadOnly { get; set; }

    /// <summary>What it is, for the generated documentation.</summary>
    public string? Summary { get; set; }
}

/// <summary>Named bits of a feature register, be it new or inherited.</summary>
/// <param name="register">The register's name.</param>
/// <param name="name">The field's name.</param>
/// <param name="bits">A bit, or a range such as <c>5-3</c>.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class NandRegisterFieldAttribute(string register, string name, string bits) : Attribute
{
    /// <summary>The register's name.</summary>
    public string Register { get; } = register;

    /// <summary>The field's name.</summary>
    public string Name { get; } = name;

    /// <summary>A bit, or a range such as <c>5-3</c>.</summary>
    public string Bits { get; } = bits;

    /// <summary>A name for each value, such as <c>00: Full, 01: Half</c>.</summary>
    public string? Values { get; set; }

    /// <summary>What it is, for the generated documentation.</summary>
    public string? Summary { get; set; }
}
