namespace NandGen;

/// <summary>A command, which becomes a step of the driver that the analyzers check.</summary>
/// <param name="name">The step's name.</param>
/// <param name="cycles">Its bus cycles, such as <c>C B6 | A level | busy tR</c> or <c>7C d:8 r:1</c>.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class NandCommandAttribute(string name, string cycles) : Attribute
{
    /// <summary>The step's name.</summary>
    public string Name { get; } = name;

    /// <summary>Its bus cycles, such as <c>C B6 | A level | busy tR</c> or <c>7C d:8 r:1</c>.</summary>
    public string Cycles { get; } = cycles;

    /// <summary>What it is, for the generated documentation.</summary>
    public string? Summary { get; set; }

    /// <summary>The groups whose rules and effects apply. The default is <c>starts, standalone</c>.</summary>
    public string? Groups { get; set; }

    /// <summary>The states in which it may be sent, such as <c>key: sent</c> or <c>chip: [ready, busy]</c>.</summary>
    public string? Follows { get; set; }

    /// <summary>The states' new values, such as <c>key: none</c>.</summary>
    public string? LeadsTo { get; set; }

    /// <summary>Other ways to send an SPI command, such as <c>X4: 6B a:column d:8 r:data/4</c>.</summary>
    public string? Forms { get; set; }
}

/// <summary>An argument that a command's cycles name.</summary>
/// <param name="command">The command's name.</param>
/// <param name="name">The argument's name.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class NandArgumentAttribute(string command, string name) : Attribute
{
    /// <summary>The command's name.</summary>
    public string Command { get; } = command;

    /// <summary>The argument's name.</summary>
    public string Name { get; } = name;

    /// <summary>Its values, such as <c>0-3</c>.</summary>
    public string? Range { get; set; }

    /// <summary>The bytes that it takes on the bus.</summary>
    public int Bytes { get; set; } = 1;

    /// <summary>Whether it is true or false.</summary>
    public bool Flag { get; set; }

    /// <summary>What it is, for the generated documentation.</summary>
    public string? Summary { get; set; }
}

/// <summary>A variable of the protocol state, for commands that must come in an order.</summary>
/// <param name="name">The variable's name.</param>
/// <param name="values">Its values, such as <c>none, sent</c>. It starts at the first.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class NandStateAttribute(string name, string values) : Attribute
{
    /// <summary>The variable's name.</summary>
    public string Name { get; } = name;

    /// <summary>Its values, such as <c>none, sent</c>. It starts at the first.</summary>
    public string Values { get; } = values;

    /// <summary>Whether a reset leaves it alone.</summary>
    public bool SurvivesReset { get; set; }
}
