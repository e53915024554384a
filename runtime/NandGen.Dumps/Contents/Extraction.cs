using NandGen.Dumps;

namespace NandGen.Boards;

/// <summary>Writes partitions and their volumes into a folder. Each block is read once for all its files.</summary>
internal sealed class Extraction : IDisposable
{
    // A hostile map could name the same blocks many times, and a hostile volume table could reserve blocks that do not exist.
    private const int MaxFiles = 2048;
    private const int MaxGrowth = 8;
    private const long MaxExtraBytes = 1L << 30;

    private readonly DumpSurvey _survey;
    private readonly string _folder;
    private readonly ContentsOptions _options;
    private readonly List<Plan> _plans;
    private readonly List<DraftFile> _files = [];

    /// <summary>Checks every name, so that a refusal leaves the folder as it was.</summary>
    /// <exception cref="ArgumentException">A file exists, or something is in the way.</exception>
    /// <exception cref="InvalidDataException">The files would be too many or too large.</exception>
    public Extraction(DumpSurvey survey, IReadOnlyList<PartitionReader> partitions, string folder, ContentsOptions options)
    {
        (_survey, _folder, _options) = (survey, folder, options);
        if (File.Exists(folder))
        {
            throw new ArgumentException($"{folder} is a file, not a folder.");
        }

        var names = new FileNames();
        _plans = [.. partitions.Select(partition => MakePlan(partition, Path.Join(folder, names.Take(partition.Partition.Name))))];
        long bytes = Outputs.Sum(output => output.Run.Length);
        if (Outputs.Count() > MaxFiles || bytes > (MaxGrowth * survey.Blocks.Length) + MaxExtraBytes)
        {
            throw new InvalidDataException(
                $"{survey.Info.Name} would give {Outputs.Count()} files with {bytes >> 20} MiB, which no real board does. "
                    + "Choose one partition with --partition.");
        }
    }

    private IEnumerable<Output> Outputs => _plans.SelectMany(plan => plan.Outputs);

    /// <summary>Writes the files under other names, and gives the dump's warnings.</summary>
    public IReadOnlyList<DumpWarning> Copy()
    {
        Directory.CreateDirectory(_folder);
        List<Piece> pieces = [];
        foreach (Output output in Outputs)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(output.Path)!);
            var file = new DraftFile(output.Path, _options.Overwrites, output.Run.Length);
            _files.Add(file);
            pieces.AddRange(output.Run.IndexesOf(0, output.Run.Length).Select(index => new Piece(file.Stream, output.Run, index)));
        }

        ILookup<int, Piece> byBlock = pieces.ToLookup(piece => piece.Run.Blocks[piece.Index]);
        byte[] erased = ErasedBytes.New(_survey.Blocks.BlockBytes);
        using var volumes = new BackgroundWriter();
        Write(BlockRun.Unmapped, erased);
        IReadOnlyList<DumpWarning> warnings = ReadBlocks(byBlock.Select(group => group.Key).Where(block => block >= 0), Write);
        volumes.Finish();
        return warnings;

        // A block of UBI goes to two files. One thread for both would take twice as long as decoding does.
        void Write(int block, ReadOnlySpan<byte> data)
        {
            foreach (Piece piece in byBlock[block])
            {
                _survey.Blocks.Cancellation.ThrowIfCancellationRequested();
                if (piece.IsOfVolume)
                {
                    volumes.Write(piece.File, piece.Offset, piece.In(data));
                }
                else
                {
                    piece.File.Position = piece.Offset;
                    piece.File.Write(piece.In(data));
                }
            }
        }
    }

    /// <summary>Checks what the partitions hold, and gives the files their names.</summary>
    public List<PartitionContents> Finish()
    {
        List<PartitionContents> contents = _plans.ConvertAll(Describe);
        Contact.Require(_survey.Blocks.Device);
        foreach (DraftFile file in _files)
        {
            // A draft ends where its stream stands, and blocks were written in any order.
            file.Stream.Seek(0, SeekOrigin.End);
            file.Commit(mustSurvivePowerLoss: false);
        }

        return contents;
    }

    public void Dispose() => _files.ForEach(file => file.Dispose());

    private static ContentItem WithCommand(ContentItem item, string file) => item with { Command = OtherTools.CommandFor(item, file) };

    private static ContentItem WithVolumeFiles(ContentItem ubi, IEnumerable<Output> files) =>
        ubi with { Items = [.. ubi.Items.Zip(files, (volume, file) => WithFile(volume, file.Path))] };

    private static ContentItem WithFile(ContentItem volume, string file) =>
        volume with { File = file, Items = [.. volume.Items.Select(item => WithCommand(item, file))] };

    private IReadOnlyList<DumpWarning> ReadBlocks(IEnumerable<int> wanted, BlockSink.Receiver receive)
    {
        if (_survey.Blocks.Dump is { } dump)
        {
            return _survey.ReadAll(dump, receive);
        }

        foreach (int block in wanted)
        {
            receive(block, _survey.DataOf(block));
        }

        return [];
    }

    private Plan MakePlan(PartitionReader partition, string stem)
    {
        // A partition that the dump lacks, or that has no good block, would be an empty file that stands for nothing.
        if (partition.Run.Length == 0)
        {
            return new Plan(partition, []);
        }

        var names = new FileNames();
        List<Output> outputs = [new(stem + FileNames.Extension, partition.Run)];
        foreach (UbiVolume volume in partition.Ubi?.Volumes ?? [])
        {
            outputs.Add(new Output(Path.Join(stem, names.Take(volume.Record.Name) + FileNames.Extension), volume.Run));
        }

        if (outputs.Count > 1 && (File.Exists(stem) || new DirectoryInfo(stem).LinkTarget is not null))
        {
            throw new ArgumentException($"{stem} is a file or a link, where a folder is needed.");
        }

        outputs.ForEach(output => RequireFree(output.Path));
        return new Plan(partition, outputs);
    }

    private void RequireFree(string path)
    {
        if (Directory.Exists(path))
        {
            throw new ArgumentException($"{path} is a folder, not a file.");
        }

        _options.OnFile?.Invoke(path);
        if (Path.Exists(path) && !_options.Overwrites)
        {
            throw new ArgumentException($"{path} exists. Choose another folder, or pass --force to replace it.");
        }
    }

    private PartitionContents Describe(Plan plan)
    {
        PartitionContents contents = plan.Partition.Describe();
        if (plan.Outputs is not [Output own, ..])
        {
            return contents;
        }

        IEnumerable<ContentItem> items = contents.Items.Select(item => item.Kind switch
        {
            ContentKind.Ubi => WithVolumeFiles(item, plan.Outputs.Skip(1)),
            ContentKind.Volume => item with { Command = OtherTools.UnpackCommand(_survey.Blocks.Dump?.Name, contents.Partition) },
            _ => WithCommand(item, own.Path),
        });
        return contents with { File = own.Path, Items = [.. items] };
    }

    private sealed record Output(string Path, BlockRun Run);

    /// <summary>A partition's files: its own, then one for each UBI volume.</summary>
    private sealed record Plan(PartitionReader Partition, List<Output> Outputs);

    /// <summary>One block of a run, and the file that it goes to.</summary>
    private sealed record Piece(Stream File, BlockRun Run, int Index)
    {
        public bool IsOfVolume => Run.DataOffset > 0;

        public long Offset => (long)Index * Run.BlockBytes;

        public ReadOnlySpan<byte> In(ReadOnlySpan<byte> block) =>
            block.Slice(Run.DataOffset, (int)Math.Min(Run.BlockBytes, Run.Length - Offset));
    }
}
