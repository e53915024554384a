using System.Runtime.InteropServices;

namespace NandGen.Benchmarks.Ecc;

/// <summary>Linux's code, from the library that peer/build.sh makes.</summary>
internal sealed unsafe class Linux(string libraryPath)
{
    private readonly nint _library = NativeLibrary.Load(libraryPath);

    public nint CreateBch(int fieldBits, int strength) =>
        ((delegate* unmanaged<int, int, uint, byte, nint>)Find("bch_init"))(fieldBits, strength, 0, 0);

    public Action Encoder(nint code, Steps steps)
    {
        var encode = (delegate* unmanaged<nint, byte*, int, byte*, int, void>)Find("peer_encode");
        return () => encode(code, steps.DataStart, steps.DataBytes, steps.ParityStart, Steps.Count);
    }

    public Func<int> Corrector(nint code, Steps steps)
    {
        var correct = (delegate* unmanaged<nint, byte*, int, byte*, int, int>)Find("peer_correct");
        return () => correct(code, steps.DataStart, steps.DataBytes, steps.ParityStart, Steps.Count);
    }

    public Action HammingEncoder(Steps steps)
    {
        var encode = (delegate* unmanaged<byte*, int, byte*, int, void>)Find("peer_hamming");
        return () => encode(steps.DataStart, steps.DataBytes, steps.ParityStart, Steps.Count);
    }

    private nint Find(string name) => NativeLibrary.GetExport(_library, name);
}
