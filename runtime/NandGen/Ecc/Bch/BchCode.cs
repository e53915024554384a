using NandGen.CompilerServices;

namespace NandGen.Ecc;

/// <summary>A binary BCH code whose parity is that of Linux's <c>lib/bch.c</c>.</summary>
/// <remarks>
/// It is thread-safe and allocates nothing per call. Its tables are built on first use and shared by all equal codes.
/// The parity is not masked, so an erased step is no codeword: <see cref="PageCodec"/> adds MTD's mask and knows erased pages.
/// </remarks>
public sealed unsafe class BchCode : IStepCode
{
    private readonly BchParameters _parameters;
    private BchEngine? _engine;

    /// <summary>Makes the code that Linux MTD uses for a step size and strength.</summary>
    /// <param name="dataBytes">The bytes in a step.</param>
    /// <param name="strength">The most flips to correct in a step: 1 to 128.</param>
    /// <exception cref="ArgumentException">No such code exists.</exception>
    public BchCode([Usage("min=1 sets=DataBytes")] int dataBytes, [Usage("min=1 max=128")] int strength)
        : this(dataBytes, strength, polynomial: 0)
    {
    }

    /// <summary>Makes a code over any field from GF(2^5) to GF(2^15), in either bit order.</summary>
    /// <param name="dataBytes">The bytes in a step.</param>
    /// <param name="strength">The most flips to correct in a step: 1 to 128.</param>
    /// <param name="polynomial">The field's primitive polynomial with its top bit, such as 0x201B, or 0 for Linux's default.</param>
    /// <param name="swapBits">Whether each byte of data and parity is taken lowest bit first.</param>
    /// <exception cref="ArgumentException">No such code exists.</exception>
    public BchCode(
        [Usage("min=1 sets=DataBytes")] int dataBytes, [Usage("min=1 max=128")] int strength, int polynomial, bool swapBits = false)
        : this(BchParameters.Create(dataBytes, strength, polynomial, swapBits))
    {
    }

    internal BchCode(BchParameters parameters)
    {
        _parameters = parameters;
        DataBytes = parameters.DataBytes;
        ParityBytes = parameters.ParityBytes;
    }

    /// <summary>The bytes in a step.</summary>
    public int DataBytes { get; }

    /// <summary>The most flips that are corrected in a step.</summary>
    public int Strength => _parameters.Strength;

    /// <summary>The parity bytes of a step.</summary>
    public int ParityBytes { get; }

    /// <summary>The bits of the parity that are used. The rest are written as zero, and a flip there is no error.</summary>
    public int ParityBits => _parameters.ParityBits;

    /// <summary>The field's primitive polynomial, with its top bit.</summary>
    public int Polynomial => _parameters.Polynomial;

    /// <summary>Whether each byte of data and parity is taken lowest bit first.</summary>
    public bool SwapBits => _parameters.SwapBits;

    internal BchEngine Engine => _engine ??= BchEngine.For(_parameters);

    /// <summary>Computes a step's parity.</summary>
    /// <param name="data">The step.</param>
    /// <param name="parity">Receives the parity.</param>
    /// <exception cref="ArgumentException">A span has the wrong length.</exception>
    public void Encode([Usage("exactly=DataBytes")] ReadOnlySpan<byte> data, [Usage("exactly=ParityBytes")] Span<byte> parity)
    {
        Buffers.RequireLength(data, DataBytes);
        Buffers.RequireLength(parity, ParityBytes);
        fixed (byte* dataStart = data, parityStart = parity)
        {
            Engine.Encode(dataStart, parityStart);
        }

        // The engine owns the tables that it read through pointers.
        GC.KeepAlive(this);
    }

    /// <summary>Corrects a step and its parity in place. It leaves a true codeword, or else changes nothing.</summary>
    /// <param name="data">The step as read.</param>
    /// <param name="parity">Its parity as read.</param>
    /// <returns>What was found.</returns>
    /// <exception cref="ArgumentException">A span has the wrong length.</exception>
    [Usage("tells")]
    public EccResult Correct([Usage("exactly=DataBytes")] Span<byte> data, [Usage("exactly=ParityBytes")] Span<byte> parity)
    {
        Buffers.RequireLength(data, DataBytes);
        Buffers.RequireLength(parity, ParityBytes);
        int flips;
        fixed (byte* dataStart = data, parityStart = parity)
        {
            flips = Engine.Correct(dataStart, parityStart);
        }

        GC.KeepAlive(this);

        // With a mask, the parity of erased data is erased too, but for flips in its padding.
        bool isErased = Buffers.IsErased(data) && (_parameters.IsMasked || Buffers.IsErased(parity));
        return flips < 0 ? EccResult.Uncorrectable : EccResult.Corrected(flips, Strength, isErased);
    }
}
