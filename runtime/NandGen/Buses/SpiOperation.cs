namespace NandGen;

/// <summary>One SPI frame without its data: the opcode on one lane, then the address and the dummy cycles.</summary>
/// <param name="Opcode">The command byte.</param>
/// <param name="Address">The address, sent high byte first.</param>
/// <param name="AddressBytes">How many bytes of the address are sent, from 0 to 4.</param>
/// <param name="AddressLanes">The lanes that carry the address: 1, 2 or 4.</param>
/// <param name="DummyCycles">The clocks, not bytes, between the address and the data.</param>
/// <param name="DataLanes">The lanes that carry the data: 1, 2 or 4.</param>
public readonly record struct SpiOperation(
    byte Opcode, uint Address = 0, int AddressBytes = 0, int AddressLanes = 1, int DummyCycles = 0, int DataLanes = 1);
