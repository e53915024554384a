using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>Protection by commands that open one range of blocks, or all but that range.</summary>
internal sealed class RangeLocks(Chip chip)
{
    private readonly bool _hasPin = chip.Info.Protection?.NeedsEnablePin ?? false;
    private readonly IReadOnlyList<BitField>? _replyFields = chip.Info.FindCommand(CommandNames.ReadBlockLock)?.ReplyFields;
    private (int Lower, int Upper, bool IsInverted) _open;
    private bool _isFrozen;
    private int? _lowerBound;

    private bool IsEnabled => !_hasPin || chip.Options.IsProtectionPinHigh;

    public void PowerUp() => (_open, _isFrozen) = ((0, int.MaxValue, _hasPin && IsEnabled), false);

    public bool Locks(int block) => (block >= _open.Lower && block <= _open.Upper) == _open.IsInverted;

    public void TakeLowerBound(ulong address) => _lowerBound = DecodeBound(address);

    public void ForgetLowerBound() => _lowerBound = null;

    /// <summary>Holds a command that begins something to be the upper bound if, and only if, a lower one came before it.</summary>
    public void CheckPair(byte opcode, bool isUpperBound)
    {
        if (_lowerBound is null == isUpperBound)
        {
            ForgetLowerBound();
            chip.Rules.Breach(Rule.UnprotectPair, $"Command {opcode:X2}h breaks the pair of a lower and then an upper unlock bound.");
        }
    }

    public void UnlockUpTo(ulong upperAddress)
    {
        (int lower, _lowerBound) = (_lowerBound ?? 0, null);
        int upper = DecodeBound(upperAddress);
        if (lower > upper)
        {
            chip.Rules.Breach(Rule.UnprotectBounds, $"The lower bound, block {lower}, lies above the upper, block {upper}.");
        }

        _open = CanChange() ? (lower, upper, (upperAddress & 1) != 0) : _open;
    }

    public void LockAll() => _open = CanChange() ? (0, int.MaxValue, true) : _open;

    public void Freeze()
    {
        if (!Answers())
        {
            return;
        }

        if (chip.IsWriteProtected)
        {
            chip.Rules.Breach(Rule.SolidProtectNeedsWp, "The protection cannot be frozen while WP# is low.");
            return;
        }

        _isFrozen = true;
    }

    public byte Query(int block) => !Answers() ? Bytes.Erased : (byte)(
        _replyFields.Find("IsLocked").Encode(Locks(block))
        | _replyFields.Find("IsFrozen").Encode(_isFrozen)
        | _replyFields.Find("IsNotFrozen").Encode(!_isFrozen));

    private int DecodeBound(ulong address)
    {
        if (chip.Rows.PageBitsOf(address) > 1)
        {
            chip.Rules.Breach(Rule.UnprotectBounds, $"The bound {address:X6}h has page bits set beside the invert bit.");
        }

        return chip.Rows.DecodeBlock(address);
    }

    private bool Answers()
    {
        if (!IsEnabled)
        {
            chip.Rules.Warn(Rule.ProtectionNeedsPt, "The protection command is ignored, since its enable pin was low at power-up.");
        }

        return IsEnabled;
    }

    private bool CanChange()
    {
        if (_isFrozen)
        {
            chip.Rules.Warn(Rule.SolidProtectFinal, "The protection command is ignored until power is cycled.");
        }

        return Answers() && !_isFrozen;
    }
}
