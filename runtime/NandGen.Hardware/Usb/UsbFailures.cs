using static System.FormattableString;

namespace NandGen.Hardware;

/// <summary>The ways in which a USB programmer fails, each with its remedy.</summary>
internal static class UsbFailures
{
    public static IOException NoLibrary(string? path) => new(path is null
        ? $"libusb-1.0 is not installed. {HowToInstall()}"
        : $"{path} does not load as libusb-1.0. Correct the path, or leave it out to use the system's library.");

    public static IOException NotFound(UsbModel model, (int Bus, int Device)? location) => new(
        $"No {model.Name} ({string.Join(" or ", model.Products)}) is plugged in"
        + $"{(location is var (bus, device) ? $" at {bus}:{device}" : "")}. Check the cable. {model.Advice}".TrimEnd());

    public static IOException Several(UsbModel model, IEnumerable<(int Bus, int Device)> locations) => new(
        $"Several {model.Name} programmers are plugged in, at {string.Join(" and ", locations.Select(at => $"{at.Bus}:{at.Device}"))}. "
        + "Name the one to use by those numbers, or unplug the others.");

    public static IOException Silence(UsbModel model, TimeSpan timeout) =>
        new(Invariant($"The {model.Name} has not answered for {timeout.TotalSeconds:0.###} s. Unplug it and plug it in again."));

    public static IOException Of(LibUsbError error, UsbModel model, UsbProduct product) => new(error switch
    {
        LibUsbError.Access when OperatingSystem.IsLinux() =>
            $"You have no permission to use the {model.Name}. Put the line "
            + $"SUBSYSTEM==\"usb\", ATTR{{idVendor}}==\"{product.Vendor:x4}\", ATTR{{idProduct}}==\"{product.Product:x4}\", "
            + "TAG+=\"uaccess\", GROUP=\"plugdev\" in /etc/udev/rules.d/60-nandgen.rules, and plug the programmer in again.",
        LibUsbError.Access or LibUsbError.Busy =>
            $"The {model.Name} is in use by another program or driver. Close that program, or unplug the programmer and plug it in again.",
        LibUsbError.NotSupported or LibUsbError.NotFound when OperatingSystem.IsWindows() =>
            $"The {model.Name} has no driver that libusb can use. Give its interface {product.Interface} the WinUSB driver, with Zadig.",
        LibUsbError.NoDevice => $"The {model.Name} was unplugged. Check its cable, and plug it in again.",
        _ => $"The {model.Name} failed with libusb's error {error}. Check its cable, and plug it in again, without a hub if you can.",
    });

    private static string HowToInstall()
    {
        if (OperatingSystem.IsWindows())
        {
            return "Put libusb-1.0.dll, from libusb.info, beside the program.";
        }

        return OperatingSystem.IsMacOS()
            ? "Install it with 'brew install libusb'."
            : "Install it: on Debian, Ubuntu or Raspberry Pi OS with 'sudo apt install libusb-1.0-0'.";
    }
}
