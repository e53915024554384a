// A chip that is not built in, described twice: in acme.nand.yaml, and in attributes.

using NandGen;
using NandGen.Simulation;

var chip = new ParallelNandSimulator(FromYaml.Info);
chip.SetVendorReply("ReadTemperature", [42]);

var writer = new FromYaml(chip);
writer.Initialize();
Console.WriteLine($"{FromYaml.Info.Name} is at {writer.ReadTemperature(sensor: 0)} degrees.");

byte[] data = new byte[FromYaml.PageBytes];
"Written by one driver, read by the other."u8.CopyTo(data);
writer.EraseBlock(new(5));
writer.ProgramPage(new(5, 0), data);

var reader = new FromAttributes(chip);
reader.Initialize();
byte[] read = new byte[FromAttributes.PageBytes];
reader.ReadPage(new(5, 0), read);
Console.WriteLine(System.Text.Encoding.ASCII.GetString(read).TrimEnd('\0'));

[NandChip("ACME1G08")]
internal sealed partial class FromYaml;

[NandChip("ACME1G08-B", Extends = "onfi-1.0", Id = "EF F1 00 95 00")]
[NandGeometry(Page = 2048, Spare = 64, PagesPerBlock = 64, Blocks = 1024)]
[NandEcc(Strength = 4, Step = 512)]
internal sealed partial class FromAttributes;
