using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Security.Cryptography;

namespace NandGen.Boards;

/// <summary>A FIT: a device tree that holds a kernel, other device trees and the like, each with its hashes.</summary>
internal sealed class FitImage
{
    private const int MaxImages = 256;
    private const int MaxHashes = 4;
    private const int MaxOverlap = 4;
    private const int MaxTreeBytes = 1 << 20;

    private readonly DeviceTree _tree;

    private FitImage(DeviceTree tree, List<Part> parts)
    {
        _tree = tree;
        Parts = parts;
        Size = Math.Max(tree.Size, parts.Max(part => part.Data.End) - tree.Offset);
    }

    public IReadOnlyList<Part> Parts { get; }

    /// <summary>Its bytes, with the data that follows the tree.</summary>
    public long Size { get; }

    public string? Description => _tree.Root.Text("description");

    /// <summary>The FIT that a tree is, or null if it is a plain device tree.</summary>
    /// <exception cref="InvalidDataException">Its images overlap so much that hashing them would take very long.</exception>
    public static FitImage? Of(DeviceTree tree)
    {
        List<Part> parts = [];
        foreach (TreeNode node in tree.Root.Child("images")?.Children.Take(MaxImages) ?? [])
        {
            if (DataOf(node, tree) is { } data)
            {
                parts.Add(new Part(node, data));
            }
        }

        Extent[] present = [.. parts.Select(part => part.Data).Where(data => tree.Bytes.Holds(data.Offset, data.Size))];
        if (present.Length > 0 && present.Sum(data => data.Size) > MaxOverlap * (present.Max(data => data.End) - tree.Offset))
        {
            throw tree.Fault("its images lie on top of each other");
        }

        return parts.Count > 0 ? new FitImage(tree, parts) : null;
    }

    /// <summary>Computes a part's hashes. Signatures are not checked.</summary>
    public Checksums Check(Part part)
    {
        if (!_tree.Bytes.Holds(part.Data.Offset, part.Data.Size))
        {
            return Checksums.Fail;
        }

        Checksums result = Checksums.None;
        IEnumerable<TreeNode> hashes = part.Node.Children.Where(child => child.Name.StartsWith("hash", StringComparison.Ordinal));
        foreach (TreeNode hash in hashes.Take(MaxHashes))
        {
            if (hash.Value("value") is { } stated && Compute(hash.Text("algo"), part.Data) is { } computed)
            {
                result = result.And(computed.AsSpan().SequenceEqual(stated) ? Checksums.Hold : Checksums.Fail);
            }
        }

        return result;
    }

    /// <summary>The device trees in it that are stored plain or in gzip.</summary>
    /// <param name="source">What messages call the FIT.</param>
    /// <exception cref="InvalidDataException">One of them is damaged.</exception>
    public IEnumerable<(string Name, DeviceTree Tree)> Trees(string source)
    {
        foreach (Part part in Parts.Where(part => part.Node.Text("type") == "flat_dt"))
        {
            string name = $"'{part.Node.Name}' in {source}";
            if (Check(part) == Checksums.Fail)
            {
                throw new InvalidDataException($"The device tree {name} fails its hash.");
            }

            switch (part.Node.Text("compression"))
            {
                case null or "none":
                    yield return (name, DeviceTree.Read(_tree.Bytes, part.Data.Offset, name));
                    break;
                case "gzip":
                    yield return (name, DeviceTree.Read(Inflate(part.Data, name), 0, name));
                    break;
            }
        }
    }

    private static Extent? DataOf(TreeNode node, DeviceTree tree)
    {
        if (node.Properties.TryGetValue("data", out Extent inline))
        {
            return inline;
        }

        // Outside data lies at a position from the tree's start, or at an offset from its aligned end.
        long? start = node.Cell("data-position") ?? ((tree.Size + 3) & ~3L) + node.Cell("data-offset");
        return start is null || node.Cell("data-size") is not uint size ? null : new Extent(tree.Offset + start.Value, size);
    }

    private StreamBytes Inflate(Extent data, string name)
    {
        byte[] packed = _tree.Bytes.ReadUpTo(data.Offset, (int)Math.Min(data.Size, MaxTreeBytes));
        using var gzip = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        byte[] tree = GC.AllocateUninitializedArray<byte>(MaxTreeBytes);
        try
        {
            return new StreamBytes(new MemoryStream(tree, 0, gzip.ReadAtLeast(tree, tree.Length, throwOnEndOfStream: false)));
        }
        catch (InvalidDataException damage)
        {
            throw new InvalidDataException($"The device tree {name} is damaged gzip.", damage);
        }
    }

    private byte[]? Compute(string? algorithm, Extent data)
    {
        if (algorithm == "crc32")
        {
            var crc = new Crc32();
            _tree.Bytes.ReadInChunks(data.Offset, data.Size, crc.Append);
            byte[] value = new byte[4];
            BinaryPrimitives.WriteUInt32BigEndian(value, crc.GetCurrentHashAsUInt32());
            return value;
        }

        if (algorithm is not ("md5" or "sha1" or "sha256" or "sha384" or "sha512"))
        {
            return null;
        }

        using var hash = IncrementalHash.CreateHash(new HashAlgorithmName(algorithm.ToUpperInvariant()));
        _tree.Bytes.ReadInChunks(data.Offset, data.Size, hash.AppendData);
        return hash.GetHashAndReset();
    }

    /// <summary>One of the images in a FIT. Its data may lie past the end of the bytes.</summary>
    internal sealed record Part(TreeNode Node, Extent Data);
}
