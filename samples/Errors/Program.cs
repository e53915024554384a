// This sample does not build, on purpose: dotnet build samples/Errors
using NandGen;
using NandGen.Simulation;

byte[] buffer = new byte[Flash.PageBytes];
var flash = new Flash(new ParallelNandSimulator(Flash.Info));
flash.Initialize();

flash.StartRead(new Flash.PageAddress(block: 5, page: 0));
flash.ReadData(buffer); // The chip is still busy.

flash.Initialize();
flash.BeginErase(new Flash.BlockAddress(5));
flash.ConfirmProgram(); // The wrong confirm.

flash.Initialize();
flash.EraseBlock(new Flash.BlockAddress(2048)); // One past the last block.

var serial = new SpiFlash(new SpiNandSimulator(SpiFlash.Info));
serial.Initialize();
serial.StartErase(new SpiFlash.BlockAddress(5)); // The chip would ignore it.

[NandChip("MX30UF2G18AB")]
internal sealed partial class Flash;

[NandChip("FM25G02BI3")]
internal sealed partial class SpiFlash;
