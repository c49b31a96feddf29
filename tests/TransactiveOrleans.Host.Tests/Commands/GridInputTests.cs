using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Host.Tests.Commands;

/// <summary>One grid in each format: power at 20 behind a line of 30 MW, and a load of 50 MW beside power at 35.</summary>
public sealed class GridInputTests : CommandTest
{
    [Fact]
    public async Task A_MATPOWER_case_keeps_to_its_ratings_with_the_flag()
    {
        var file = Save("two.m", """
            mpc.baseMVA = 100;
            mpc.bus = [1 3 0 0 0; 2 1 50 0 0];
            mpc.gen = [1 0 0 0 0 1 100 1 90 0; 2 0 0 0 0 1 100 1 90 0];
            mpc.branch = [1 2 0 0.1 0 30 0 0 0 0 1];
            mpc.gencost = [2 0 0 2 20 0; 2 0 0 2 35 0];
            """);

        AssertCongested(await Run("run", file, "--lines", "--json"));
    }

    [Fact]
    public async Task A_PyPSA_folder_runs_once_it_may_be_approximated()
    {
        Save("grid/buses.csv", "name\n1\n2\n");
        Save("grid/generators.csv", "name,bus,p_nom,marginal_cost\nhydro,1,90,20\ngas,2,90,35\n");
        Save("grid/loads.csv", "name,bus,p_set\ntown,2,50\n");
        Save("grid/links.csv", "name,bus0,bus1,p_nom,efficiency\ncable,1,2,30,0.97\n");

        Assert.Equal(2, (await Run("check", "grid")).ExitCode);
        AssertCongested(await Run("run", "grid/", "--approximate", "--json"));
    }

    [Fact]
    public async Task A_table_of_agents_takes_tables_of_lines_and_buses()
    {
        var agents = Save(
            "agents.csv",
            "id,kind,bus,max (MW),cost,base load\nhydro,generator,1,90,20,\ngas,generator,2,90,35,\ntown,load,2,,,50\n");
        var lines = Save("lines.csv", "from,to,limit (kW)\n1,2,30000\n");
        var buses = Save("buses.csv", "id,x,y\n1,0,0\n2,5,0\n");

        AssertCongested(await Run("run", agents, "--line-table", lines, "--bus-table", buses, "--json"));
    }

    private static void AssertCongested(ProgramResult result)
    {
        var round = Json(result).GetProperty("rounds")[0];
        Assert.Equal(
            [20, 35],
            round.GetProperty("buses").EnumerateObject().Select(bus => Math.Round(bus.Value.GetProperty("price").GetDouble(), 4)));
        Assert.Equal((30 * 20) + (20 * 35), round.GetProperty("cost").GetDouble(), 1e-3);
    }
}
