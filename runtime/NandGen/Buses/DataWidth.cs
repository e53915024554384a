namespace NandGen;

/// <summary>How many bytes one data cycle of a parallel bus carries.</summary>
public enum DataWidth
{
    /// <summary>One byte, on IO7-0. ID, status, features and the parameter page travel this way on x16 parts too.</summary>
    Byte,

    /// <summary>Two bytes, the first on IO7-0 and the second on IO15-8: the page data of an x16 part.</summary>
    Word,
}
