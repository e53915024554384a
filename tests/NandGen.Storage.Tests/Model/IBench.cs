namespace NandGen.Storage.Tests;

/// <summary>A device for the model test, and the ways in which it can go wrong.</summary>
internal interface IBench
{
    IPageDevice Device { get; }

    /// <summary>The programs and erases that have failed, oldest first. Marks are left out.</summary>
    IReadOnlyList<int> FailedBlocks { get; }

    void MarkFactoryBad(int block);

    /// <summary>Begins the faults that go on all the time.</summary>
    void BeginNoise();

    void FlipBitsIn(int block);

    void FailProgram(int skip);

    void FailErase(int skip);

    void FailBlock(int block);

    /// <summary>Makes the supply fail within so many writes. The device then throws an <see cref="IOException"/>.</summary>
    void ArmCut(int withinWrites);

    void CancelCuts();

    void Reboot();

    void AssertNoRuleIsBroken();
}
