using NandGen.Ecc;

namespace NandGen.Driver.Tests;

/// <summary>The Hamming engine of STM32's FMC, bit by bit, as Linux's stm32_fmc2_nand.c reads its result. It only computes.</summary>
internal sealed class FmcHammingEngine(Controller controller) : IEccEngine
{
    public int SectorBytes => 512;

    public int ParityBytes => 3;

    public int Strength => 1;

    public int Sectors { get; private set; }

    public static byte[] ParityOf(ReadOnlySpan<byte> sector)
    {
        int parity = 0;
        for (int address = 0; address < 8 * sector.Length; address++)
        {
            if (((sector[address / 8] >> (address % 8)) & 1) == 0)
            {
                continue;
            }

            for (int addressBit = 0; addressBit < 12; addressBit++)
            {
                parity ^= 1 << ((2 * addressBit) + ((address >> addressBit) & 1));
            }
        }

        return [(byte)parity, (byte)(parity >> 8), (byte)(parity >> 16)];
    }

    public void BeginParity() => controller.Listen();

    public void EndParity(Span<byte> parity)
    {
        byte[] heard = controller.StopListening();
        Assert.Equal(512, heard.Length);
        ParityOf(heard).CopyTo(parity);
        Sectors++;
    }
}

/// <summary>An engine that corrects, by a code that is no layout's: the software codec could neither write nor read its pages.</summary>
internal sealed class SecretBchEngine(Controller controller) : IEccEngine
{
    private const byte Secret = 0x5A;

    private static readonly BchCode Code = new(dataBytes: 512, strength: 8);

    public int SectorBytes => 512;

    public int ParityBytes => 13;

    public int Strength => 8;

    public bool CanCorrect => true;

    public static byte[] ParityOf(ReadOnlySpan<byte> sector)
    {
        byte[] parity = new byte[13];
        Code.Encode(sector, parity);
        return Disguised(parity);
    }

    public void BeginParity() => controller.Listen();

    public void EndParity(Span<byte> parity) => ParityOf(controller.StopListening()).CopyTo(parity);

    public void BeginCorrection() => controller.Listen();

    // Like hardware, it goes only by what it heard: the data, and straight after it the parity.
    public bool EndCorrection(Span<byte> data, ReadOnlySpan<byte> parity, out int bitFlips)
    {
        byte[] heard = controller.StopListening();
        Assert.InRange(heard.Length, 525, 526);
        EccResult result = Code.Correct(heard.AsSpan(0, 512), Disguised(heard[512..525]));
        heard.AsSpan(0, 512).CopyTo(data);
        bitFlips = result.BitFlips;
        return !result.IsUncorrectable;
    }

    private static byte[] Disguised(byte[] parity) => [.. parity.Select(value => (byte)(value ^ Secret))];
}
