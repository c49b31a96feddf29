using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Cluster.Tests.Releases;

/// <summary>Finds the files that each release left in this folder.</summary>
internal static class Release
{
    private static readonly string Folder =
        Path.Combine(TransactiveProgram.Repository, "tests", "TransactiveOrleans.Cluster.Tests", "Releases");

    public static IEnumerable<string> Versions =>
        Directory.GetFiles(Folder, "*.json").Select(file => Path.GetFileNameWithoutExtension(file));

    public static string File(string version, string extension) => Path.Combine(Folder, $"{version}.{extension}");
}
