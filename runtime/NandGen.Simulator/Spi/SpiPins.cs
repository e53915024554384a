using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>
/// Follows a frame that arrives in pieces, as the chip does: the opcode tells it how many clocks of address and dummy come before the
/// data. A frame that reads is carried out when its data begins, and any other when CS# rises.
/// </summary>
internal sealed class SpiPins(Chip chip, SpiForm[][] forms, SpiPackage package, SpiClock clock)
{
    // No page is nearly so long. It bounds the memory that a host can take by never ending a frame.
    private const int MostWrittenBytes = 1 << 20;

    private byte[] _written = new byte[16];
    private Frame _frame;

    private enum Stage
    {
        Deselected,
        Opcode,
        Header,
        Writing,
        Answering,
        Ignored,
    }

    private SpiOperation Operation => _frame.Form.Shape with { Address = _frame.Address };

    private bool AwaitsDummyAddressByte => _frame.Stage == Stage.Header && _frame.AddressBytes < _frame.Form.DummyAddressBytes;

    public void RequireDeselected()
    {
        if (_frame.Stage != Stage.Deselected)
        {
            throw new InvalidOperationException("A frame is still open. Deselect the chip first.");
        }
    }

    public void Abandon() => _frame = default;

    public void Select()
    {
        if (_frame.Stage == Stage.Deselected)
        {
            chip.PassHostsGap();
            _frame.Stage = Stage.Opcode;
        }
    }

    public void Exchange(ReadOnlySpan<byte> send, Span<byte> receive, int lanes)
    {
        RequireSelected();
        int length = Math.Max(send.Length, receive.Length);
        try
        {
            chip.CountCycles(length);
            ChooseFormEndingAfter(receive.IsEmpty ? 8L * length / lanes : 0);
            int index = 0;
            for (; index < length && _frame.Stage is Stage.Opcode or Stage.Header; index++)
            {
                NoteLostContact(index, index + 1);
                clock.Run(8 / lanes);
                TakeHeaderByte(send.IsEmpty ? Bytes.Erased : send[index], lanes);
            }

            clock.Run(8L * (length - index) / lanes);
            if (index < length)
            {
                ReadOnlySpan<byte> sent = send.IsEmpty ? default : send[index..];
                TakeData(sent, receive.IsEmpty ? default : receive[index..], index, length - index, lanes);
            }

            // Only now, since the two spans may be the same memory.
            receive[..(_frame.Stage == Stage.Answering ? Math.Min(index, receive.Length) : receive.Length)].Fill(Bytes.Erased);
            chip.Gap.Cover(receive);
        }
        catch
        {
            Abandon();
            throw;
        }
    }

    public void Dummy(int clocks)
    {
        RequireSelected();
        if (clocks == 0 || _frame.Stage == Stage.Ignored)
        {
            return;
        }

        if (_frame.Stage == Stage.Opcode)
        {
            throw new InvalidOperationException("Dummy clocks come after the opcode.");
        }

        clock.Run(clocks);
        for (; clocks >= 8 && AwaitsDummyAddressByte; clocks -= 8)
        {
            TakeHeaderByte(0, lanes: 1);
        }

        if (clocks > 0)
        {
            ChooseFormEndingAfter(clocks);
            _frame.HasDummyCall = true;
            PassHeaderClocks(clocks);
        }
    }

    public void Deselect()
    {
        try
        {
            EndFrame();
        }
        finally
        {
            Abandon();
        }
    }

    private void RequireSelected()
    {
        if (_frame.Stage == Stage.Deselected)
        {
            throw new InvalidOperationException("The chip is not selected.");
        }
    }

    private void NoteLostContact(int start, int end) => _frame.IsMissed |= chip.Gap.IsDeaf && chip.Gap.Start < end && start < chip.Gap.End;

    private void TakeHeaderByte(byte value, int lanes)
    {
        if (_frame.Stage == Stage.Opcode)
        {
            TakeOpcode(value, lanes);
            return;
        }

        if (_frame.AddressBytes < _frame.Form.Shape.AddressBytes)
        {
            _frame.Address = (_frame.Address << 8) | value;
            _frame.AddressBytes++;
            _frame.IsMisshapen |= lanes != _frame.Form.Shape.AddressLanes;
            PassHeaderClocks(8 / _frame.Form.Shape.AddressLanes);
            return;
        }

        // After dummy clocks of its own, a host's next byte is meant as data. So it has sent too few, and what it reads is shifted.
        _frame.IsShifted |= _frame.HasDummyCall;
        PassHeaderClocks(8 / lanes);
    }

    private void TakeOpcode(byte opcode, int lanes)
    {
        chip.CheckPowerUp();
        clock.BeginFrame();
        package.NoteOpcode();
        if (forms[opcode] is not [SpiForm first, ..])
        {
            _frame.Stage = Stage.Ignored;
            chip.Recent.Add(BusStep.ForFrame(new SpiOperation(opcode), 0, 0));
            chip.Rules.BreachUnknownCommand(opcode);
            return;
        }

        _frame.Form = Array.Find(forms[opcode], form => form.IsSingleLane) ?? first;
        _frame.Stage = Stage.Header;
        _frame.IsMisshapen = lanes != 1;
        PassHeaderClocks(0);
    }

