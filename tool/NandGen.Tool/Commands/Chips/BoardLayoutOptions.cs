using NandGen.Tool.Programmers;

namespace NandGen.Tool.Commands;

/// <summary>The options that make a chip's pages be read and written as its board does. They stand for <c>hostEcc</c>.</summary>
internal sealed class BoardLayoutOptions(ToolCommand command)
{
    private readonly EccOptions _options = new(command);

    /// <summary>Checks the options, and only then connects to a chip whose driver will use them.</summary>
    public Bench Connect(Call call, Func<Bench> connect, bool isRaw)
    {
        if (_options.AsksToDetect(call))
        {
            throw new UsageException("--layout auto needs a dump. Find the layout of one with 'nandgen detect', and name it here.");
        }

        BoardEcc ecc = _options.Read(call);
        if (isRaw && !ecc.IsEmpty)
        {
            throw new UsageException("--layout, --ecc and their details mean nothing with --raw or --noecc, which use no ECC.");
        }

        Bench bench = connect();
        bench.Ecc = ecc;
        return bench;
    }
}
