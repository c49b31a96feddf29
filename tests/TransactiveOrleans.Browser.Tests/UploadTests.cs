using System.IO.Compression;
using TransactiveOrleans.Browser.Tests.Driving;
using static Microsoft.Playwright.Assertions;

namespace TransactiveOrleans.Browser.Tests;

public sealed class UploadTests(Stage stage)
{
    private const string TwoBuses = """
        function mpc = two
        mpc.version = '2';
        mpc.baseMVA = 100;
        mpc.bus = [1 3 0 0 0 0 1 1 0 230 1 1.1 0.9; 2 1 50 0 0 0 1 1 0 230 1 1.1 0.9];
        mpc.gen = [1 0 0 0 0 1 100 1 100 0];
        mpc.branch = [1 2 0 0.1 0 40 0 0 0 0 1 -360 360];
        mpc.gencost = [2 0 0 3 0.1 20 0];
        """;

    [Long]
    [Fact]
    public async Task A_bad_file_gets_all_its_reasons_and_can_be_replaced()
    {
        await using var tab = await StartUpload("mended");
        await tab.Upload(("plant.json", """{ "agents": [{ "id": "diesel", "kind": "generator", "min": 40, "max": 10 }, { "id": "home", "kind": "consumer", "baseLaod": 5 }] }"""));
        await tab.Button("Create market").ClickAsync();

        await tab.Sees("Generator 'diesel': min 40 is above max 10");
        await tab.Sees("baseLoad");
        await tab.PassesAxe();

        await tab.Button("Remove plant.json").ClickAsync();
        await Expect(tab.Button("Remove plant.json")).ToHaveCountAsync(0);
        await tab.Upload(("plant.json", Scenarios.EngineAndHome));
        await tab.Button("Create market").ClickAsync();
        await tab.Button("Step").ClickAsync();
        await Expect(tab.Readout("Price")).ToHaveTextAsync("0.2000");
    }

    [Fact]
    public async Task A_MATPOWER_case_is_created_with_its_notices()
    {
        await using var tab = await StartUpload("two-bus");
        await tab.Upload(("two.m", TwoBuses));
        await Expect(tab.Field("Read the lines")).ToBeCheckedAsync();
        await tab.Field("Read the lines").UncheckAsync();
        await tab.Button("Create market").ClickAsync();

        await tab.Sees("not modelled");
        await tab.Link("Open the market").ClickAsync();
        await tab.Button("Step").ClickAsync();
        await Expect(tab.Readout("Price")).ToHaveTextAsync("30.00");
        await tab.Sees("per MWh");
    }

    [Fact]
    public async Task Two_spreadsheets_become_everyones_bill()
    {
        await using var tab = await StartUpload("street");
        await tab.Upload(
            ("readings.csv", "time;sun;load\n01/02/2026 10:00;0;2\n01/02/2026 11:00;1;2\n01/02/2026 12:00;0,5;4\n"),
            ("agents.csv", "id,kind,baseLoad,max,maxImport,maxExport,importPrice,exportPrice\ngrid,grid,,,10,10,0.3,0.1\nroof,generator,,6 * sun,,,,\nhome,consumer,load,,,,,\n"));
        await tab.Button("Create market").ClickAsync();

        await tab.Sees("the order of day and month is unclear");
        await tab.Field("Date order").SelectOptionAsync("day-first");
        await tab.Button("Create market").ClickAsync();
        await Expect(tab.Link("Open the market").Or(tab.Button("Run to the end"))).ToBeVisibleAsync();
        await tab.Go("/markets/street");
        await tab.Button("Run to the end").ClickAsync();
        await tab.Sees("Sun 1 Feb 2026, 12:00");

        // The home pays 2 kWh at 0.3, then 2 kWh at 0.1 while the roof exports, then 4 kWh at 0.3.
        await tab.Link("Settlement").ClickAsync();
        await Expect(tab.Row("home")).ToHaveTextAsync(["Consumer", "−8.00", "−2.00", "0.00", "0.00", "−2.00", "0.00"]);
        await Expect(tab.Row("roof")).ToHaveTextAsync(["Generator", "9.00", "1.50", "0.00", "0.00", "1.50", "0.00"]);
        await Expect(tab.Row("Total").Nth(1)).ToHaveTextAsync("0.00");
        await Expect(tab.Readout("Imported")).ToHaveTextAsync("3.000");
        await Expect(tab.Readout("Self-sufficiency")).ToHaveTextAsync("62.5");

        await tab.Fill(("From", "2026-02-01T15:00"), ("until", "2026-02-01T17:00"));
        await tab.Button("Settle").ClickAsync();
        await tab.Sees("No round that has cleared lies between those times");
        await tab.Fill(("From", "2026-02-01T11:00"), ("until", "2026-02-01T12:00"));
        await tab.Button("Settle").ClickAsync();
        await Expect(tab.Row("home").Nth(2)).ToHaveTextAsync("−0.20");

        await tab.Page.Locator("summary", new() { HasText = "Download" }).ClickAsync();
        Assert.Contains("home,consumer,-2,-0.2,", await tab.Download(tab.Link("Accounts as CSV")));
    }

