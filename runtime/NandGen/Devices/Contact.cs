namespace NandGen;

/// <summary>
/// The one rule that tells a chip that has stopped answering from one that has bad news. A device without the check is taken at its word.
/// </summary>
internal static class Contact
{
    // What data lines give when nothing drives them.
    private const byte IdleStatus = 0xFF;

    /// <summary>Comes before every verdict on a page or block, since a loose clip looks like erased pages and failing blocks.</summary>
    public static void Require(IPageDevice device) => device.Find<IContactCheck>()?.CheckContact();

    /// <summary>Runs a job over many blocks. It neither returns nor blames the chip unless the chip still answers at the end.</summary>
    public static T Throughout<T>(IPageDevice device, Func<T> job) =>
        ThroughoutAsync(device, () => Task.FromResult(job())).GetAwaiter().GetResult();

    /// <inheritdoc cref="Throughout"/>
    public static async Task<T> ThroughoutAsync<T>(IPageDevice device, Func<Task<T>> job)
    {
        try
        {
            T result = await job().ConfigureAwait(false);
            Require(device);
            return result;
        }
        catch (NandException failure) when (failure is not (NandContactException or NandSequenceException))
        {
            ThrowIfLost(device, failure);
            throw;
        }
    }

    /// <summary>Throws <see cref="NandContactException"/>, with the failure's place, if a failure is really a loss of contact.</summary>
    public static void ThrowIfLost(IPageDevice device, NandException failure)
    {
        // The lines may have been idle for just the moment of the status read, so that the chip answers again by now.
        if (failure.Status == IdleStatus || !Answers(device))
        {
            var context = new NandContext(failure.Part, failure.Operation, failure.Block, failure.Page, failure.Status);
            throw new NandContactException(context, innerException: failure);
        }
    }

    private static bool Answers(IPageDevice device)
    {
        try
        {
            Require(device);
            return true;
        }
        catch (NandSequenceException)
        {
            // The failure has left the chip busy, and stands as it is.
            return true;
        }
        catch (NandContactException)
        {
            return false;
        }
    }
}
