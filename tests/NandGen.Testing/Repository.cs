namespace NandGen.Testing;

/// <summary>Finds files of the checkout that the tests were built from.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relativePath) => Path.GetFullPath(Path.Combine(Root, relativePath));

    private static string FindRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "NandGen.sln")))
            {
                return folder.FullName;
            }
        }

        throw new InvalidOperationException($"No NandGen.sln above {AppContext.BaseDirectory}.");
    }
}
