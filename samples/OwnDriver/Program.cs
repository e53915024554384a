// A driver of one's own, built from steps: it appends short records to a page, and does other work while the chip is busy.
// The analyzers check every call here. Take a WaitReady or the ResumeRead out, and the build fails.

using System.Text;
using NandGen;
using NandGen.Simulation;

const int RecordBytes = 16;

var flash = new Flash(new ParallelNandSimulator(Flash.Info));
flash.Initialize();
var page = new Flash.PageAddress(block: 5, page: 0);
flash.EraseBlock(page.Block);

// This part takes four programs of a page. Steps add no ECC: that is now this driver's job.
string[] records = ["boot", "door open", "door shut", "sleep"];
for (int index = 0; index < records.Length; index++)
{
    flash.BeginProgram(page, column: index * RecordBytes);
    flash.WriteData(Encoding.ASCII.GetBytes(records[index].PadRight(RecordBytes)));
    flash.ConfirmProgram();
    Console.WriteLine($"Programming \"{records[index]}\"");
    flash.WaitReady();

    Flash.Status status = flash.ReadStatus();
    if (status.Failed || status.IsWriteProtected)
    {
        Console.Error.WriteLine($"The program failed with status {status.Raw:X2}h.");
        return 1;
    }
}

// Poll by hand, then read the records last to first without loading the page again.
flash.StartRead(page, column: 3 * RecordBytes);
int polls = 1;
while (!flash.ReadStatus().IsReady)
{
    polls++;
}

byte[] record = new byte[RecordBytes];
flash.ResumeRead();
flash.ReadData(record);
Console.WriteLine($"After {polls} polls: {Encoding.ASCII.GetString(record).Trim()}");
for (int index = 2; index >= 0; index--)
{
    flash.ChangeReadColumn(index * RecordBytes);
    flash.ReadData(record);
    Console.WriteLine($"Before that: {Encoding.ASCII.GetString(record).Trim()}");
}

// The same commands as values, for a controller's FIFO.
Console.WriteLine(Flash.Commands.StartRead(page));
return 0;

[NandChip("FSNS8A001G")]
internal sealed partial class Flash;
