namespace NandGen.CompilerServices;

/// <summary>
/// Reads the text in which a generated driver states its protocol once, for both the analyzers and the run-time description.
/// This file is compiled into both.
/// </summary>
/// <remarks>
/// Each line is a keyword and fields, with <c> | </c> between them. Calls and values are lists of words.
/// <code>
/// source | title
/// marker | column | pages                           (of the bad-block mark)
/// startsLocked                                      (if every block is locked after power-up)
/// trait | name | numbers                            (what else the analyzers need to know of the part)
/// state | variable | values
/// rule | name | basis | place in the source | kind | fault | remedy | fix
/// forbids | calls | condition                       (of the rule above)
/// relates | calls | condition | relation            (of the rule above)
/// leadsTo | calls | change | condition | change | condition …
/// proves | calls | change | condition | change | condition …
/// </code>
/// Empty fields at the end of a line are left out. In a user's text, <c>\p</c> is a bar, <c>\n</c> a line feed, and <c>\b</c> a backslash.
/// </remarks>
internal readonly struct ProtocolLine
{
    private static readonly string[] Separator = [" | "];

    private readonly string[] _fields;

    private ProtocolLine(string line) => _fields = line.Split(Separator, StringSplitOptions.None);

    public string Keyword => _fields[0].Trim();

    /// <summary>The pairs of a <c>leadsTo</c> or <c>proves</c> line, in order.</summary>
    public IEnumerable<(string Change, string When)> Changes
    {
        get
        {
            for (int index = 2; index < _fields.Length; index += 2)
            {
                yield return (this[index], this[index + 1]);
            }
        }
    }

    /// <summary>A field, counted from 1; empty if the line ends before it.</summary>
    public string this[int index] =>
        index < _fields.Length ? _fields[index].Replace("\\p", "|").Replace("\\n", "\n").Replace("\\b", "\\") : "";

    public static IEnumerable<ProtocolLine> Read(string text) => text.Split('\n').Select(line => new ProtocolLine(line));

    public string[] Words(int index) => this[index].Split(' ');
}
