using System.CommandLine;
using NandGen.Tool.Programmers;

namespace NandGen.Tool.Commands;

/// <summary>The gate that every change to a chip goes through: the user agrees, and only then are the blocks unlocked.</summary>
internal sealed class Consent
{
    private readonly Option<bool> _yes;
    private readonly Option<bool> _noUnlock;

    public Consent(ToolCommand command)
    {
        _yes = command.Flag("--yes", "Do not ask before changing the chip.", "-y");
        _noUnlock = command.Flag("--no-unlock", "Leave the chip's block protection as it is.");
        command.ChangesChip = true;
    }

    /// <summary>Asks, unlocks and does the work. If that stops half way, it says how far it came.</summary>
    public T Change<T>(Call call, Bench bench, string plan, BlockReport blocks, Func<T> work)
    {
        bench.RequireWritable();
        bool unlocks = bench.Chip?.Info.Protection is not null && !call.Get(_noUnlock);
        if (!call.Get(_yes))
        {
            call.Terminal.Confirm(unlocks ? $"{plan} Any block protection is lifted first." : plan);
        }

        if (unlocks)
        {
            bench.Chip!.UnlockAll();
            call.Terminal.Note("Block protection is lifted.");
        }

        try
        {
            using Lock.Scope inUse = call.Surroundings.ChipInUse.EnterScope();
            return work();
        }
        catch (Exception) when (blocks.LastBlock >= 0)
        {
            blocks.WarnOfSurprises(call.Terminal);
            call.Terminal.Warn(blocks.LastFinishedBlock is int last
                ? $"The chip is only partly done: the last block that was finished is {last}."
                : "The chip is only partly done: no block was finished.");
            throw;
        }
    }
}
