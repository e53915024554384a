namespace NandGen.Detection;

/// <summary>The sizes of a chip's page.</summary>
internal readonly record struct PageSize(int Page, int Spare)
{
    /// <summary>The sizes of pages without their spare, the likeliest first.</summary>
    public static IReadOnlyList<int> Pages { get; } = [2048, 4096, 8192, 16384, 512];

    /// <summary>The sizes that chips are known to have, the likeliest first.</summary>
    public static IReadOnlyList<PageSize> Common { get; } =
    [
        new(2048, 64), new(2048, 128), new(4096, 224), new(4096, 256), new(4096, 128), new(512, 16), new(2048, 112), new(4096, 218),
        new(8192, 448), new(8192, 640), new(8192, 436), new(8192, 512), new(8192, 744), new(8192, 1024), new(16384, 1216),
        new(16384, 1280), new(16384, 1664), new(16384, 2208), new(2048, 96), new(4096, 232),
    ];

    public int Raw => Page + Spare;

    /// <summary>Whether a chip might have so large a spare: from a 64th of the page to about a fifth.</summary>
    public bool IsPlausible => Spare % 2 == 0 && Spare >= Page / 64 && Spare < (Page / 64) + (Page / 5);

    /// <summary>The pages that a block of such a chip usually has.</summary>
    public int UsualPagesPerBlock => Page switch
    {
        <= 512 => 32,
        <= 4096 => 64,
        _ => 128,
    };

    public override string ToString() => $"{Page}+{Spare}";
}
