namespace NandGen.Definitions.Model;

/// <summary>One command of the datasheet, which becomes one step of the driver.</summary>
/// <param name="Name">The step's name, in PascalCase.</param>
/// <param name="Summary">What it does, or empty.</param>
/// <param name="Source">Its place in the datasheet, or empty.</param>
/// <param name="Forms">The ways to send it; the first is its <c>cycles</c>, named <c>Plain</c>. None if it only writes a register.</param>
/// <param name="Writes">The register value that it consists of.</param>
/// <param name="Arguments">Its own arguments, in the order declared.</param>
/// <param name="IsPrivate">Whether only the driver's operations may use it.</param>
/// <param name="Resets">Whether it is a reset, which the guard always accepts.</param>
/// <param name="NextPage">Whether it moves the chip on to the page after the previous one.</param>
/// <param name="Contract">What it may follow and what it leads to.</param>
public sealed record Command(
    string Name,
    string Summary,
    string Source,
    EquatableArray<Form> Forms,
    Setting? Writes,
    EquatableArray<Argument> Arguments,
    bool IsPrivate,
    bool Resets,
    bool NextPage,
    Contract Contract)
{
    /// <summary>Further forms that the chip takes, and that the driver never sends.</summary>
    public EquatableArray<Form> Accepts { get; init; } = [];
}

/// <summary>One way to send a command. The forms of a command differ only in opcode, literals, dummy clocks and lanes.</summary>
public sealed record Form(string Name, EquatableArray<Phase> Phases);

/// <summary>A command's own argument, in camelCase (it may be a C# keyword): a flag, or a number within a range.</summary>
public sealed record Argument(string Name, string Summary, bool IsFlag, int Min, int Max, int Bytes);

/// <summary>One phase of a command. An SPI command is one frame and then at most a busy, wait or delay phase.</summary>
public abstract record Phase;

/// <summary><c>C xx</c>, or the first byte of an SPI frame.</summary>
public sealed record OpcodePhase(byte Opcode) : Phase;

/// <summary><c>A …</c> or <c>a:…</c>. On SPI the operands are joined, the first highest, into at most four bytes.</summary>
public sealed record AddressPhase(EquatableArray<Operand> Operands, int Lanes) : Phase;

/// <summary><c>d:n</c>.</summary>
public sealed record DummyPhase(int Clocks) : Phase;

/// <summary><c>W …</c> or <c>w:…</c> with literals and arguments, or with none for <c>data</c>, the caller's span.</summary>
public sealed record WritePhase(EquatableArray<Operand> Operands, int Lanes) : Phase;

/// <summary><c>R …</c> or <c>r:…</c>. A command has at most one, and only a delay may follow it.</summary>
/// <param name="Kind">What is read.</param>
/// <param name="Bytes">How many bytes; 0 for <see cref="ReadKind.Data"/>.</param>
/// <param name="Reply">The reply's name, for <see cref="ReadKind.Reply"/>.</param>
/// <param name="Lanes">The SPI lanes.</param>
public sealed record ReadPhase(ReadKind Kind, int Bytes, string? Reply, int Lanes) : Phase;

/// <summary>
/// <c>busy tX</c>, which comes last and leaves the chip busy; or <c>wait tX</c>, where the step itself waits. tX has a max.
/// </summary>
public sealed record BusyPhase(string Timing, bool Waits) : Phase;

/// <summary><c>delay tX tY</c>: the longest of these times, each taken at its min, or else its max.</summary>
public sealed record DelayPhase(EquatableArray<string> Timings) : Phase;

/// <summary>What a read phase returns.</summary>
public enum ReadKind
{
    /// <summary><c>data</c>: the caller's span of any length.</summary>
    Data,

    /// <summary>A number of bytes.</summary>
    Bytes,

    /// <summary><c>id</c>: as many bytes as the longest ID or the last ID field needs.</summary>
    Id,

    /// <summary>One byte, decoded as a reply.</summary>
    Reply,
}

/// <summary>What fills some address or data bytes.</summary>
public enum OperandKind
{
    /// <summary>A hex byte; or <c>noColumn</c> or <c>noRow</c>, which are zero over a column's or row's bytes.</summary>
    Literal,

    /// <summary><c>column</c>.</summary>
    Column,

    /// <summary><c>page</c>: a page's row.</summary>
    Page,

    /// <summary><c>block</c>: the row of a block's first page.</summary>
    Block,

    /// <summary><c>block&lt;&lt;n</c>: a block's number, shifted, over a row's bytes.</summary>
    BlockNumber,

    /// <summary><c>otpPage</c>: the number of an OTP page, as a row.</summary>
    OtpPage,

    /// <summary>One of the command's own arguments.</summary>
    Argument,
}

/// <summary>Some address or data bytes. A command has at most one page, block or OTP page, and one column.</summary>
/// <param name="Kind">What fills them.</param>
/// <param name="Bytes">How many they are.</param>
/// <param name="Value">A literal's value, or a block number's shift.</param>
/// <param name="Argument">The argument that fills them; or, in <c>block+name</c>, the one that is added in the row's low bits.</param>
public sealed record Operand(OperandKind Kind, int Bytes, int Value, string? Argument);
