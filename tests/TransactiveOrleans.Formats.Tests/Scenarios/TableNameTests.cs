using TransactiveOrleans.Formats.Scenarios;

namespace TransactiveOrleans.Formats.Tests.Scenarios;

public sealed class TableNameTests
{
    [Theory]
    [InlineData("data/elm-street.xlsx", "elm-street")]
    [InlineData("elm-street/Agents.csv", "elm-street")]
    [InlineData("./agents.csv", null)]
    [InlineData("agents.csv", null)]
    public void A_market_is_not_named_for_what_its_table_holds(string path, string? name) => Assert.Equal(name, TableName.Of(path));
}
