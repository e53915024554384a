using System.ComponentModel;

namespace NandGen.Driving;

/// <summary>What a command's cycles are filled with, apart from its own arguments. A command uses only those that it names.</summary>
/// <param name="Place">The page or block.</param>
/// <param name="Column">The offset in the raw page, in bytes.</param>
/// <param name="OtpPage">The page of the OTP area.</param>
/// <param name="Form">Which of an SPI command's forms to send; <see langword="null"/> for the widest that bus and chip allow.</param>
/// <param name="Wrap">The column bits that choose where an SPI read wraps; <see langword="null"/> for the longest window.</param>
/// <param name="Plane">The plane whose cache a fresh SPI load fills.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct StepOperands(
    Place Place = default, int Column = 0, int OtpPage = 0, int? Form = null, int? Wrap = null, int Plane = 0);
