namespace NandGen;

/// <summary>What a parameter page says that its chip can do.</summary>
[Flags]
public enum ParameterPageFeatures
{
    /// <summary>Nothing optional.</summary>
    None = 0,

    /// <summary>The data bus has 16 lines.</summary>
    SixteenBitBus = 1 << 0,

    /// <summary>One LUN takes commands while another is busy.</summary>
    MultipleLunOperations = 1 << 1,

    /// <summary>A block's pages may be programmed in any order.</summary>
    NonSequentialProgramming = 1 << 2,

    /// <summary>Several planes can program or erase at once.</summary>
    MultiPlaneProgramAndErase = 1 << 3,

    /// <summary>Copy-back may go between odd and even pages. Only ONFI pages say.</summary>
    OddToEvenCopyBack = 1 << 4,

    /// <summary>The source-synchronous (NV-DDR) interface. Only ONFI pages say.</summary>
    SourceSynchronous = 1 << 5,

    /// <summary>Several planes can read at once. Only ONFI pages say.</summary>
    MultiPlaneRead = 1 << 6,

    /// <summary>An extended page follows the copies. Only ONFI pages say.</summary>
    ExtendedParameterPage = 1 << 7,
}

/// <summary>The optional commands that a parameter page says its chip takes.</summary>
[Flags]
public enum ParameterPageCommands
{
    /// <summary>Only the mandatory commands.</summary>
    None = 0,

    /// <summary>Cache program, 15h.</summary>
    CacheProgram = 1 << 0,

    /// <summary>Cache read, 31h and 3Fh.</summary>
    CacheRead = 1 << 1,

    /// <summary>Get and set features, EEh and EFh.</summary>
    Features = 1 << 2,

    /// <summary>Read status enhanced, 78h.</summary>
    ReadStatusEnhanced = 1 << 3,

    /// <summary>Copy-back, 35h and 85h.</summary>
    CopyBack = 1 << 4,

    /// <summary>Read unique ID, EDh.</summary>
    UniqueId = 1 << 5,
}
