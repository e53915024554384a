namespace NandGen.Hardware;

/// <summary>A programmer that has been found and opened, with its interface claimed.</summary>
internal sealed unsafe class LibUsbDevice : IDisposable
{
    private readonly UsbModel _model;
    private UsbProduct _product;
    private readonly bool _isClaimed;

    public LibUsbDevice(UsbModel model, UsbOptions options)
    {
        (Api, _model) = (new LibUsbApi(options.LibraryPath), model);
        nint context;
        Context = Api.Init(&context) >= 0
            ? context
            : throw new IOException("libusb cannot reach this machine's USB. In a container or virtual machine, pass the programmer in.");
        try
        {
            OpenTheOnlyMatch(options.Location);

            // A kernel driver, such as ftdi_sio, is put back on release. Only Linux has any, so a failure means nothing.
            _ = Api.SetAutoDetachKernelDriver(Handle, 1);
            Check(Api.ClaimInterface(Handle, _product.Interface));
            _isClaimed = true;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public LibUsbApi Api { get; }

    public nint Context { get; }

    public nint Handle { get; private set; }

    public int PacketBytes { get; private set; }

    public int ProductId => _product.Product;

    public int Check(int result) => result >= 0 ? result : throw Failure((LibUsbError)result);

    public IOException Failure(LibUsbError error) => UsbFailures.Of(error, _model, _product);

    public void Dispose()
    {
        if (_isClaimed)
        {
            _ = Api.ReleaseInterface(Handle, _product.Interface);
        }

        if (Handle != 0)
        {
            Api.Close(Handle);
        }

        Api.Exit(Context);
    }

    private void OpenTheOnlyMatch((int Bus, int Device)? wanted)
    {
        nint* list;
        int count = Check((int)Api.GetDeviceList(Context, &list));
        try
        {
            List<(nint Device, UsbProduct Product, (int, int) Location)> matches = [];
            foreach (nint device in new ReadOnlySpan<nint>(list, count))
            {
                (int, int) location = (Api.GetBusNumber(device), Api.GetDeviceAddress(device));
                if (ProductOf(device) is { } product && (wanted is null || wanted == location))
                {
                    matches.Add((device, product, location));
                }
            }

            // Taking the first of several could erase the wrong chip.
            (nint chosen, UsbProduct found, _) = matches switch
            {
                [var only] => only,
                [] => throw UsbFailures.NotFound(_model, wanted),
                _ => throw UsbFailures.Several(_model, matches.Select(match => match.Location)),
            };
            _product = found;
            nint handle;
            Check(Api.Open(chosen, &handle));
            Handle = handle;
            PacketBytes = Check(Api.GetMaxPacketSize(chosen, _model.InEndpoint));
        }
        finally
        {
            Api.FreeDeviceList(list, 1);
        }
    }

    private UsbProduct? ProductOf(nint device)
    {
        LibUsbApi.DeviceDescriptor descriptor = default;
        _ = Api.GetDeviceDescriptor(device, &descriptor);
        (ushort, ushort) id = (descriptor.Vendor, descriptor.Product);
        return _model.Products.Where(product => (product.Vendor, product.Product) == id).Cast<UsbProduct?>().FirstOrDefault();
    }
}
