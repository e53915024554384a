namespace NandGen;

/// <summary>
/// A controller's ECC engine, which works on the data cycles that pass between a <c>Begin</c> and its <c>End</c>. The part's layout
/// says where sectors and parity lie, and the driver passes each sector through the engine.
/// </summary>
/// <remarks>A <c>Begin</c> starts afresh, also if a failure has kept the last <c>End</c> from being called.</remarks>
public interface IEccEngine
{
    /// <summary>The data bytes in one sector.</summary>
    int SectorBytes { get; }

    /// <summary>The parity bytes of one sector.</summary>
    int ParityBytes { get; }

    /// <summary>The most flips that its code corrects in a sector.</summary>
    int Strength { get; }

    /// <summary>
    /// Whether the engine also finds the flips, so that its code need not be known. Otherwise it must compute exactly the code of the
    /// part's layout, by which the driver corrects the sectors whose parity differs.
    /// </summary>
    bool CanCorrect => false;

    /// <summary>Starts to compute the parity of the sector whose data is written or read next.</summary>
    void BeginParity();

    /// <summary>Gives the parity of the sector that has passed, and stops.</summary>
    /// <param name="parity">Filled with the <see cref="ParityBytes"/> bytes, as they are stored.</param>
    void EndParity(Span<byte> parity);

    /// <summary>Starts to look for flips in the sector whose data, and then whose parity, is read next.</summary>
    /// <exception cref="NotSupportedException"><see cref="CanCorrect"/> is <see langword="false"/>.</exception>
    void BeginCorrection() => throw new NotSupportedException($"{GetType().Name} cannot correct.");

    /// <summary>Corrects the sector that has passed, and stops. The driver itself tells erased sectors.</summary>
    /// <param name="data">The data as read, to be corrected in place. It must stay as it is if it cannot be.</param>
    /// <param name="parity">The parity as read.</param>
    /// <param name="bitFlips">The flips that were found.</param>
    /// <returns>Whether the data is right.</returns>
    /// <exception cref="NotSupportedException"><see cref="CanCorrect"/> is <see langword="false"/>.</exception>
    bool EndCorrection(Span<byte> data, ReadOnlySpan<byte> parity, out int bitFlips) =>
        throw new NotSupportedException($"{GetType().Name} cannot correct.");
}
