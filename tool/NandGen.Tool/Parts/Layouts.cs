using NandGen.Ecc;

namespace NandGen.Tool.Parts;

/// <summary>Makes and describes the page layouts of dumps.</summary>
internal static class Layouts
{
    /// <summary>The layout for a host's code or, without one, a layout that only parts data from spare.</summary>
    public static PageLayout For(int pageBytes, int spareBytes, HostEcc? ecc) =>
        ecc is null ? PageLayout.WithoutEcc(pageBytes, spareBytes) : PageLayout.ForHost(pageBytes, spareBytes, ecc);

    public static string Describe(PageLayout layout) => layout.Description;

    public static string CodeOf(PageLayout layout) => layout.CodeDescription;

    public static string Describe(LayoutConfirmation confirmation) => confirmation switch
    {
        LayoutConfirmation.Hardware => "against hardware",
        LayoutConfirmation.OutsideTool => "against another tool",
        _ => "no",
    };
}
