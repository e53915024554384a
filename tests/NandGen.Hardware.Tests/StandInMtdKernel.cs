using System.Runtime.InteropServices;
using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Hardware.Tests;

/// <summary>
/// A kernel with one chip of 2048+64-byte pages, which answers as Linux 6.12 was seen to. It reads each request by the offsets in
/// Linux's header, not through the library's structures.
/// </summary>
internal sealed class StandInMtdKernel : IDisposable
{
    public const int Page = 2048;
    public const int Spare = 64;
    public const int Block = 64 * Page;

    private readonly TemporaryFolder _root = new();
    private readonly Dictionary<long, byte[]> _pages = [];
    private uint _corrected;
    private uint _failed;
    private bool _isHeld;

    public StandInMtdKernel()
    {
        _root.Write("proc/self/mountinfo", "25 1 0:22 / /sys rw,relatime - sysfs sysfs rw\n");
        Directory.CreateDirectory(_root.PathOf("sys/class/mtd"));
    }

    public bool HasMemRead { get; init; } = true;

    /// <summary>The flips in the page at each offset. More than 4 cannot be corrected.</summary>
    public Dictionary<long, int> Flips { get; } = [];

    public HashSet<long> BadBlocks { get; } = [];

    /// <summary>The error number that every program and erase gives.</summary>
    public int WriteError { get; set; }

    public bool IsLocked { get; set; }

    /// <summary>How many of the next reads coincide with another reader's failure.</summary>
    public int OthersFailures { get; set; }

    public int Changes { get; private set; }

    public byte[] RawPageAt(long offset) =>
        _pages.TryGetValue(offset, out byte[]? page) ? page : _pages[offset] = [.. Enumerable.Repeat((byte)0xFF, Page + Spare)];

    public void AddPartition(int number, string name, long offset, long bytes, string type = "nand", int flags = 0x400, string within = "")
    {
        string folder = $"sys/devices/platform/nand/mtd/{within}/mtd{number}";
        string facts = $"name={name};type={type};offset={offset};size={bytes};flags=0x{flags:x};erasesize={Block};writesize={Page};"
            + $"oobsize={Spare};ecc_strength=4;ecc_step_size=512;bitflip_threshold=3";
        foreach (string[] fact in facts.Split(';').Select(fact => fact.Split('=')))
        {
            _root.Write($"{folder}/{fact[0]}", fact[1] + "\n");
        }

        Directory.CreateSymbolicLink(_root.PathOf($"sys/class/mtd/mtd{number}"), Path.GetFullPath(_root.PathOf(folder)));
        Directory.CreateDirectory(_root.PathOf($"sys/class/mtd/mtd{number}ro"));
    }

    public void AttachUbi(int number) => _root.Write("sys/class/ubi/ubi0/mtd_num", $"{number}\n");

    public void Mount(int number) => _root.Write("proc/self/mountinfo", $"27 1 31:{number} / /mnt/data rw - jffs2 mtd{number} rw\n");

    public MtdDevice Open(string pathOrName) =>
        MtdDevice.Open(pathOrName, new MtdSystem(_root.Root, (_, isWritable) => new Node(this, isWritable)));

    public void Dispose() => _root.Dispose();

    private sealed class Node(StandInMtdKernel kernel, bool isWritable) : IMtdFile
    {
        private bool _isRaw;
        private bool _holds;

        public int Control(uint request, nint argument)
        {
            Assert.Equal(0x4D13u, request);
            _isRaw = argument == 3;
            return 0;
        }

        public int Control(uint request, Span<byte> argument)
        {
            Assert.True(argument.Length >= ((request >> 16) & 0x3FFF));
            long offset = ReadInt64LittleEndian(argument);
            return (request & 0xFF) switch
            {
                1 => Fill(argument, (12, Block), (16, Page)),
                11 => kernel.BadBlocks.Contains(offset / Block) ? 1 : 0,
                12 => Change(() => kernel.BadBlocks.Add(offset / Block)),
                17 => Fill(argument, (264, 2), (268, 34)),
                18 => Fill(argument, (0, (int)kernel._corrected), (4, (int)kernel._failed)),
                20 => Erase(offset, ReadInt64LittleEndian(argument[8..])),
                22 => Give(kernel.RawPageAt(offset), Page, ReadInt32LittleEndian(argument[12..]), argument[16..]),
                23 => kernel.IsLocked ? 1 : -95,
                24 => Write(offset, argument),
                26 when kernel.HasMemRead => MemRead(offset, argument),
                _ => -25,
            };
        }

        public int Read(Span<byte> data, long offset)
        {
            Load(offset, _isRaw).AsSpan(0, data.Length).CopyTo(data);
            return data.Length;
        }

        public bool TryLock()
        {
            _holds = !kernel._isHeld;
            kernel._isHeld = true;
            return _holds;
        }

        public void Dispose() => kernel._isHeld &= !_holds;

        private static int Fill(Span<byte> argument, params (int Offset, int Value)[] fields)
        {
            foreach ((int offset, int value) in fields)
            {
                WriteInt32LittleEndian(argument[offset..], value);
            }

            return 0;
        }

        private static int Give(byte[] page, int column, int bytes, Span<byte> address)
        {
            if (bytes > 0)
            {
                Marshal.Copy(page, column, (nint)ReadInt64LittleEndian(address), bytes);
            }

            return 0;
        }

        private byte[] Load(long offset, bool isRaw)
        {
            byte[] page = [.. kernel.RawPageAt(offset)];
            int flips = kernel.Flips.GetValueOrDefault(offset);
            if (isRaw || flips > 4)
            {
                page[0] ^= (byte)((1 << flips) - 1);
            }

            if (!isRaw)
            {
                kernel._corrected += flips <= 4 ? (uint)flips : 0;
                kernel._failed += flips > 4 || kernel.OthersFailures-- > 0 ? 1u : 0;
            }

            return page;
        }

        private int MemRead(long offset, Span<byte> request)
        {
            bool isRaw = request[40] == 2;
            byte[] page = Load(offset, isRaw);
            Give(page, 0, ReadInt32LittleEndian(request[8..]), request[24..]);
            Give(page, Page, ReadInt32LittleEndian(request[16..]), request[32..]);
            int flips = isRaw ? 0 : kernel.Flips.GetValueOrDefault(offset);
            if (flips > 4)
            {
                return Fill(request, (48, 1)) - 74;
            }

            Fill(request, (52, flips), (56, flips));
            return flips > 0 ? -117 : 0;
        }

        private int Write(long offset, Span<byte> request)
        {
            byte[] bytes = [.. Enumerable.Repeat((byte)0xFF, Page + Spare)];
            Marshal.Copy((nint)ReadInt64LittleEndian(request[24..]), bytes, 0, ReadInt32LittleEndian(request[8..]));
            if (ReadInt32LittleEndian(request[16..]) > 0)
            {
                Marshal.Copy((nint)ReadInt64LittleEndian(request[32..]), bytes, Page, Spare);
            }

            return Change(() => kernel._pages[offset] = [.. kernel.RawPageAt(offset).Zip(bytes, (old, sent) => (byte)(old & sent))]);
        }

        private int Erase(long offset, long bytes) => Change(() =>
        {
            for (long page = offset; page < offset + bytes; page += Page)
            {
                kernel._pages.Remove(page);
            }
        });

        private int Change(Action change)
        {
            if (!isWritable || kernel.WriteError != 0)
            {
                return isWritable ? -kernel.WriteError : -1;
            }

            kernel.Changes++;
            change();
            return 0;
        }
    }
}