    [Fact, Long]
    public async Task Files_are_previewed_and_corrected_one_by_one_before_anything_is_created()
    {
        static string Hours(Func<int, string> row) => string.Concat(Enumerable.Range(0, 24).Select(hour => $"{row(hour)}\n"));
        await using var tab = await StartUpload("previewed");
        await tab.Upload(
            (
                "agents.csv",
                "id,kind,baseLoad,max,maxImport,importPrice\ngrid,grid,,,10,0.3\nroof,generator,,P,,\nhouse,consumer,home,,,\n"),
            (
                "meter.csv",
                "time (CET/CEST),home\n" + Hours(hour => $"2026-03-28 {hour:00}:00,{(hour is >= 17 and < 21 ? 1500 : 300)}")),
            (
                "sun.csv",
                "time,P (W)\n" + Hours(hour =>
                    $"2019-03-28T{hour:00}:00+01:00,{Math.Max(0, 3600 - (100 * (hour - 12) * (hour - 12)))}")));

        await tab.Sees("other readings only begin at 2026-03-28 00:00");
        await tab.Sees("set the option shift-dates");
        var (meter, sun) = (
            tab.Page.Locator(".previewed", new() { HasText = "Correct how meter.csv" }),
            tab.Page.Locator(".previewed", new() { HasText = "Correct how sun.csv" }));
        await sun.GetByLabel("Shift dates").SelectOptionAsync("year");
        await Expect(sun).ToContainTextAsync("28.6 kWh in all");
        await Expect(meter).ToContainTextAsync("12,000 kWh in all");
        await Expect(meter).ToContainTextAsync("CET/CEST");

        await meter.Locator("summary").ClickAsync();
        await meter.GetByLabel("Value unit").FillAsync("W");
        await meter.GetByLabel("Value unit").BlurAsync();
        await Expect(meter).ToContainTextAsync("12 kWh in all");
        await tab.PassesAxe();

        await tab.Button("Create market").ClickAsync();
        await tab.Link("Open the market").ClickAsync();
        await tab.Button("Run to the end").ClickAsync();
        await tab.Sees("Sat 28 Mar 2026, 23:00");
    }

    [Fact]
    public async Task The_template_makes_a_market()
    {
        await using var tab = await StartUpload("template");
        var agents = await tab.Download(tab.Link("template of agents"));

        await tab.Upload(("agents.csv", agents));
        await tab.Button("Create market").ClickAsync();

        await Expect(tab.Link("Open the market").Or(tab.Button("Run to the end"))).ToBeVisibleAsync();
        await tab.Go("/markets/template/agents");
        await Expect(tab.Page.Locator("td .kind")).ToContainTextAsync(["Battery", "Deferrable", "Generator", "Grid", "Consumer"]);
    }

    [Fact, Long]
    public async Task A_MATPOWER_case_keeps_its_lines_unless_told_otherwise()
    {
        await using var tab = await StartUpload("wired");
        await tab.Upload(("two.m", TwoBuses));
        await tab.Button("Create market").ClickAsync();
        await Expect(tab.Link("Open the market").Or(tab.Button("Step"))).ToBeVisibleAsync();

        await tab.Go("/markets/wired");
        await tab.Button("Step").ClickAsync();

        await tab.Sees("Shortage of 10.00 MW");
        await tab.Sees("Line l1 is full, so power is worth 28.00 at bus 1 against 10,000 at bus 2.");
    }

    [Fact, Long]
    public async Task A_zipped_PyPSA_network_is_refused_until_it_may_be_approximated()
    {
        await using var tab = await StartUpload("valley");
        await tab.Upload(("valley.zip", Zipped(
            ("network.csv", "name\nvalley"),
            ("snapshots.csv", ",snapshot\n0,2030-01-01 00:00:00\n1,2030-01-01 01:00:00"),
            ("buses.csv", "name,v_nom\na,20\nb,20"),
            ("generators.csv", "name,bus,p_nom,marginal_cost,committable\ngas,a,100,50,True\noil,b,100,80,False"),
            ("loads.csv", "name,bus,p_set\ntown,b,60"),
            ("lines.csv", "name,bus0,bus1,x,s_nom\nab,a,b,8,40"))));
        await tab.Button("Create market").ClickAsync();
        await tab.Sees("a market can't model unit commitment");

        await tab.Field("Approximate").CheckAsync();
        await tab.Button("Create market").ClickAsync();
        await tab.Link("Open the market").ClickAsync();
        await tab.Button("Step").ClickAsync();

        await tab.Sees("worth 50.00 at a against 80.00 at b");
    }

    [Fact, Long]
    public async Task A_table_of_lines_is_uploaded_with_the_agents_and_their_readings()
    {
        await using var tab = await StartUpload("cabled");
        await tab.Upload(
            ("cables.csv", "from;to;limit\nstation;Mu\u0308hle;4\n"),
            ("readings.csv", "time,home (W)\n2026-06-21 12:00,6000\n2026-06-21 13:00,2000\n"),
            (
                "agents.csv",
                "id,kind,bus,baseLoad,max,cost linear\nplant,generator,station,,10,0.1\n"
                + "diesel,generator,Mühle,,10,0.4\nhouse,consumer,Mühle,home,,\n"));
        await tab.Sees("8 kWh in all");

        await tab.Button("Create market").ClickAsync();
        await tab.Link("Open the market").ClickAsync();
        await tab.Button("Step").ClickAsync();

        await tab.Sees("Line station-Mühle is full");
    }

    private static byte[] Zipped(params (string Name, string Text)[] files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in files)
            {
                using var entry = new StreamWriter(zip.CreateEntry($"valley/{name}").Open());
                entry.Write(text);
            }
        }

        return bytes.ToArray();
    }

    private async Task<Tab> StartUpload(string market)
    {
        var tab = await stage.Open("/new");
        await tab.Choose("Your files");
        await tab.Sees("Choose files");
        await tab.Fill(("Name", market));
        return tab;
    }
}
