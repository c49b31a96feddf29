using System.Text.RegularExpressions;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Cluster.Tests;

public sealed partial class PromiseTests
{
    [Fact]
    public void Every_promise_in_the_manual_names_tests_that_exist()
    {
        var page = File.ReadAllLines(Path.Combine(TransactiveProgram.Repository, "docs", "operations.md"));
        var promises = page.SkipWhile(line => line != "| Event | What happens | Test |")
            .Skip(2)
            .TakeWhile(line => line.StartsWith('|'))
            .ToArray();
        var sources = Directory.GetFiles(
            Path.Combine(TransactiveProgram.Repository, "tests"), "*Tests.cs", SearchOption.AllDirectories);
        var byClass = sources.ToLookup(file => Path.GetFileNameWithoutExtension(file));

        Assert.NotEmpty(promises);
        Assert.All(promises, promise => Assert.Matches(TestName(), promise.Split('|')[^2]));
        Assert.All(page.SelectMany(line => TestName().Matches(line)), name =>
        {
            var tests = byClass[name.Groups["class"].Value].SelectMany(file => TestMethod().Matches(File.ReadAllText(file)));
            Assert.Contains(tests, test => test.Groups["name"].Value.StartsWith(name.Groups["start"].Value, StringComparison.Ordinal));
        });
    }

    [GeneratedRegex(@"`(?<class>\w+Tests)\.(?<start>\w+)`")]
    private static partial Regex TestName();

    [GeneratedRegex(@"\[(?:Fact|Theory)\]\s+(?:\[.*\]\s+)*public (?:async )?\w+ (?<name>\w+)")]
    private static partial Regex TestMethod();
}
