namespace NandGen.Storage;

/// <summary>A record of a <see cref="NandLog"/>.</summary>
/// <param name="Number">The number that appending gave it.</param>
/// <param name="Data">Its bytes, which are the caller's to keep.</param>
public readonly record struct NandRecord(long Number, ReadOnlyMemory<byte> Data);
