using System.Numerics;

namespace NandGen.Simulation;

// Address cycles, which may arrive in any number of calls.
public sealed partial class ParallelNandSimulator
{
    private const byte SignatureAddress = 0x20;
    private const byte JedecSignatureAddress = 0x40;

    private readonly byte[] _address = new byte[ParallelCommand.MaxCycles];
    private int _addressCount;
    private byte _setupOpcode;

    /// <summary>The command whose address is not yet whole.</summary>
    private Opcode _awaiting;

    private int BytesPerColumn => Info.BusWidth / 8;

    private bool IsProgramOpen => _open is Sequence.Program or Sequence.CopyBack;

    private int ExpectedAddressCycles => _awaiting switch
    {
        Opcode.ColumnOut => Info.Address.ColumnCycles,
        Opcode.ColumnIn when IsProgramOpen => Info.Address.ColumnCycles,
        Opcode.Read or Opcode.Program or Opcode.ColumnIn => Info.Address.ColumnCycles + Info.Address.RowCycles,
        Opcode.Erase or Opcode.EnhancedStatus or Opcode.UnlockLower or Opcode.UnlockUpper or Opcode.ReadLock => Info.Address.RowCycles,
        _ => 1,
    };

    private void TakeAddress(ReadOnlySpan<byte> cycles)
    {
        if (_awaiting == Opcode.Unknown)
        {
            if (_addressCount > 0)
            {
                Rules.Breach(Rule.AddressCycleCount, $"Command {_setupOpcode:X2}h gets more than its {_addressCount} address cycles.");
            }
            else
            {
                Rules.Breach(Rule.ReadSetupRequired, "An address is sent with no command that takes one. Begin every read with 00h.");
            }

            return;
        }

        int expected = ExpectedAddressCycles;
        Bytes.CopyClipped(cycles, _address, _addressCount);
        _addressCount = Math.Min(_addressCount + cycles.Length, _address.Length);
        if (TryVendorAddress())
        {
            return;
        }

        Opcode command = _awaiting;
        if (command == Opcode.ColumnIn && !IsProgramOpen && _copySource is null && _addressCount >= Info.Address.ColumnCycles)
        {
            _awaiting = Opcode.Unknown;
            Rules.Breach(
                _addressCount < expected ? Rule.ColumnInNeedsProgram : Rule.CopybackNeedsRead,
                $"Command {_setupOpcode:X2}h is sent with no program open and no page read for copy-back.");
            _awaiting = command;
        }

        if (_addressCount >= expected)
        {
            _awaiting = Opcode.Unknown;
            if (_addressCount > expected)
            {
                Rules.Breach(Rule.AddressCycleCount, $"Command {_setupOpcode:X2}h takes {expected} address cycles, not {_addressCount}.");
            }

            UseAddress(command);
        }
    }

    /// <summary>Called for any cycle but an address: whatever address was due must be whole by now.</summary>
    private void EndAddress(bool mayBeBareRead)
    {
        (Opcode command, int count) = (_awaiting, _addressCount);
        if (command == Opcode.Unknown || (command == Opcode.Read && count == 0 && mayBeBareRead))
        {
            (_awaiting, _addressCount) = (Opcode.Unknown, 0);
            return;
        }

        int expected = ExpectedAddressCycles;
        (_awaiting, _addressCount) = (Opcode.Unknown, 0);
        if (command == Opcode.ColumnIn && !IsProgramOpen && count == Info.Address.ColumnCycles)
        {
            Rules.Breach(Rule.ColumnInNeedsProgram, $"Command {_setupOpcode:X2}h changes the column with no program open.");
            return;
        }

        Rules.Breach(
            count == 0 ? Rule.AddressMissing : Rule.AddressCycleCount,
            $"Command {_setupOpcode:X2}h takes {expected} address cycles, but got {count}.");
        _address.AsSpan(count).Clear();
        UseAddress(command);
    }

