using System.Runtime.CompilerServices;
using NandGen.CompilerServices;

namespace NandGen;

/// <summary>Makes page devices of drivers and of other devices.</summary>
public static class PageDevices
{
    private static readonly ConditionalWeakTable<INandChip, ChipPages> OfChips = [];

    /// <summary>A driver's pages as a device. It sends nothing, and gives the same device for the same driver.</summary>
    /// <param name="chip">The driver. It must be initialized before the device is used, and unlocked before it is written.</param>
    /// <returns>The device, which has every optional interface that the driver can serve.</returns>
    [View]
    [Usage("pure")]
    public static IPageDevice AsPageDevice(this INandChip chip)
    {
        ArgumentNullException.ThrowIfNull(chip);
        return OfChips.GetValue(chip, static driver => new ChipPages(driver));
    }

    /// <summary>Some blocks of a device, such as a partition, as a device whose blocks count from 0. No call leaves those blocks.</summary>
    /// <param name="device">The device, which may be a slice itself.</param>
    /// <param name="firstBlock">The block that becomes block 0.</param>
    /// <param name="blockCount">The slice's blocks, bad ones included.</param>
    /// <returns>The slice.</returns>
    [View(First = nameof(firstBlock), Count = nameof(blockCount))]
    [Usage("renumbers pure")]
    public static IPageDevice Slice(this IPageDevice device, [Usage("min=0")] int firstBlock, [Usage("min=1 counts")] int blockCount)
    {
        ArgumentNullException.ThrowIfNull(device);
        ArgumentOutOfRangeException.ThrowIfNegative(firstBlock);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(firstBlock, device.Device.Blocks);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(blockCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(blockCount, device.Device.Blocks - firstBlock);
        return device is DeviceSlice slice
            ? new DeviceSlice(slice.Whole, slice.Offset + firstBlock, blockCount)
            : new DeviceSlice(device, firstBlock, blockCount);
    }

    /// <summary>The device that a slice was cut from, or else the device itself.</summary>
    internal static IPageDevice Whole(this IPageDevice device) => device is DeviceSlice slice ? slice.Whole : device;

    /// <summary>What all devices on one chip have in common. Compare it with <see cref="object.Equals(object)"/>.</summary>
    internal static object Identity(this IPageDevice device) => device.Device.Identity ?? device;

    /// <summary>The bits in a cell. A chip's parameter page is asked first, since the bits of an ID are only a habit.</summary>
    internal static int AskBitsPerCell(this IPageDevice device) =>
        (device.Whole() as ChipPages)?.AskBitsPerCell() ?? device.Device.BitsPerCell;

    /// <summary>An optional interface without which a job cannot be done.</summary>
    internal static T Require<T>(this IPageDevice device)
        where T : class =>
        device.Find<T>() ?? throw new NotSupportedException($"{device.Device.Name} has no {typeof(T).Name}, which this job needs.");
}
