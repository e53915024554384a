namespace NandGen.Driving.Steps;

/// <summary>Marks the frames that a bus may send together, until it is disposed of. An inner batch joins the outer one.</summary>
internal readonly ref struct SpiBatch
{
    private readonly SpiFrames? _frames;

    public SpiBatch(SpiFrames frames) => _frames = frames.TryBeginBatch() ? frames : null;

    public void Dispose() => _frames?.EndBatch();
}
