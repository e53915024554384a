namespace NandGen;

/// <summary>Writes both copies of one area's table, one after the other, so that a power cut leaves the old table or the new.</summary>
internal sealed class LinuxTableWriter(IPageDevice device, BadBlockTable table, HashSet<int> factoryBad, LinuxTableArea area)
{
    public void Save()
    {
        // A block that fails enters the table, and both copies are begun again.
        bool isSaved = false;
        while (!isSaved)
        {
            // The better copy is erased last.
            bool isMirrorFirst = area.Main is not null && (area.Mirror is null || area.Main.IsNewerThan(area.Mirror));
            area.Version++;
            isSaved = TryWrite(isMirrorFirst) && TryWrite(!isMirrorFirst);
        }
    }

    private bool TryWrite(bool isMirror)
    {
        int block = ChooseBlock(isMirror);
        Remember(isMirror, copy: null);
        if (Marks.Read(device, block, looksTwice: true) == BlockState.Marked)
        {
            table[block] = BlockState.Marked;
            return false;
        }

        try
        {
            bool hasVersion = area.Header == LinuxTableHeader.InData || LinuxTableCopy.HasRoomForVersion(device.Device.Part!.Layout);
            var copy = new LinuxTableCopy(block, isMirror, area.Header, hasVersion ? area.Version : null, Encode());
            copy.Write(device, area.Blocks);
            Remember(isMirror, copy);
            return true;
        }
        catch (NandException failure) when (failure is NandProgramException or NandEraseException)
        {
            Contact.ThrowIfLost(device, failure);
            table[block] = TryMark(block) ? BlockState.Marked : BlockState.Unmarked;
            return false;
        }
    }

    private void Remember(bool isMirror, LinuxTableCopy? copy)
    {
        if (isMirror)
        {
            area.Mirror = copy;
        }
        else
        {
            area.Main = copy;
        }
    }

    private int ChooseBlock(bool isMirror)
    {
        LinuxTableCopy? own = isMirror ? area.Mirror : area.Main;
        LinuxTableCopy? other = isMirror ? area.Main : area.Mirror;
        int[] free = [.. area.Reserved.Where(block => !table.IsBad(block) && block != other?.Block)];
        if (free.Length == 0)
        {
            throw new NandOutOfBlocksException(
                device.Device.At(nameof(Save)), "fewer than two of the last four blocks are good, so Linux's table has no room.");
        }

        return own is not null && free.Contains(own.Block) ? own.Block : free[0];
    }

    private byte[] Encode()
    {
        byte[] codes = new byte[LinuxTableCopy.CodeBytes(area.Blocks)];
        Array.Fill(codes, (byte)0xFF);
        for (int index = 0; index < area.Blocks; index++)
        {
            int block = area.FirstBlock + index;
            if (table.IsBad(block))
            {
                int code = factoryBad.Contains(block) ? LinuxTableCopy.FactoryBad : LinuxTableCopy.Worn;
                codes[index / 4] ^= (byte)((LinuxTableCopy.Good ^ code) << (2 * (index % 4)));
            }
        }

        return codes;
    }

    private bool TryMark(int block)
    {
        try
        {
            device.MarkBadBlock(block);
            return true;
        }
        catch (NandProgramException)
        {
            return false;
        }
    }
}
