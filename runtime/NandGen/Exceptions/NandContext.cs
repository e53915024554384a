using System.Globalization;
using System.Text;

namespace NandGen;

/// <summary>Where a failure happened.</summary>
/// <param name="Part">The part's name.</param>
/// <param name="Operation">The driver method.</param>
/// <param name="Block">The block, if the operation has one.</param>
/// <param name="Page">The page in that block, if the operation has one.</param>
/// <param name="Status">The status byte that showed the failure, if one did.</param>
public readonly record struct NandContext(string Part, string Operation, int? Block = null, int? Page = null, byte? Status = null)
{
    /// <summary>Such as <c>ACME1G08 ProgramPage, block 5, page 0, status E1h</c>.</summary>
    /// <returns>The text.</returns>
    public override string ToString()
    {
        var text = new StringBuilder($"{Part} {Operation}");
        if (Block is int block)
        {
            text.Append(CultureInfo.InvariantCulture, $", block {block}");
        }

        if (Page is int page)
        {
            text.Append(CultureInfo.InvariantCulture, $", page {page}");
        }

        if (Status is byte status)
        {
            text.Append(CultureInfo.InvariantCulture, $", status {status:X2}h");
        }

        return text.ToString();
    }
}
