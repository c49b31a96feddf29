using System.Text;
using Microsoft.VisualBasic.FileIO;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Exports;
using TransactiveOrleans.Formats.Tests.Results;

namespace TransactiveOrleans.Formats.Tests.Exports;

public sealed class CsvExportTests : IDisposable
{
    private static readonly MarketSettings Settings =
        new() { Name = "=street", MinutesPerRound = 15, Start = new DateTimeOffset(2026, 6, 21, 8, 0, 0, TimeSpan.FromHours(2)) };

    private static readonly SetPoint Charging =
        new() { Id = "b", Kind = "battery", Round = 1, Power = -4, Price = 0.25, Stored = 1.5, Cost = -0.0, Reason = Reason.RampUp };

    private static readonly Settlement Short = new()
    {
        Until = 4,
        Accounts =
        [
            new() { Id = "g", Kind = "generator", Energy = 2, Payment = 20, Cost = 1, Curtailed = 0.5 },
            new() { Id = "d", Kind = "consumer", Energy = -5, Payment = -50, Utility = 3 },
        ],
        Shortage = new ImbalanceLine(3, 30),
        Totals = new MarketTotals
        {
            Consumption = 5,
            Import = 1,
            Export = 0.25,
            Curtailed = 0.5,
            Unserved = 3,
            PeakDemand = 8,
            PeakImport = 4,
            PeakExport = 2,
        },
    };

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("transactive-csv-");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public async Task A_folder_gets_the_four_tables()
    {
        var summary = new RoundSummary
        {
            Round = 1,
            Time = Settings.TimeOf(1),
            Status = RoundStatus.Shortage,
            Price = 0.25,
            Generation = 1,
            Demand = 4,
            Shortage = 3,
            Cost = 2,
            Sweeps = 5,
        };
        File.WriteAllText(Path.Combine(_folder.FullName, "rounds.csv"), new string('x', 10_000));

        await using (var folder = CsvFolder.Create(_folder.FullName, Settings))
        {
            await folder.Write(new RoundResult(summary, [Charging]));
            await folder.Write(Short);
        }

        Assert.Equal(
            [
                "round,time,instant,status,price,generation,demand,imbalance,shortage,surplus,curtailed,stored,cost,utility,welfare,"
                    + "agentCount,islands,treeDiameter,sweeps,messages,milliseconds,distance,limitBreach,rampBreach,"
                    + "iterations,plannedIn,lowestPrice,highestPrice,congestion,bindingCount",
                "1,2026-06-21 08:15:00,2026-06-21T08:15:00+02:00,shortage,0.25,1,4,-3,3,0,0,0,2,0,-2,0,0,0,5,0,0,,,,0,,,,,",
            ],
            Lines("rounds.csv"));
        Assert.Equal(
            ["round,time,id,kind,power,price,energy,payment,cost,utility,curtailed,stored,needed,reason,temperature",
                "1,2026-06-21 08:15:00,b,battery,-4,0.25,-1,-0.25,0,0,0,1.5,,ramp-up,"],
            Lines("set-points.csv"));
        Assert.Equal(
            [
                "id,kind,energy,payment,cost,utility,surplus,curtailed",
                "g,generator,2,20,1,0,19,0.5",
                "d,consumer,-5,-50,0,3,-47,0",
                "(shortage),shortage,3,30,0,0,30,0",
                "(surplus),surplus,0,0,0,0,0,0",
            ],
            Lines("accounts.csv"));
        Assert.Equal(
            [
                "name,unit,minutesPerRound,from,until,consumption,import,export,curtailed,unserved,peakDemand,peakImport,peakExport,selfSufficiency,congestion",
                $"'=street,kW,15,0,4,5,1,0.25,0.5,3,8,4,2,{Short.Totals.SelfSufficiency},",
            ],
            Lines("totals.csv"));
    }

