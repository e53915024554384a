using NandGen.Driving.Access;

namespace NandGen.Driving.Operations;

/// <summary>The classes that hold one chip's algorithms, joined up. A subclass adds those that differ between the buses.</summary>
internal abstract class OperationSet
{
    private SpareOperations? _spare;

    private OperationSet(DriverSteps steps, ArrayAccess array, Replacements replaced)
    {
        Array = array;
        Lifecycle = new Lifecycle(steps);
        Locks = ChooseLocks(Lifecycle, steps, replaced);
        Results = new WriteResults(steps, array, Locks);
        Reads = new PageReads(Lifecycle, array, replaced);
        Programs = new PagePrograms(Lifecycle, array, Results, replaced);
        Blocks = new BlockOperations(Lifecycle, array, Results, replaced);
        Otp = new OtpOperations(Lifecycle, steps, array, Results);
    }

    public ArrayAccess Array { get; }

    public Lifecycle Lifecycle { get; }

    public LockOperations Locks { get; }

    public PageReads Reads { get; }

    public PagePrograms Programs { get; }

    public BlockOperations Blocks { get; }

    public OtpOperations Otp { get; }

    /// <summary>Few programs use these, and their tables take a while to make.</summary>
    public SpareOperations Spare => _spare ??= new SpareOperations(Lifecycle, Array, Reads, Programs);

    public abstract RunOperations Runs { get; }

    public abstract CopyOperation Copy { get; }

    public abstract IdentityReads Identity { get; }

    /// <summary>Null on a bus that has no two-plane commands.</summary>
    public virtual TwoPlaneOperations? Planes => null;

    private WriteResults Results { get; }

    /// <summary>Chooses the classes that suit the chip's bus.</summary>
    public static OperationSet For(DriverSteps steps, Replacements replaced) => steps switch
    {
        ParallelSteps parallel => new OnParallelBus(new ParallelArray(parallel), replaced),
        SpiSteps spi => new OnSpiBus(new SpiArray(spi), replaced),
        _ => throw new ArgumentException("The steps belong to no known bus.", nameof(steps)),
    };

    private static LockOperations ChooseLocks(Lifecycle lifecycle, DriverSteps steps, Replacements replaced)
    {
        if (!steps.Plan.Can(NandAbilities.IsLocked))
        {
            return new LockOperations(lifecycle, steps, replaced);
        }

        if (steps.Plan.Part.Protection!.Register is byte register)
        {
            return new RegisterLocks(lifecycle, steps, replaced, register);
        }

        return new RangeLocks(lifecycle, steps, replaced);
    }

    private sealed class OnParallelBus : OperationSet
    {
        public OnParallelBus(ParallelArray array, Replacements replaced)
            : base(array.Steps, array, replaced)
        {
            Runs = new RunOperations(Lifecycle, Reads, Programs, replaced, new CachedRuns(array, Reads, Results));
            Copy = new CopyOperation(Lifecycle, array, Reads, Programs, CopyBack.For(array, Results));
            Identity = new ParallelIdentityReads(Lifecycle, array);
            Planes = new TwoPlaneOperations(Lifecycle, array, Programs, Blocks, Locks, Results);
        }

        public override RunOperations Runs { get; }

        public override CopyOperation Copy { get; }

        public override IdentityReads Identity { get; }

        public override TwoPlaneOperations Planes { get; }
    }

    private sealed class OnSpiBus : OperationSet
    {
        public OnSpiBus(SpiArray array, Replacements replaced)
            : base(array.Steps, array, replaced)
        {
            Runs = new RunOperations(Lifecycle, Reads, Programs, replaced, cached: null);
            Copy = new CopyOperation(Lifecycle, array, Reads, Programs, DataMove.For(array, Results));
            Identity = new SpiIdentityReads(Lifecycle, array);
        }

        public override RunOperations Runs { get; }

        public override CopyOperation Copy { get; }

        public override IdentityReads Identity { get; }
    }
}
