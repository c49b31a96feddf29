using System.IO.Compression;
using System.Text;

namespace TransactiveOrleans.Web.Tests.Api;

public sealed class UploadTests(SharedServer shared) : SharedServerTest(shared)
{
    private const string CurlDefault = "application/x-www-form-urlencoded";
    private const string Loads = "load\n10\n20\n30\n";
    private const string Agents =
        "id,kind,max,cost linear,cost quadratic,baseLoad\nplant,generator,100,0.1,0.01,\nhome,consumer,,,,10\n";

    [Theory]
    [InlineData(Samples.Town, "application/json; charset=utf-8", 0.3)]
    [InlineData(Samples.Town, CurlDefault, 0.3)]
    [InlineData(Samples.Town, "text/plain", 0.3)]
    [InlineData(Samples.Town, null, 0.3)]
    [InlineData(Samples.Matpower, "text/plain", 30)]
    [InlineData(Samples.Matpower, CurlDefault, 30)]
    [InlineData(Agents, "text/csv", 0.3)]
    [InlineData(Agents, "application/octet-stream", 0.3)]
    public async Task A_body_is_read_by_its_content_type_or_by_how_it_begins(string body, string? mediaType, double price)
    {
        await Http.PutAsync(Market, Body(body, mediaType)).Json(Created);

        Assert.Equal(price, (await Http.Post($"{Market}/step")).Number("price"), price * 1e-6);
    }

    [Theory]
    [InlineData("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet")]
    [InlineData(CurlDefault)]
    public async Task A_workbook_is_a_body_too(string mediaType)
    {
        await Http.PutAsync(Market, Body(Workbook(Agents), mediaType)).Json(Created);

        Assert.Equal(0.3, (await Http.Post($"{Market}/step")).Number("price"), 1e-6);
    }

    [Fact]
    public async Task A_scenario_in_UTF_16_is_read()
    {
        var state = await Http.PutAsync(Market, Body([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Samples.Town)], "text/plain")).Json(Created);