    [Fact]
    public async Task A_market_with_lines_adds_two_tables_which_a_later_run_without_lines_removes()
    {
        await using (var folder = CsvFolder.Create(_folder.FullName, new MarketSettings(), hasLines: true))
        {
            await folder.Write(new RoundResult(GridResults.Round, []) { Grid = GridResults.Grid });
            await folder.Write(Short with { Congestion = 20 });
        }

        Assert.Equal(["round,time,id,price,imbalance", "3,,a,7,-1", "3,,'=b,2,0"], Lines("buses.csv"));
        Assert.Equal(
            ["round,time,id,from,to,flow,shadowPrice,limit,reverseLimit,loading,tripped",
                "3,,north,a,'=b,-4,5,6,4,1,false", "3,,south,a,'=b,0,0,,,,true"],
            Lines("lines.csv"));
        Assert.EndsWith(",12,3,2,7,20,1", Lines("rounds.csv")[1]);
        Assert.Equal("(congestion),congestion,0,20,0,0,20,0", Lines("accounts.csv")[^1]);
        Assert.EndsWith(",20", Lines("totals.csv")[1]);

        await CsvFolder.Create(_folder.FullName, Settings).DisposeAsync();
        Assert.Equal(
            ["accounts.csv", "rounds.csv", "set-points.csv", "totals.csv"], _folder.GetFiles().Select(file => file.Name).Order());
    }

    [Fact]
    public async Task A_table_of_lines_that_is_an_input_is_neither_overwritten_nor_removed()
    {
        File.WriteAllText(Path.Combine(_folder.FullName, "lines.csv"), "id,from,to");

        var refusal = Assert.Throws<InvalidInputException>(() => CsvFolder.Create(_folder.FullName, Settings, hasLines: true));
        await CsvFolder.Create(_folder.FullName, Settings).DisposeAsync();

        Assert.Contains("lines.csv: it is not a table of results", refusal.Message);
        Assert.Equal(["id,from,to"], Lines("lines.csv"));
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+31 roof", "'+31 roof")]
    [InlineData("-5", "'-5")]
    [InlineData("@home", "'@home")]
    [InlineData(" =1+1", "' =1+1")]
    [InlineData("=SUM(1,\"2\")", "'=SUM(1,\"2\")")]
    [InlineData("oak-1", "oak-1")]
    [InlineData("Café \"Zoë\", 1; 家", "Café \"Zoë\", 1; 家")]
    public async Task A_name_stays_text_and_a_negative_number_stays_a_number(string id, string expected)
    {
        using var response = new Response();
        await using (var csv = new SetPointsCsv(response, new MarketSettings()))
        {
            await csv.Write([Charging with { Id = id, Power = -1.0 / 3 }]);
        }

        Assert.True(response.ToArray().AsSpan().StartsWith(Encoding.UTF8.Preamble));
        using var parser = new TextFieldParser(new MemoryStream(response.ToArray())) { Delimiters = [","], TrimWhiteSpace = false };
        var row = parser.ReadFields()!.Zip(parser.ReadFields()!).ToDictionary();
        Assert.Equal(expected, row["id"]);
        Assert.Equal(-1.0 / 3, double.Parse(row["power"], null));
        Assert.Empty(row["time"]);
    }

    [Fact]
    public async Task Rows_go_out_as_they_come_and_only_asynchronously()
    {
        using var response = new Response();
        var csv = new SetPointsCsv(response, Settings);

        await csv.Write(Enumerable.Repeat(Charging, 20_000));
        var sentEarly = response.Length;
        await csv.DisposeAsync();

        Assert.InRange(response.Length - sentEarly, 0, 64 * 1024);
        Assert.Equal(20_001, response.ToArray().Count(letter => letter == '\n'));
    }

    [Fact]
    public void A_folder_that_cannot_be_written_is_refused_and_keeps_its_tables()
    {
        File.WriteAllText(Path.Combine(_folder.FullName, "rounds.csv"), "earlier");
        _folder.CreateSubdirectory("totals.csv");

        var refusal = Assert.Throws<InvalidInputException>(() => CsvFolder.Create(_folder.FullName, Settings));

        Assert.Contains("name another folder", refusal.Message);
        Assert.Equal(["earlier"], Lines("rounds.csv"));
    }

    private string[] Lines(string name) => File.ReadAllLines(Path.Combine(_folder.FullName, name));

    /// <summary>Refuses synchronous writes, as the body of an HTTP response does.</summary>
    private sealed class Response : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count) => throw new InvalidOperationException();

        public override void Flush() => throw new InvalidOperationException();

        public override Task FlushAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            base.Write(buffer.ToArray(), 0, buffer.Length);
            return ValueTask.CompletedTask;
        }
    }
}