    /// <summary>Of a read's forms that differ only in their dummy clocks, takes the one whose header ends as the host's does.</summary>
    private void ChooseFormEndingAfter(long clocks)
    {
        long headerClocks = _frame.HeaderClocks + clocks;
        if (_frame.Stage is not (Stage.Header or Stage.Writing) || _frame.Form.Data != PhaseKind.Read
            || _frame.Form.HeaderClocks == headerClocks)
        {
            return;
        }

        foreach (SpiForm form in forms[_frame.Form.Shape.Opcode])
        {
            SpiOperation shape = _frame.Form.Shape with { DummyCycles = form.Shape.DummyCycles };
            if (form.HeaderClocks == headerClocks && form.Fits(shape, writes: false, reads: true))
            {
                (_frame.Form, _frame.IsShifted) = (form, false);
                _frame.Stage = clocks == 0 ? Stage.Writing : Stage.Header;
                return;
            }
        }
    }

    private void PassHeaderClocks(int clocks)
    {
        _frame.HeaderClocks += clocks;
        if (_frame.Stage == Stage.Header && _frame.HeaderClocks >= _frame.Form.HeaderClocks)
        {
            _frame.Stage = Stage.Writing;
        }

        _frame.IsShifted |= _frame.HeaderClocks > _frame.Form.HeaderClocks;
    }

    private void TakeData(ReadOnlySpan<byte> send, Span<byte> receive, int firstCycle, int length, int lanes)
    {
        if (_frame.Stage == Stage.Writing && _frame.Form.Data == PhaseKind.Read)
        {
            BeginAnswer(length, lanes);
        }

        if (_frame.Stage == Stage.Answering)
        {
            receive.Fill(Bytes.Erased);
            package.Answer(_frame.Form, _frame.Address, _frame.DataBytes, receive);
            _frame.DataBytes = (int)Math.Min((long)_frame.DataBytes + length, int.MaxValue / 2);
        }
        else if (_frame.Stage == Stage.Writing)
        {
            NoteLostContact(firstCycle, firstCycle + length);
            _frame.IsMisshapen |= lanes != _frame.Form.Shape.DataLanes;
            Keep(send, length);
        }
    }

    private void Keep(ReadOnlySpan<byte> send, int length)
    {
        if (length > MostWrittenBytes - _frame.DataBytes)
        {
            throw new InvalidOperationException($"The frame has over {MostWrittenBytes} bytes of data. Was the chip never deselected?");
        }

        if (_written.Length < _frame.DataBytes + length)
        {
            Array.Resize(ref _written, 2 * (_frame.DataBytes + length));
        }

        Bytes.CopyPadded(send, 0, _written.AsSpan(_frame.DataBytes, length));
        _frame.DataBytes += length;
    }

    private void BeginAnswer(int length, int lanes)
    {
        _frame.Stage = Stage.Ignored;
        _frame.IsMisshapen |= lanes != _frame.Form.Shape.DataLanes;
        SpiForm? form = FindForm(writes: false, reads: true);
        chip.Recent.Add(BusStep.ForFrame(Operation, 0, length), isPoll: form?.Role == SpiRole.ReadStatus);
        if (form is null || _frame.IsShifted)
        {
            ReportShape();
        }

        if (form is not null && !_frame.IsMissed && package.Take(form, _frame.Address, write: default))
        {
            // The chip began to answer while the host was still sending dummy clocks.
            _frame.DataBytes = (_frame.HeaderClocks - form.HeaderClocks) * lanes / 8;
            _frame.Form = form;
            _frame.Stage = Stage.Answering;
        }
    }

    private void EndFrame()
    {
        if (_frame.Stage is Stage.Deselected or Stage.Opcode)
        {
            return;
        }

        if (_frame.Stage == Stage.Answering)
        {
            package.CheckAnswerLength(_frame.Form, _frame.Address, _frame.DataBytes);
        }
        else if (_frame.Stage != Stage.Ignored)
        {
            RunWholeFrame();
        }

        clock.WaitBetweenFrames();
    }

    private void RunWholeFrame()
    {
        ReadOnlySpan<byte> data = _written.AsSpan(0, _frame.DataBytes);
        _frame.IsMisshapen |= _frame.Stage == Stage.Header || _frame.IsShifted;
        SpiForm? form = FindForm(writes: !data.IsEmpty, reads: false);
        chip.Recent.Add(BusStep.ForFrame(Operation with { AddressBytes = _frame.AddressBytes }, data.Length, 0), data);
        if (form is null)
        {
            ReportShape();
        }
        else if (!_frame.IsMissed)
        {
            package.Run(form, _frame.Address, data, read: default);
        }
    }

    private SpiForm? FindForm(bool writes, bool reads)
    {
        bool hasShape = !_frame.IsMisshapen && _frame.AddressBytes == _frame.Form.Shape.AddressBytes;
        return hasShape ? SpiForm.Find(forms[_frame.Form.Shape.Opcode], Operation, writes, reads) : null;
    }

    // A probe tries each framing of the ID in turn, and gets shifted bytes for the wrong ones.
    private void ReportShape()
    {
        if (_frame.Form.Role != SpiRole.ReadId)
        {
            byte opcode = _frame.Form.Shape.Opcode;
            chip.Rules.BreachAndIgnore(Rule.SpiFrameShape, $"Command {opcode:X2}h takes {_frame.Form}.", chip.Doubts.AboutOpcode(opcode));
        }
    }

    /// <summary>What has arrived since CS# fell.</summary>
    private struct Frame
    {
        public Stage Stage;
        public SpiForm Form;
        public uint Address;
        public int AddressBytes;
        public int HeaderClocks;
        public int DataBytes;
        public bool HasDummyCall;

        /// <summary>The host has used other lanes than the command does, so that the chip makes nothing of it.</summary>
        public bool IsMisshapen;

        /// <summary>The host has sent more or fewer dummy clocks than the command has.</summary>
        public bool IsShifted;

        /// <summary>Contact was lost while the chip should have been listening.</summary>
        public bool IsMissed;
    }
}