        Assert.Equal("town", (string)state["scenario"]);
    }

    [Fact]
    public async Task A_file_that_curl_has_stripped_of_its_line_breaks_gets_the_remedy() =>
        Assert.Contains(
            "--data-binary",
            await Http.PutAsync(Market, Body(Samples.Matpower.ReplaceLineEndings(""), CurlDefault)).Refused(BadRequest));

    [Fact]
    public async Task What_the_reader_left_out_comes_back_as_notices()
    {
        var state = await Http.PutAsync($"{Market}?method=projected", Body(Samples.Matpower, "text/plain")).Json(Created);

        Assert.Equal(("MW", "projected"), ((string)state["unit"], (string)state["method"]));
        Assert.NotEmpty(state["notices"].AsArray());
    }

    [Fact]
    public async Task A_MATPOWER_case_brings_its_lines_when_asked()
    {
        await Http.PutAsync($"{Market}?lines=true", Body(Samples.Matpower, "text/plain")).Json(Created);

        Assert.Equal("l1", await OnlyLine());
    }

    [Fact]
    public async Task Tables_of_agents_lines_and_buses_come_in_any_order()
    {
        var files = Files(
            ("buses.csv", "id,x,y\na,1,2\n"),
            ("cables.csv", "from,to,limit\na,b,load\n"),
            ("loads.csv", Loads),
            ("agents.csv", "id,kind,bus\nplant,generator,a\nhome,consumer,b\n"));

        await Http.PutAsync(Market, files).Json(Created);

        Assert.Equal("a-b", await OnlyLine());
    }

    [Theory]
    [InlineData("application/zip")]
    [InlineData(CurlDefault)]
    [InlineData("multipart/form-data")]
    public async Task A_PyPSA_network_comes_zipped_or_as_its_files_and_is_approximated_when_asked(string mediaType)
    {
        (string, string)[] files =
        [
            ("buses.csv", "name\na\nb\n"),
            ("generators.csv", "name,bus,type,p_nom\ngas,a,,9\n"),
            ("links.csv", "name,bus0,bus1,p_nom,efficiency\ncable,a,b,5,0.9\n"),
        ];
        HttpContent Network() => mediaType == "multipart/form-data" ? Files(files) : Body(Zipped(files), mediaType);

        Assert.Contains("lossy link", await Http.PutAsync(Market, Network()).Refused(BadRequest));
        await Http.PutAsync($"{Market}?approximate=true", Network()).Json(Created);

        Assert.Equal("cable", await OnlyLine());
    }

    [Fact]
    public async Task A_market_is_generated_or_starts_empty()
    {
        Assert.Equal(25, (int)(await Http.PutAsync($"{Market}?generate=25&seed=7", null).Json(Created))["agentCount"]);
        await Http.DeleteAsync(Market).Text(NoContent);
        Assert.Equal(0, (int)(await Http.Create(Market, """{"agents": []}"""))["agentCount"]);
    }

    [Fact]
    public async Task A_scenario_finds_its_profiles_among_the_files_sent_with_it()
    {
        var files = Files(
            ("other.csv", "load\n1\n1\n1\n"), (@"C:\data\Loads.csv", Loads), ("day.json", Samples.Day("\"readings/loads.csv\"")));

        var state = await Http.PutAsync(Market, files).Json(Created);

        Assert.Equal(0.7, (await Http.Post($"{Market}/step?rounds=3")).Number("price"), 1e-6);
        Assert.Contains(state["notices"].AsArray().GetValues<string>(), notice => notice.Contains("other.csv"));
    }

    [Fact]
    public async Task A_table_of_agents_comes_with_its_profiles_and_options_in_any_order()
    {
        var files = Files(("readings.csv", "load;spare\n10.000;1\n20.000;1\n"), ("agents.csv", Agents.Replace(",10\n", ",load\n")));

        var state = await Http.PutAsync($"{Market}?decimal-mark=point&minutes-per-round=15", files).Json(Created);

        Assert.Equal(15, state.Number("minutesPerRound"));
        Assert.Equal(0.5, (await Http.Post($"{Market}/step?rounds=2")).Number("price"), 1e-6);
    }

    [Fact]
    public async Task A_scenario_never_makes_the_server_read_a_file_of_its_own()
    {
        var file = Path.Combine(Server.Folder, $"{Name}.csv");
        await File.WriteAllTextAsync(file, Loads);

        foreach (var path in new[] { file, $"{Name}.csv", new Uri(file).AbsoluteUri })
        {
            Assert.Contains(
                "upload",
                await Http.PutAsync(Market, Body(Samples.Day(JsonValue.Create(path).ToJsonString()))).Refused(BadRequest));
        }
    }

    [Fact]
    public async Task Files_that_make_no_one_market_are_refused_with_the_reason()
    {
        var field = new MultipartFormDataContent { { new StringContent("exact"), "method" } };
        var many = Files([.. Enumerable.Range(0, 17).Select(number => ($"{number}.csv", Loads))]);

        Assert.Contains(
            "'b.json'", await Http.PutAsync(Market, Files(("a.json", Samples.Town), ("b.json", Samples.Town))).Refused(BadRequest));
        Assert.Contains(
            "none of the files", await Http.PutAsync(Market, Files(("a.csv", Loads), ("b.csv", Loads))).Refused(BadRequest));
        Assert.Contains("16", await Http.PutAsync(Market, many).Refused(BadRequest));
        Assert.Contains("not a file", await Http.PutAsync(Market, field).Refused(BadRequest));
        Assert.Contains(
            "boundary", await Http.PutAsync(Market, Body("--x\r\nbroken", "multipart/form-data; boundary=x")).Refused(BadRequest));
        Assert.Contains("boundary", await Http.PutAsync(Market, Body("text", "multipart/form-data")).Refused(BadRequest));
    }

    [Theory]
    [InlineData(Loads, "text/csv")]
    [InlineData(Loads, CurlDefault)]
    [InlineData("""{"Load": [10, 20, 30]}""", "application/json")]
    public async Task Profiles_are_replaced_in_a_market_under_way(string body, string mediaType)
    {
        await Http.Create(Market, Samples.Day("""{"load": [1, 1, 1]}"""));
        await Http.Post($"{Market}/step");

        await Http.PutAsync($"{Market}/profiles", Body(body, mediaType)).Json();

        Assert.Equal(0.5, (await Http.Post($"{Market}/step")).Number("price"), 1e-6);
        Assert.Equal("[10,20,30]", Assert.Single((await Http.Get($"{Market}/profiles")).AsObject()).Value.ToJsonString());
    }

    [Theory]
    [InlineData("""{"load": [1, "two", 3]}""")]
    [InlineData("""{"load": null}""")]
    [InlineData("""{"load": [1, 2, 1e999]}""")]
    [InlineData("[]")]
    [InlineData("")]
    public async Task Faulty_profiles_are_refused(string body)
    {
        await Http.Create(Market, Samples.Day("""{"load": [1, 1, 1]}"""));

        await Http.PutAsync($"{Market}/profiles", Body(body)).Refused(BadRequest);
    }

    private async Task<string> OnlyLine() => (string)Assert.Single((await Http.Get($"{Market}/scenario"))["lines"].AsArray())["id"];

    private static MultipartFormDataContent Files(params (string Name, string Text)[] files)
    {
        var form = new MultipartFormDataContent();
        foreach (var (name, text) in files)
        {
            form.Add(Body(text, "application/octet-stream"), "file", name);
        }

        return form;
    }

    private static byte[] Zipped(IEnumerable<(string Name, string Text)> files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in files)
            {
                using var entry = new StreamWriter(zip.CreateEntry(name).Open());
                entry.Write(text);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>The least that is a workbook, with one sheet of text cells.</summary>
    private static byte[] Workbook(string csv)
    {
        const string Sheets = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var rows = csv.TrimEnd().Split('\n').Select(line =>
            $"<row>{string.Concat(line.Split(',').Select(cell => $"<c t='inlineStr'><is><t>{cell}</t></is></c>"))}</row>");
        var parts = new Dictionary<string, string>
        {
            ["xl/workbook.xml"] = $"<workbook xmlns='{Sheets}' xmlns:r='{Relations}'><sheets><sheet name='agents' sheetId='1' r:id='a'/></sheets></workbook>",
            ["_rels/.rels"] = Relation("officeDocument", "xl/workbook.xml"),
            ["xl/_rels/workbook.xml.rels"] = Relation("worksheet", "worksheets/sheet1.xml"),
            ["xl/worksheets/sheet1.xml"] = $"<worksheet xmlns='{Sheets}'><sheetData>{string.Concat(rows)}</sheetData></worksheet>",
        };
        return Zipped(parts.Select(part => (part.Key, part.Value)));

        static string Relation(string type, string target) =>
            $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'><Relationship Id='a' Type='{Relations}/{type}' Target='{target}'/></Relationships>";
    }
}