    private void UseAddress(Opcode command)
    {
        switch (command)
        {
            case Opcode.Read:
                CheckNothingIsUnfinished(_setupOpcode, command);
                (_readColumn, _readRow) = (DecodeColumn(Info.RawPageBytes, BytesPerColumn), RowAfterColumn());
                _open = Sequence.Read;
                break;
            case Opcode.ColumnOut:
                _readColumn = _output == Output.Page ? DecodeColumn(Info.RawPageBytes, BytesPerColumn) : DecodeColumn(int.MaxValue, 1);
                _open = Sequence.ColumnOut;
                break;
            case Opcode.ColumnIn when IsProgramOpen:
                _column = DecodeColumn(Info.RawPageBytes, BytesPerColumn);
                _beforeWrite.Shut(_tCCS);
                break;
            case Opcode.Program or Opcode.ColumnIn:
                OpenProgram(DecodeColumn(Info.RawPageBytes, BytesPerColumn), RowAfterColumn(), isCopyBack: command == Opcode.ColumnIn);
                break;
            case Opcode.Erase:
                OpenErase(Chip.Rows.DecodeErase(RowAlone()));
                break;
            case Opcode.EnhancedStatus:
                (_status.Asked, _showsStatus) = (new Row(Chip.Rows.DecodeBlock(RowAlone()), 0), true);
                break;
            case Opcode.UnlockLower:
                _lowerBound = _locks.DecodeBound(RowAlone());
                break;
            case Opcode.UnlockUpper:
                (int lower, _lowerBound) = (_lowerBound ?? 0, null);
                _locks.Unlock(lower, RowAlone());
                break;
            case Opcode.ReadLock:
                Select(Output.Lock, [_locks.Query(Chip.Rows.DecodeBlock(RowAlone()))]);
                break;
            case Opcode.SetFeature:
                (_open, _featureAddress, _featureCount) = (Sequence.SetFeature, _address[0], 0);
                break;
            case Opcode.GetFeature:
                Select(Output.Feature, [_features.Read(_address[0]), 0, 0, 0]);
                AwaitFeature("GetFeature");
                break;
            case Opcode.Id:
                SelectId(_address[0]);
                break;
            default:
                LoadFactoryData(isParameterPage: command == Opcode.ParameterPage);
                break;
        }
    }

    private ulong RowAlone() => Field(0, Info.Address.RowCycles);

    private ulong RowAfterColumn() => Field(Info.Address.ColumnCycles, Info.Address.RowCycles);

    private ulong Field(int first, int cycles)
    {
        ulong value = 0;
        for (int index = 0; index < cycles; index++)
        {
            value |= (ulong)_address[first + index] << (8 * index);
        }

        return value;
    }

    /// <summary>The column as a byte offset.</summary>
    private int DecodeColumn(int limit, int bytesPerColumn)
    {
        ulong column = Field(0, Info.Address.ColumnCycles);
        ulong columns = BitOperations.RoundUpToPowerOf2((uint)(Info.RawPageBytes / BytesPerColumn));
        if (column >= columns)
        {
            Rules.Breach(Rule.UnusedAddressBits, $"Column {column:X4}h sets address bits that must be low.");
        }

        int offset = (int)(column % columns) * bytesPerColumn;
        if (offset >= limit)
        {
            Rules.Breach(Rule.ColumnRange, $"Column {column} lies past the page's last, {(limit / bytesPerColumn) - 1}.");
        }

        return offset;
    }

    private Row DecodeRow(ulong address, bool isWrite) =>
        _features.IsOtpMode ? Chip.Otp.Decode(address, isWrite) : Chip.Rows.DecodePage(address);

    private void SelectId(byte address)
    {
        bool hasSignature = Info.FindCommand("ReadOnfiSignature") is not null;
        if (address == JedecSignatureAddress || (address == SignatureAddress && !hasSignature))
        {
            // Asking is the only way for a probe to learn which standard a part follows.
            Rules.Warn(Rule.IdAddress, $"The part has no signature at ID address {address:X2}h.");
        }
        else if (address is not (0 or SignatureAddress))
        {
            Rules.Breach(Rule.IdAddress, $"The ID command has no address {address:X2}h.");
        }

        Select(Output.Id, address == SignatureAddress && hasSignature ? "ONFI"u8.ToArray() : Info.Id.ToArray());
    }

    private void LoadFactoryData(bool isParameterPage)
    {
        if (_address[0] != 0)
        {
            Rules.Breach(Rule.InfoAddressZero, $"Command {_setupOpcode:X2}h takes address 00h, not {_address[0]:X2}h.");
        }

        Select(Output.FactoryData, isParameterPage ? Chip.Factory.ParameterPages : Chip.Factory.UniqueIdCopies);
        GoBusy(
            isParameterPage ? Activity.ParameterRead : Activity.Read,
            Chip.Times.After(isParameterPage ? "StartReadParameterPage" : "StartReadUniqueId"));
    }
}
