using TransactiveOrleans.Browser.Tests.Driving;
using static Microsoft.Playwright.Assertions;

namespace TransactiveOrleans.Browser.Tests;

public sealed class SavingsTests(Stage stage)
{
    /// <summary>The connection is too small, so the diesel sets a price above the tariff, and Bob loses.</summary>
    private const string Street = """
        {"currency": "EUR", "agents": [
          {"id": "grid", "kind": "grid", "maxImport": 1, "maxExport": 9, "importPrice": 0.3, "exportPrice": 0.1},
          {"id": "roof", "kind": "generator", "owner": "Ann & <b>Al</b>", "max": 5},
          {"id": "house", "kind": "consumer", "owner": "Ann & <b>Al</b>", "baseLoad": 1},
          {"id": "Bob", "kind": "consumer", "baseLoad": 6},
          {"id": "diesel", "kind": "generator", "max": 9, "cost": {"linear": 0.52}}]}
        """;

    [Fact, Long]
    public async Task A_loser_stands_out_and_an_owner_has_a_statement_to_print()
    {
        await stage.Create("owned", Street, rounds: 1);
        await using var tab = await stage.Open("/markets/owned/savings");

        await Expect(tab.Readout("Worse off")).ToHaveTextAsync("1");
        await Expect(tab.Row("Bob")).ToHaveTextAsync(["3.00", "1.80", "loses −1.20"]);
        await tab.Sees("pays the grids 0.52 EUR at the market's prices, but they charge 0.30 EUR");
        var chart = await tab.Plot("Saving by owner", traces => traces.Count == 2);
        Assert.Equal(-1.2, (double)chart["traces"][1]["y"][2], 1e-6);
        Assert.Contains("\nBob,3", await tab.Download(tab.Link("Owners as CSV")));
        Assert.Contains("\n\"Loses\",\"Bob\",-1.2\r", await tab.Download(tab.Panel("Saving by owner").GetByLabel("Download as CSV")));

        await tab.Link("Ann & <b>Al</b>").ClickAsync();
        await tab.Sees("Statement for Ann & <b>Al</b>");
        await Expect(tab.Row("Bill")).ToHaveTextAsync(["−2.16"]);
        await tab.Page.EmulateMediaAsync(new() { Media = Microsoft.Playwright.Media.Print });
        await Expect(tab.Page.Locator(".market-header")).ToBeHiddenAsync();
    }

    [Fact, Long]
    public async Task An_agent_given_an_owner_by_form_is_on_that_bill_from_the_next_round()
    {
        await stage.Create("sold", Street);
        await using var tab = await stage.Open("/markets/sold/agents/edit?id=diesel");
        await tab.Fill(("Owner", "Bob"));
        await tab.Button("Save changes").ClickAsync();
        await tab.Link("Owner's bill").ClickAsync();
        await stage.Call(HttpMethod.Post, "sold/step");

        await tab.Sees("Statement for Bob");
        await Expect(tab.Row("diesel")).ToHaveTextAsync(["−1.00", "−0.52"]);
    }
}
