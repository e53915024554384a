using NandGen.Storage.Records;

namespace NandGen.Storage;

/// <summary>
/// Before a store formats unasked, this makes sure that no page holds anything but what a cut left of an earlier attempt.
/// </summary>
internal static class BlankCheck
{
    // Until its first commit, formatting writes only the first pages of the first good blocks.
    private const int BlocksOfAnAttempt = 2;
    private const int PagesOfAnAttempt = 8;

    public static bool IsBlank(IPageDevice device)
    {
        byte[] data = new byte[device.Device.PageBytes];
        int[] good = [.. Enumerable.Range(0, device.Device.Blocks).Where(block => !device.IsBadBlock(block))];
        for (int index = 0; index < good.Length; index++)
        {
            for (int page = 0; page < device.Device.PagesPerBlock; page++)
            {
                bool isReadable = device.TryReadPage(good[index], page, data, out _);
                bool mayBeTorn = index < BlocksOfAnAttempt && page < PagesOfAnAttempt;
                bool isHarmless = isReadable ? IsErased(data) || data.AsSpan().StartsWith(Record.Magic) : IsNearlyErased(data);
                if (!isHarmless && !(mayBeTorn && (!isReadable || CouldBecomeRecord(data))))
                {
                    return false;
                }
            }
        }

        // A chip that has stopped answering looks blank.
        Contact.Require(device);
        return true;
    }

    private static bool IsErased(byte[] data) => !data.AsSpan().ContainsAnyExcept((byte)0xFF);

    /// <summary>A cut in an erase can leave blank pages with more flips than ECC corrects.</summary>
    private static bool IsNearlyErased(byte[] data) => !IsErased(data) && BitCounts.Zeros(data) < data.Length / 16;

    /// <summary>A torn program has cleared only some of the bits that it was to clear.</summary>
    private static bool CouldBecomeRecord(byte[] data)
    {
        bool hasBegun = false;
        for (int index = 0; index < Record.Magic.Length; index++)
        {
            if ((data[index] & Record.Magic[index]) != Record.Magic[index])
            {
                return false;
            }

            hasBegun |= data[index] != 0xFF;
        }

        return hasBegun;
    }
}
