using System.Buffers;
using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;
using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Boards;

/// <summary>A saved U-Boot environment: a CRC-32, a serial number if there are two copies, and <c>name=value</c> strings.</summary>
/// <param name="Variables">The variables, by name.</param>
/// <param name="Size">The bytes that its checksum covers, with its header; or those of its strings if no size has that checksum.</param>
/// <param name="IsIntact">Whether the checksum holds.</param>
/// <param name="Serial">The number that tells the newer of two copies, if it has one.</param>
internal sealed partial record BootEnvironment(IReadOnlyDictionary<string, string> Variables, int Size, bool IsIntact, byte? Serial)
{
    /// <summary>An environment begins, and ends, at a multiple of this.</summary>
    public const int Alignment = 512;

    private const int CrcBytes = 4;
    private const int MaxBytes = 1 << 20;
    private const int MaxNameBytes = 64;
    private const int MaxExpansions = 4;
    private const int MaxValueCharacters = 1 << 14;

    /// <summary>Fewer strings than this, with a wrong checksum, are as likely some other data.</summary>
    private const int FewestVariablesOfDamaged = 3;

    private static readonly SearchValues<byte> NameBytes =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_.#-+:"u8);

    /// <summary>Whether a name, an equals sign and a value follow the header. It is a quick test of one sector.</summary>
    public static bool MayBegin(ReadOnlySpan<byte> bytes)
    {
        // Byte 4 is the serial number or the name's first letter.
        if (bytes.Length < MaxNameBytes + CrcBytes + 1 || !(NameBytes.Contains(bytes[5]) || bytes[5] == '='))
        {
            return false;
        }

        ReadOnlySpan<byte> text = bytes[(CrcBytes + 1)..];
        int nameEnd = text[..MaxNameBytes].IndexOfAnyExcept(NameBytes);
        if (nameEnd < 0 || text[nameEnd] != '=')
        {
            return false;
        }

        int valueEnd = text.IndexOfAnyExceptInRange((byte)' ', (byte)'~');
        return valueEnd < 0 || text[valueEnd] is 0 or (byte)'\t';
    }

    /// <summary>The environment that begins here, intact or not, or null if the bytes are something else.</summary>
    public static BootEnvironment? Read(ByteSource source, long offset)
    {
        if (!MayBegin(source.ReadUpTo(offset, Alignment)))
        {
            return null;
        }

        byte[] bytes = source.ReadUpTo(offset, MaxBytes);
        int stringsEnd = bytes.AsSpan(CrcBytes + 1).IndexOf([(byte)0, (byte)0]) + CrcBytes + 1;
        if (stringsEnd <= CrcBytes)
        {
            return null;
        }

        foreach (int start in (ReadOnlySpan<int>)[CrcBytes, CrcBytes + 1])
        {
            if (FindSize(bytes, start, stringsEnd) is int size)
            {
                return new(Parse(bytes.AsSpan(start..stringsEnd)), size, IsIntact: true, start > CrcBytes ? bytes[CrcBytes] : null);
            }
        }

        Dictionary<string, string> variables = Parse(bytes.AsSpan((CrcBytes + 1)..stringsEnd));
        bool isOfUBoot = variables.Count >= FewestVariablesOfDamaged
            && variables.Keys.Any(name => name.Contains("boot") || name == "mtdparts");
        return isOfUBoot ? new(variables, stringsEnd, IsIntact: false, Serial: null) : null;
    }

    /// <summary>Whether U-Boot takes this copy rather than the other. The serial number counts up, and wraps.</summary>
    public bool Replaces(BootEnvironment other) => (Serial, other.Serial) switch
    {
        _ when Size != other.Size => false,
        (0, 255) => true,
        (255, 0) => false,
        _ => Serial > other.Serial,
    };

    /// <summary>The tables of its <c>mtdparts</c> and of its <c>bootargs</c>.</summary>
    /// <exception cref="InvalidDataException">One is malformed.</exception>
    public List<StatedMap> Maps(string source)
    {
        List<StatedMap> maps = [];
        if (Expand("mtdparts") is { Length: > 0 } own)
        {
            maps.AddRange(Mtdparts.Parse(own, source));
        }

        if (Expand("bootargs") is { } arguments && Mtdparts.IsIn(arguments))
        {
            maps.AddRange(Mtdparts.Parse(arguments, $"the bootargs of {source}"));
        }

        return maps;
    }

    /// <summary>Nothing states the size, so each is tried. The CRC is in the board's byte order.</summary>
    private static int? FindSize(ReadOnlySpan<byte> bytes, int start, int stringsEnd)
    {
        uint littleEndian = ReadUInt32LittleEndian(bytes);
        uint bigEndian = ReadUInt32BigEndian(bytes);
        var crc = new Crc32();
        for (int end = Alignment; start < bytes.Length; end += Alignment)
        {
            end = Math.Min(end, bytes.Length);
            crc.Append(bytes[start..end]);
            start = end;
            uint value = crc.GetCurrentHashAsUInt32();
            if (end > stringsEnd && (value == littleEndian || value == bigEndian))
            {
                return end;
            }
        }

        return null;
    }

    private static Dictionary<string, string> Parse(ReadOnlySpan<byte> strings)
    {
        Dictionary<string, string> variables = [];
        foreach (string entry in Encoding.UTF8.GetString(strings).Split('\0'))
        {
            if (entry.Split('=', 2) is [string name, string value])
            {
                variables[name] = value;
            }
        }

        return variables;
    }

    [GeneratedRegex(@"\$(\{(?<name>[^{}$]{1,64})\}|\((?<name>[^()$]{1,64})\)|(?<name>\w+))")]
    private static partial Regex Reference();

    /// <summary>A variable with those that it names filled in. One that is not set stays as it is written.</summary>
    private string? Expand(string name)
    {
        string? value = Variables.GetValueOrDefault(name);
        int room = MaxValueCharacters;
        for (int round = 0; round < MaxExpansions && value is not null; round++)
        {
            value = Reference().Replace(value, reference =>
            {
                string filled = Variables.GetValueOrDefault(reference.Groups["name"].Value, reference.Value);
                room -= filled.Length;
                return room >= 0 ? filled : reference.Value;
            });
        }

        return value;
    }
}
