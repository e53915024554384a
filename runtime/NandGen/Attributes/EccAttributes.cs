using System.ComponentModel;
using NandGen.Ecc;

namespace NandGen;

/// <summary>The correction that the chip needs, and its own ECC if it has one.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class NandEccAttribute : Attribute
{
    /// <summary>The flips that must be correctable in a step.</summary>
    public int Strength { get; set; }

    /// <summary>The bytes that the strength is stated for, such as 512 or 528.</summary>
    public int Step { get; set; } = 512;

    /// <summary>Whether the chip corrects its own pages.</summary>
    public bool OnDie { get; set; }

    /// <summary>The register bit that switches on-die ECC on, such as <c>EccEnable: 1</c>. Set it to null if ECC is always on.</summary>
    public string? Switch { get; set; }

    /// <summary>The spare bytes at the end of the page that on-die ECC hides.</summary>
    public int HiddenSpare { get; set; }

    /// <summary>The status bits that report on on-die ECC, such as <c>5-4</c>.</summary>
    public string? StatusBits { get; set; }

    /// <summary>What each value of those bits means, such as <c>00: clean, 01: 1-4, otherwise: failed</c>.</summary>
    public string? StatusValues { get; set; }
}

/// <summary>The spare's layout under on-die ECC, in offsets such as <c>2-63</c> or <c>4-7 every 16</c>, with commas between them.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class NandSpareAttribute : Attribute
{
    /// <summary>The bytes that on-die ECC covers.</summary>
    public string? Protected { get; set; }

    /// <summary>The bytes that hold its parity.</summary>
    public string? Parity { get; set; }

    /// <summary>The bytes that are the user's.</summary>
    public string? Free { get; set; }
}

/// <summary>The code that the board uses, in place of the default or of on-die ECC.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class NandHostEccAttribute : Attribute
{
    /// <summary>BCH or Hamming.</summary>
    public EccAlgorithm Algorithm { get; set; }

    /// <summary>The flips corrected in a step.</summary>
    public int Strength { get; set; }

    /// <summary>The data bytes in a step.</summary>
    public int Step { get; set; }

    /// <summary>BCH's primitive polynomial with its top bit, such as <c>0x201B</c>.</summary>
    public int Polynomial { get; set; }

    /// <summary>Whether BCH takes each byte lowest bit first.</summary>
    public bool SwapBits { get; set; }

    /// <summary>Whether Hamming's parity bytes are in SmartMedia's order.</summary>
    public bool SmartMediaOrder { get; set; }

    /// <summary>Where the parity goes.</summary>
    public ParityPlacement Layout { get; set; }

    /// <summary>
    /// A controller's layout in place of <see cref="Layout"/>: its name, and any parameters as in <c>name:strength=8</c>.
    /// </summary>
    public string? Controller { get; set; }

    /// <summary>Whether the parameters that <see cref="Controller"/> leaves out take the values that its driver would choose.</summary>
    public bool Preferred { get; set; }

    /// <summary>The first parity byte's offset in the spare.</summary>
    public int ParityOffset { get; set; }

    /// <summary>The free bytes that each step's parity covers too.</summary>
    public int ProtectedSpare { get; set; }

    /// <summary>Whether BCH parity is masked so that an erased step is a codeword.</summary>
    public bool Masked { get; set; } = true;

    /// <summary>Another name for <see cref="Masked"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool Mask { get => Masked; set => Masked = value; }
}
