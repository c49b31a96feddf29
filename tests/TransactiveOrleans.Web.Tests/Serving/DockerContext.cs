using System.Text.RegularExpressions;

namespace TransactiveOrleans.Web.Tests.Serving;

/// <summary>
/// Copies what an ignore file lets into an image's build. The last line that matches a file, or a folder above it, decides.
/// </summary>
internal static class DockerContext
{
    public static void Copy(string root, string ignoreFile, string target)
    {
        var lines = File.ReadAllLines(Path.Combine(root, ignoreFile)).Where(line => line is not ("" or ['#', ..]));
        var rules = lines.Select(line => (Keeps: line.StartsWith('!'), Pattern: ToRegex(line.TrimStart('!')))).ToArray();
        foreach (var file in Directory.EnumerateFiles(
            root, "*", new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0 }))
        {
            var path = Path.GetRelativePath(root, file).Replace('\\', '/');
            if (rules.Where(rule => rule.Pattern.IsMatch(path)).Select(rule => rule.Keeps).LastOrDefault(true))
            {
                var copy = new FileInfo(Path.Combine(target, path));
                copy.Directory.Create();
                File.Copy(file, copy.FullName);
            }
        }
    }

    private static Regex ToRegex(string pattern) =>
        new($"^{Regex.Escape(pattern).Replace(@"\*\*/", "(.+/)?").Replace(@"\*", "[^/]*")}(/|$)");
}
