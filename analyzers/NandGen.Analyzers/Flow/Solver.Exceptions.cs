using Microsoft.CodeAnalysis.FlowAnalysis;

namespace NandGen.Analyzers.Flow;

// The graph has no edges for exceptions, so they are routed here by its regions.
internal sealed partial class Solver
{
    private enum Catches
    {
        No,
        Doubtfully,
        Sometimes,
        Always,
    }

    private static bool IsInTry(ControlFlowRegion? region) =>
        region is not null && (region.Kind == ControlFlowRegionKind.Try || IsInTry(region.EnclosingRegion));

    private static bool Derives(ITypeSymbol? type, ITypeSymbol ancestor) =>
        type is not null && (SymbolEqualityComparer.Default.Equals(type, ancestor) || Derives(type.BaseType, ancestor));

    private void Throw(BasicBlock block, List<World> worlds)
    {
        IOperation? thrown = block.BranchValue is IConversionOperation conversion ? conversion.Operand : block.BranchValue;
        Unwind(block, worlds, isExplicit: true, handled => thrown is IObjectCreationOperation
            ? Derives(thrown.Type, handled) ? Catches.Always : Catches.No
            : Catches.Doubtfully);
    }

    private void Raise(BasicBlock block, Failures failures)
    {
        ITypeSymbol? timeout = _routine.Body.Types.TimeoutException;
        Unwind(block, failures.Timeouts.Worlds, isExplicit: false, handled => Derives(timeout, handled) ? Catches.Always : Catches.No);
        Unwind(block, failures.Calls.Worlds, isExplicit: false, handled =>
            _routine.Body.Types.IsInRuntime(handled) ? Catches.Doubtfully : Catches.Sometimes);
        Unwind(block, failures.Others.Worlds, isExplicit: false, _ => Catches.Doubtfully);
    }

    private void Unwind(BasicBlock block, List<World> worlds, bool isExplicit, Func<ITypeSymbol, Catches> catches)
    {
        for (ControlFlowRegion region = block.EnclosingRegion; worlds.Count > 0 && region.EnclosingRegion is { } statement;
            region = statement)
        {
            if (region.Kind != ControlFlowRegionKind.Try)
            {
                continue;
            }

            if (statement.Kind == ControlFlowRegionKind.TryAndFinally)
            {
                // Clean-up code is not blamed for an exception that nothing in the method expects.
                worlds = isExplicit ? worlds : worlds.ConvertAll(world => world with { IsDoubtful = true, HasFailed = true });
                worlds = RunFinally(statement.NestedRegions[1], worlds);
                continue;
            }

            foreach (ControlFlowRegion handler in statement.NestedRegions.Skip(1))
            {
                Catches verdict = catches(handler.ExceptionType!);
                bool hasFilter = handler.Kind == ControlFlowRegionKind.FilterAndHandler;
                bool isDoubtful = verdict == Catches.Doubtfully || hasFilter;
                if (verdict != Catches.No)
                {
                    List<World> caught =
                        worlds.ConvertAll(world => world with { IsDoubtful = world.IsDoubtful || isDoubtful, HasFailed = false });
                    Enter(handler.FirstBlockOrdinal, caught, widen: false);
                }

                if (!hasFilter && (verdict == Catches.Always || handler.ExceptionType!.BaseType?.BaseType is null))
                {
                    return;
                }
            }
        }
    }
}
