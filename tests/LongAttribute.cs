using Xunit.v3;

namespace TransactiveOrleans;

/// <summary>Marks a test, or every test of a class, as one that only <c>dotnet test -p:Suite=long</c> or <c>all</c> runs.</summary>
/// <remarks>Directory.Build.props compiles this file into every test project, and chooses the tests by its trait.</remarks>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class LongAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("Suite", "long")];
}
