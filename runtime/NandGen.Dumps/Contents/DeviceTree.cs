using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Boards;

/// <summary>A flattened device tree, as the Devicetree Specification's chapter 5 has it. Values are read when they are asked for.</summary>
internal sealed class DeviceTree
{
    private const int HeaderBytes = 40;
    private const int MaxStringBytes = 1 << 20;
    private const int MaxNameBytes = 256;
    private const int MaxDepth = 64;
    private const int MaxTokens = 200_000;

    private const uint BeginNode = 1;
    private const uint EndNode = 2;
    private const uint Property = 3;
    private const uint Nothing = 4;

    private readonly string _name;
    private readonly byte[] _strings;
    private long _position;
    private int _tokens;

    private DeviceTree(ByteSource bytes, long offset, string name)
    {
        (Bytes, Offset, _name) = (bytes, offset, name);
        byte[] header = bytes.ReadUpTo(offset, HeaderBytes);
        if (!IsHeader(header))
        {
            throw Fault("its header is wrong, or of a version other than 16 or 17");
        }

        Size = ReadUInt32BigEndian(header.AsSpan(4));
        long stringsAt = ReadUInt32BigEndian(header.AsSpan(12));
        long stringBytes = ReadUInt32BigEndian(header.AsSpan(32));
        if (!bytes.Holds(offset, Size))
        {
            throw Fault($"it is cut short, since it should have {Size} bytes");
        }

        if (stringBytes > MaxStringBytes || stringsAt + stringBytes > Size)
        {
            throw Fault("its table of names lies outside it, or has more than 1 MiB");
        }

        _strings = bytes.ReadUpTo(offset + stringsAt, (int)stringBytes);
        _position = ReadUInt32BigEndian(header.AsSpan(8));
        Root = NextToken() == BeginNode ? ReadNode(depth: 1) : throw Fault("it does not begin with a node");
    }

    public static ReadOnlySpan<byte> Magic => [0xD0, 0x0D, 0xFE, 0xED];

    public ByteSource Bytes { get; }

    public long Offset { get; }

    public long Size { get; }

    public TreeNode Root { get; }

    /// <summary>Whether a tree's header lies here, rather than only its magic number, which programs hold too.</summary>
    public static bool BeginsAt(ByteSource bytes, long offset) => IsHeader(bytes.ReadUpTo(offset, HeaderBytes));

    /// <exception cref="InvalidDataException">It is damaged, or past a limit.</exception>
    public static DeviceTree Read(ByteSource bytes, long offset, string name) => new(bytes, offset, name);

    public InvalidDataException Fault(string cause) => new($"{_name} is a damaged device tree: {cause}.");

    private static bool IsHeader(ReadOnlySpan<byte> header) => header.Length == HeaderBytes && header.StartsWith(Magic)
        && ReadUInt32BigEndian(header[20..]) is 16 or 17 && ReadUInt32BigEndian(header[24..]) <= 17;

    private static string? NameAt(ReadOnlySpan<byte> bytes)
    {
        int length = bytes[..Math.Min(bytes.Length, MaxNameBytes)].IndexOf((byte)0);
        return length < 0 ? null : Encoding.UTF8.GetString(bytes[..length]);
    }

    private TreeNode ReadNode(int depth)
    {
        if (depth > MaxDepth)
        {
            throw Fault($"its nodes are nested more than {MaxDepth} deep");
        }

        byte[] start = Bytes.ReadUpTo(Offset + _position, MaxNameBytes);
        var node = new TreeNode(NameAt(start) ?? throw Fault("a node's name has no end"), Bytes);
        Skip(Array.IndexOf(start, (byte)0) + 1);
        for (uint token = NextToken(); token != EndNode; token = NextToken())
        {
            switch (token)
            {
                case BeginNode:
                    node.Children.Add(ReadNode(depth + 1));
                    break;
                case Property:
                    ReadProperty(node);
                    break;
                default:
                    throw Fault($"byte {_position - 4} begins neither a node nor a property");
            }
        }

        return node;
    }

    private void ReadProperty(TreeNode node)
    {
        uint length = NextWord();
        uint nameAt = NextWord();
        string? name = nameAt < _strings.Length ? NameAt(_strings.AsSpan((int)nameAt)) : null;
        node.Properties[name ?? throw Fault("a property's name lies outside the table of names")] = new Extent(Offset + _position, length);
        Skip(length);
    }

    private uint NextToken()
    {
        uint token;
        do
        {
            token = ++_tokens <= MaxTokens ? NextWord() : throw Fault($"it has more than {MaxTokens} entries");
        }
        while (token == Nothing);

        return token;
    }

    private uint NextWord()
    {
        Span<byte> word = stackalloc byte[4];
        Skip(word.Length);
        Bytes.Read(Offset + _position - word.Length, word);
        return ReadUInt32BigEndian(word);
    }

    private void Skip(long bytes)
    {
        _position += (bytes + 3) & ~3L;
        if (_position > Size)
        {
            throw Fault("a node runs past its end");
        }
    }
}

/// <summary>Some bytes of a <see cref="ByteSource"/>.</summary>
internal readonly record struct Extent(long Offset, long Size)
{
    public long End => Offset + Size;
}

/// <summary>A node of a device tree.</summary>
internal sealed class TreeNode(string name, ByteSource bytes)
{
    private const int MaxValueBytes = 1 << 14;

    public string Name => name;

    public List<TreeNode> Children { get; } = [];

    public Dictionary<string, Extent> Properties { get; } = [];

    public TreeNode? Child(string childName) => Children.Find(child => child.Name == childName);

    public bool Has(string property) => Properties.ContainsKey(property);

    /// <summary>A small value. Of a larger one it gives the start.</summary>
    public byte[]? Value(string property) =>
        Properties.TryGetValue(property, out Extent value) ? bytes.ReadUpTo(value.Offset, (int)Math.Min(value.Size, MaxValueBytes)) : null;

    /// <summary>A string, or a list of strings with spaces between them.</summary>
    public string? Text(string property) =>
        Value(property) is { } value ? Encoding.UTF8.GetString(value).TrimEnd('\0').Replace('\0', ' ') : null;

    public uint? Cell(string property) => Value(property) is { Length: 4 } value ? ReadUInt32BigEndian(value) : null;
}
