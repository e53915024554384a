namespace NandGen.Dumps.Decoding;

/// <summary>Notices a dump that repeats itself, as a reader gives that lacks an address line or takes the chip for a larger one.</summary>
/// <remarks>It keeps one print for each group of 8 pages. Repeats within a group are looked for as it is filled.</remarks>
internal sealed class RepeatWatch
{
    // A block of 32 small pages may pass for 8 large ones, and only a period of whole groups is found.
    private const int GroupPages = 8;
    private const int AllStrides = GroupPages - 1;

    private readonly List<ulong> _groups = [];
    private readonly ulong[] _pages = new ulong[GroupPages];
    private int _filled;

    // Each bit stands for the stride of its own value: whether every page so far equals the one that far away, and any tells.
    private int _unbrokenStrides = AllStrides;
    private int _toldStrides;

    public void Add(ReadOnlySpan<ulong> prints)
    {
        foreach (ulong print in prints)
        {
            _pages[_filled++] = print;
            if (_filled == GroupPages)
            {
                CloseGroup();
            }
        }
    }

    /// <summary>The number of pages after which the dump repeats itself, if it does.</summary>
    public long? FindPeriod()
    {
        if ((_unbrokenStrides & _toldStrides) is > 0 and int strides)
        {
            return strides & -strides;
        }

        if (!_groups.Exists(PagePrints.IsTelling))
        {
            return null;
        }

        return (long?)(ShortestPeriod() ?? MirroredStride()) * GroupPages;
    }

    private void CloseGroup()
    {
        for (int stride = 1; stride <= _unbrokenStrides; stride *= 2)
        {
            for (int page = 0; page < GroupPages; page++)
            {
                if (_pages[page] != _pages[page ^ stride])
                {
                    _unbrokenStrides &= ~stride;
                }
                else if (PagePrints.IsTelling(_pages[page]))
                {
                    _toldStrides |= stride;
                }
            }
        }

        ulong group = 0;
        bool isTelling = false;
        foreach (ulong print in _pages)
        {
            group = PagePrints.Mix(group, print);
            isTelling |= PagePrints.IsTelling(print);
        }

        _groups.Add(PagePrints.WithTelling(group, isTelling));
        _filled = 0;
    }

    // The longest stretch that both begins and ends the list gives its period, as in Knuth, Morris and Pratt's search.
    private int? ShortestPeriod()
    {
        int[] border = new int[_groups.Count];
        for (int index = 1; index < border.Length; index++)
        {
            int length = border[index - 1];
            while (length > 0 && _groups[index] != _groups[length])
            {
                length = border[length - 1];
            }

            border[index] = _groups[index] == _groups[length] ? length + 1 : 0;
        }

        int period = border.Length - border[^1];
        return 2 * period <= border.Length ? period : null;
    }

    // A missing line in the middle of the address gives every stretch twice, and then the next one twice.
    private int? MirroredStride()
    {
        for (int stride = 1; 2 * stride <= _groups.Count; stride *= 2)
        {
            int[] paired = [.. Enumerable.Range(0, _groups.Count).Where(index => (index ^ stride) < _groups.Count)];
            if (paired.All(index => _groups[index] == _groups[index ^ stride]) && paired.Any(index => PagePrints.IsTelling(_groups[index])))
            {
                return stride;
            }
        }

        return null;
    }
}
