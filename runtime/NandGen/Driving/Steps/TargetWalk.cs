namespace NandGen.Driving.Steps;

/// <summary>Selects each target in turn, in a <c>foreach</c>. The first one comes last, and stays selected.</summary>
internal struct TargetWalk(DriverSteps steps)
{
    public int Current { get; private set; } = steps.Plan.Part.Targets;

    public readonly TargetWalk GetEnumerator() => this;

    public bool MoveNext()
    {
        if (Current == 0)
        {
            return false;
        }

        Current--;
        if (steps.Plan.Part.Targets > 1)
        {
            steps.SelectTarget(Current);
        }

        return true;
    }
}
