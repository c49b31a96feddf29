using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Formats.Scenarios;
using static TransactiveOrleans.Formats.Tests.Tables.Sample;

namespace TransactiveOrleans.Formats.Tests.Tables;

public class AgentUnitTests
{
    [Theory]
    [InlineData("loss,inertia,low,high", "0.25,8")]
    [InlineData("loss (W/K),inertia (kWh/°C),low (°C),high (°C)", "250,8")]
    [InlineData("Heat loss [kW per degree],inertia (kJ/K),low (C),high", "0.25,28800")]
    public void Heat_is_converted_to_the_markets_units(string headings, string cells)
    {
        var thermal = Read<Thermal>($"id,kind,max,{headings}\npump,heat pump,3,{cells},20,22");
        Assert.Equal(new Thermal("pump") { Max = 3, Loss = 0.25, Inertia = thermal.Inertia, Low = 20, High = 22 }, thermal);
        Assert.Equal(8, thermal.Inertia, 1e-12);
    }

    [Theory]
    [InlineData("leak", "0.005")]
    [InlineData("leak (%)", "0.5")]
    [InlineData("leak (%/h)", "0.5")]
    [InlineData("leak (1/h)", "0.005")]
    [InlineData("leak", "0.5%")]
    public void A_batterys_fields_take_units_and_a_small_percentage_is_no_share(string heading, string leak)
    {
        var battery = Read<Battery>($"id,kind,capacity,most charge,wear (EUR/MWh),reserve (Wh),discharge efficiency (%),{heading}\nb,battery,9,2,20,500,90,{leak}");
        Assert.Equal(
            new Battery("b") { Capacity = 9, MaxCharge = 2, Wear = 0.02, MinStored = 0.5, DischargeEfficiency = 0.9, Leak = 0.005 },
            battery);
    }

    [Theory]
    [InlineData("thermal", "loss (BTU/h)", "loss can't be in BTU/h")]
    [InlineData("thermal", "loss (kWh/K)", "loss can't be in kWh/K")]
    [InlineData("thermal", "low (°F),loss (W/K)", "keep to one scale")]
    [InlineData("thermal", "low (K),high (°C)", "keep to one scale")]
    [InlineData("battery", "leak (%/day)", "leak can't be in %/day")]
    public void A_unit_that_would_be_misread_is_refused(string kind, string headings, string words) =>
        Refused(() => Read<Agent>($"id,kind,{headings}\na,{kind},1"), words);

    [Fact]
    public void A_cell_may_name_a_forecast()
    {
        const string Roof = "id,kind,max\nroof,solar,6 * sun (Forecast: sun expected)";
        Assert.Equal(new Quantity(6, "sun") { Forecast = "sun expected" }, Read<Generator>(Roof, "sun,sun expected\n1,0.5").Max);
        Refused(() => Read<Generator>(Roof, "sun,sun expectd\n1,0.5"), "row 2, column C", "did you mean 'sun expectd'?");
    }

    private static T Read<T>(string agents, string? profiles = null)
        where T : Agent =>
        (T)ScenarioInput.Read(Csv(agents), new InputOptions { Profiles = profiles is null ? null : Csv(profiles) }).Scenario.Agents
            .Single();
}
