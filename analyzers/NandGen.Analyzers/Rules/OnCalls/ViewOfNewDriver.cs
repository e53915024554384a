using NandGen.Analyzers.Code;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>A method hands out a device of a driver that it has just made and then lets go of, so that nothing can initialize it.</summary>
internal static class ViewOfNewDriver
{
    public static Diagnostic? Check(Routine routine)
    {
        // Where the method itself uses a chip, the first use is reported.
        DriverTypes types = routine.Body.Types;
        if (routine.LinkCalls.Count == 0 || routine.DriverCalls.Count > 0
            || routine.LinkCalls.Exists(call => types.MemberOf(call.Callee()!)!.Operation is not null))
        {
            return null;
        }

        foreach (IInvocationOperation call in routine.LinkCalls.OfType<IInvocationOperation>())
        {
            if (types.MemberOf(call.TargetMethod)!.Link is { IsView: true, ChipParameter: >= 0 and int position }
                && call.ArgumentFor(call.TargetMethod.Parameters[position])?.Value.WithoutConversions() is { } chip
                && IsNew(SourceOf(chip, routine), types))
            {
                string message = $"{call.TargetMethod.Name} is wrong: the driver is not initialized, and nothing can do that through "
                    + "the device; call Initialize first [not-initialized]";
                return Diagnostic.Create(Descriptors.Uninitialized, call.Syntax.GetLocation(), message);
            }
        }

        return null;
    }

    /// <summary>What a local was set to, if this is its only use.</summary>
    private static IOperation? SourceOf(IOperation chip, Routine routine)
    {
        if (chip is not ILocalReferenceOperation { Local: var local })
        {
            return chip;
        }

        bool isUsedAgain = chip.Ancestors().Last().Descendants()
            .Any(use => use != chip && SymbolEqualityComparer.Default.Equals(use.VariableSymbol(), local));
        return isUsedAgain ? null : routine.Body.InitializerOf(local)?.WithoutConversions();
    }

    private static bool IsNew(IOperation? source, DriverTypes types) => source?.Callee() is { } maker
        && (source is IObjectCreationOperation
            ? types.MadeAsNewBy(maker) is not null
            : types.MemberOf(maker)?.Link?.NewDriver is { IsInitialized: false });
}
