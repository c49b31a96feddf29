using static TransactiveOrleans.Formats.Tests.Tables.Published;

namespace TransactiveOrleans.Formats.Tests.Tables;

/// <summary>The ways in which publishers lay out their readings, and say what unit they are in.</summary>
public sealed class PublishedLayoutTests
{
    private const string Quarters = "|2025-01-15 00:00,500|2025-01-15 00:15,250";

    private const string Registers =
        "Van (datum);Van (tijdstip);Tot (datum);Tot (tijdstip);EAN-code;Register;Volume;Eenheid;Validatiestatus"
        + "|15-01-2025;06:45:00;15-01-2025;07:00:00;=\"54\";Afname Nacht;0,25;kWh;Uitgelezen"
        + "|15-01-2025;06:45:00;15-01-2025;07:00:00;=\"54\";Injectie Nacht;0,0;kWh;Geschat"
        + "|15-01-2025;07:00:00;15-01-2025;07:15:00;=\"54\";Afname Dag;0,5;kWh;Uitgelezen"
        + "|15-01-2025;07:00:00;15-01-2025;07:15:00;=\"54\";Injectie Dag;0,1;kWh;Uitgelezen";

    private static readonly string Homes = "LCLid,stdorToU,DateTime,KWH/hh (per half hour) "
        + Rows(6, i => $"MAC00{i / 3},Std,2013-01-15 0{i % 3 / 2}:{30 * (i % 3 % 2):00}:00.0000000, {i} ");

    private static readonly string Customers = $"Readings in kWh|Customer,Generator Capacity,Consumption Category,date,{Joined(48, i => $"{(i + 1) / 2 % 24}:{30 * ((i + 1) % 2):00}")}"
        + Rows(8, i => $"{1 + (i / 4)},2.5,{(i % 2 == 0 ? "GC" : "GG")},{15 + (i / 2 % 2)}/01/2025,{Joined(48, _ => $"{i}")}");

    internal static readonly Dictionary<string, Published> Files = new()
    {
        ["a unit in the middle"] = Quarterly("Gesamt (Netzlast)", [2e6, 1e6], "time,Gesamt (Netzlast) [MWh] Originalauflösungen"),
        ["a name that ends at the unit and begins another heading"] =
            new("Netzlast", [1000], "time,Netzlast [MWh] Original,Netzlast inkl. Pumpen [MWh] Original|2025-01-15 00:00,1,2"),
        ["a price above columns that are named by area"] =
            new("SE1", [0.05], "Elspot Prices in EUR/MWh|time,SYS,SE1|2025-01-15 00:00,40,50"),
        ["a register that stands still beside one that counts"] =
            new("T2", [0, 0, 0], "time,T1 kWh,T2 kWh" + Rows(4, i => $"2025-01-15 0{i}:00,{5000 + i},812.5")),
        ["a unit before a channel's number"] = Quarterly("Active energy", [2, 1], "Date/time UTC,Active energy Wh (1)"),
        ["a unit that begins the heading"] = Quarterly("kWh_import", [2000, 1000], "time,kWh_import"),
        ["a unit joined to the name"] = Quarterly("Consumption", [2000, 1000], "time,ConsumptionkWh"),
        ["a price in words"] = Quarterly("price", [0.5, 0.25], "time,price_eur_mwh"),
        ["a price with a bare unit of energy"] = Quarterly("Spot price", [0.5, 0.25], "time,Spot price (MWh)"),
        ["a price in the middle"] = Quarterly("Deutschland", [0.5, 0.25], "time,Deutschland/Luxemburg [€/MWh] Originalauflösungen"),
        ["a price for no amount"] = Quarterly("SE3", [500, 250], "time,SE3 Price (EUR)") with { Says = "not for how much energy" },
        ["a unit given by option"] =
            Quarterly("SE3", [0.5, 0.25], "time,SE3 Price (EUR)") with { Options = "value-unit=SE3=EUR/MWh" },
        ["a size, which is no unit"] = Quarterly("roof", [500, 250], "4 kW system|time,roof 5 MW east"),
        ["a ratio, which is no power"] = Quarterly("sun", [500, 250], "time,sun Wh/m2 tilted"),
        ["a unit spelt out"] = Quarterly("load", [5e5, 2.5e5], "time,load in megawatts"),
        ["an energy spelt out"] = Quarterly("Usage", [2000, 1000], "time,Usage(Real energy in kilowatt-hours)"),
        ["a unit that can't be placed"] =
            Quarterly("load", [500, 250], "time,load megawatts") with { Says = "the heading holds 'megawatts'" },
        ["a unit after a slash"] = Quarterly("Energie", [2000, 1000], "time,Energie/kWh"),
        ["a slash that makes no price"] = Quarterly("home", [500, 250], "time,home/kWh") with { Says = "the heading holds 'kWh'" },
        ["a slash that makes a price"] = Quarterly("cost", [0.5, 0.25], "time,cost/MWh"),
        ["watts after a power"] = Quarterly("power", [0.5, 0.25], "time,power_W"),
        ["a W that may be west"] = Quarterly("roof", [500, 250], "time,roof_W") with { Says = "the heading holds 'W'" },
        ["watts in French"] = Quarterly("Valeur", [0.5, 0.25], "time,Valeur (en W)"),
        ["electrical megawatt hours"] = Quarterly("load", [2e6, 1e6], "time,load (MWhe)"),
        ["a dot in the unit"] = Quarterly("load", [2000, 1000], "time,load (kW·h)"),
        ["a space in the unit"] = Quarterly("load", [2000, 1000], "time,Load (K Wh)"),
        ["joules"] = Quarterly("Electricity", [500 / 9e5, 250 / 9e5], "time,Electricity [J](TimeStep)"),
        ["a size in kWh, which is no unit"] = Quarterly("battery", [500, 250], "time,battery 10kWh north"),
        ["a title that speaks of energy"] =
            Quarterly("Delivered", [500, 250], "Energy usage|time,Delivered") with { Says = "suggests the energy of each row" },
        ["units in words under a heading that is named by its beginning"] =
            Quarterly("Auction", [0.5, 0.25], "Date (GMT),Auction (DE-LU)|,\"Price (EUR/MWh, EUR/tCO2)\""),
        ["a column of units after a product's code"] =
            new("amount", [2], "code,type,time,amount|8716867000030,Wh,2025-01-15 00:00,2000"),
        ["a mark for a missing reading"] =
            new("T2M", [3, -999], "time,T2M|2025-01-15 00:00,3|2025-01-15 01:00,-999") { Says = "the -999 in row 3" },
        ["a register that is named by its code"] =
            new("1.8.0", [2, 1], "time,1.8.0 [kWh]|2025-01-15 00:00,1|2025-01-15 01:00,3|2025-01-15 02:00,4"),
        ["an energy sensor's register with no unit"] = new(
            "sensor.energy",
            [1, 2, 1],
            "entity_id,state,last_changed"
                + Rows(30, i => $"sensor.energy,{4000 + (3 * i / 2)},{new DateTime(2025, 1, 15).AddHours(i):s}Z")),
        ["whole lines in quotes"] =
            new("price", [0.05], "\"MTU,\"\"Area\"\",\"\"price (EUR/MWh)\"\"\"|\"2025-01-15 00:00,\"\"GR\"\",\"\"50\"\"\""),
        ["a name with its accent apart"] = Quarterly("Mühle", [500, 250], "time,Mu\u0308hle"),
        ["an energy with no unit"] =
            Quarterly("a_total_act_energy", [500, 250], "time,a_total_act_energy") with { Says = "suggests the energy of each row" },
        ["a table of details that is longer than the readings"] =
            new("G(h)", [0, 1], $"Elevation (m): 250|month,year{Rows(12, i => $"{i + 1},2009")}"
            + $"|time(UTC),T2m,RH,G(h){Rows(8, i => $"20090101:0{i}00,2.5,90,{i}")}")
            { Begins = "2009-01-01T00:00Z" },
        ["the dates of the export in every row"] = new("Valeur", [0.5, 0.25], "Début;Fin;Unité;Horodate;Valeur"
            + Rows(2, i => $"2025-01-14 23:00:00;2025-01-20 23:00:00;W;2025-01-15 0{i}:00:00;{500 / (i + 1)}"))
        { Begins = "2025-01-15T00:00Z" },
        ["a unit in the title"] = Quarterly("load", [2, 1], "All values in Wh|time,load") with { Says = "as row 1 says" },
        ["a unit among the details"] = Quarterly("Valeur", [0.5, 0.25], "PRM,Unite,Pas|007,W,15|Horodate,Valeur"),
        ["a unit after a label"] = Quarterly("load", [0.5, 0.25], "# Unit: W|time,load"),
        ["a unit under the heading"] = Quarterly("load", [5e5, 2.5e5], "time,load|,Leistung (MW)"),
        ["two units above the table"] =
            Quarterly("load", [500, 250], "Either in kWh or in MW|time,load") with { Says = "row 1 mentions kWh" },
        ["a legend below"] = new(
            "P",
            [0.5],
            "Nominal power (kWp):\t1.0|time,P,T2m|20200621:1010,500,3|20200621:1110,250,4||P: PV system power (W)"
                + "|T2m: Air temperature (degree Celsius)|PVGIS (c) European Union, 2001-2025"),
        ["a title's unit, which a tariff does not take"] =
            new("tariff", [0.3], "Readings in Wh|time,load,tariff|2025-01-15 00:00,5,0.3|2025-01-15 01:00,5,0.3"),
        ["a column of units"] =
            new("USAGE", [2, 1], "TYPE,DATE,START TIME,END TIME,USAGE,UNITS,COST|Electric usage,2025-01-15,00:00,00:14,0.5,kWh,$0.07"
            + "|Electric usage,2025-01-15,00:15,00:29,250,Wh,$0.07")
            { Minutes = 15, Says = "as column F says" },
        ["an unknown unit in a column"] =
            new("gas", [5], "time,gas,unit|2025-01-15 00:00,5,therms") { Says = "'therms' is not one of power" },
        ["a register"] = new(
            "Import T1",
            [0.84, 0.72, 0],
            "time,Import T1 kWh|2025-01-15 00:00,5120|2025-01-15 00:15,5120.21|2025-01-15 00:30,5120.39|2025-01-15 00:45,5120.39")
        { Minutes = 15, Begins = "2025-01-15T00:00Z", Says = "register" },
        ["a register from zero"] =
            new("home", Counting(30, 1, 2), "time,home (kWh)" + Rows(31, i => $"{new DateTime(2025, 1, 15).AddHours(i):s},{i * i}")),
        ["a register that begins again each day"] = new(
            "yield",
            [45, 1, 3],
            "time,yield (kWh)" + Rows(
                60,
                i => $"{new DateTime(2025, 1, 15).AddHours(i):s},{(i == 24 ? 1 : i == 25 ? 4 : Math.Pow(i > 24 ? (i % 24) + 1 : i, 2))}"))
        { Start = "2025-01-15T22:00Z" },
        ["a register that is named so"] =
            new("Zählerstand", [2, 1], "time,Zählerstand (kWh)|2025-01-15 00:00,1|2025-01-15 01:00,3|2025-01-15 02:00,4"),
        ["a register with a gap, filled"] =
            new("load", [1, 2, 2], "time,load|2025-01-15 00:00,1|2025-01-15 01:00,2|2025-01-15 03:00,6|2025-01-15 04:00,7")
            { Options = "meter-readings=register fill-gaps=linear" },
        ["a register with no unit"] =
            new("state", [9000], "time,state" + Rows(5, i => $"2025-01-15 0{i}:00,{9000 + i}")) { Says = "running register" },
        ["a morning's rising load"] = new(
            "load",
            [11, 12, 14, 17],
            "time,load (kWh)" + Rows(5, i => $"2025-01-15 0{i}:00,{11 + (i * (i + 1) / 2)}"))
        { Says = "hardly ever fall" },
        ["a country's rising load"] =
            new("load", [11e6], "time,load (MWh)" + Rows(6, i => $"2025-01-15 0{i}:00,{11_000 + (20 * i)}")),
        ["tariff registers together"] = new("Afname", [1, 2], Registers) { Minutes = 15, Begins = "2025-01-15T06:45Z" },
        ["one tariff register"] = new("Afname Nacht", [1, 0], Registers) { Minutes = 15 },
        ["meters in blocks"] = new("MAC001", [6, 8, 10], Homes) { Minutes = 30, Says = "a row for each time and 'LCLid'" },
        ["a unit in the label, latest first"] =
            new("Active Import", [8, 4], "MPRN,Meter Serial Number,Read Value,Read Type,Read Date and End Time"
            + Rows(
                4,
                i => $"1001,77,{i + 2},Active {(i % 2 == 0 ? "Import" : "Export")} Interval (kWh),15-01-2025 0{(i < 2 ? "1:00" : "0:30")}"))
            { Minutes = 30, Begins = "2025-01-15T00:00Z" },
        ["fuels, with a period beside the time"] = new("WIND", [0, 2], "StartTime,SettlementPeriod,FuelType,Generation"
            + Rows(4, i => $"2025-01-15T00:{30 * (i / 2):00}Z,{1 + (i / 2)},{(i % 2 == 0 ? "WIND" : "CCGT")},{i}"))
        { Minutes = 30 },
        ["numbered meters with two columns each"] = new(
            "12 export",
            [11, 13],
            "time,meter id,import,export" + Rows(4, i => $"2025-01-15 0{i / 2}:00,{11 + (i % 2)},{i},{10 + i}")),
        ["sensors that change at their own times"] = new(
            "sensor.sun",
            [1.5, 3],
            "entity_id,state,last_changed|sensor.home,5,2025-01-15T00:00:00.000Z|sensor.home,unavailable,2025-01-15T01:10:00.000Z"
            + "|sensor.home,6,2025-01-15T02:00:00.000Z|sensor.sun,0,2025-01-15T00:00:00.000Z|sensor.sun,3,2025-01-15T00:30:00.000Z"),
        ["a row for each day, customer and category"] =
            new("2 GG", [.. Enumerable.Repeat(10.0, 48), 14], Customers) { Minutes = 30, Begins = "2025-01-15T00:00Z" },
        ["a row for each day, with ranges"] =
            new("home", Counting(26), $"Giorno;{Joined(24, i => $"{i:00}:00-{(i + 1) % 24:00}:00").Replace(',', ';')}"
            + Rows(2, day => $"{15 + day}/01/2025;{Joined(24, i => $"{(24 * day) + i}").Replace(',', ';')}"))
            { Begins = "2025-01-15T00:00Z", Says = "no name" },
        ["a row for each day, with hours up to 25"] =
            new("price", Counting(50), $"date,{Joined(25, i => $"H{i + 1}")},Total|2025-10-25,{Joined(24, i => $"{i}")},,9"
            + $"|2025-10-26,{Joined(25, i => $"{24 + i}")},9|2025-10-27,{Joined(24, i => $"{49 + i}")},,9")
            { Start = "2025-10-25T00:00+02:00" },
        ["meters numbered like hours"] = new(
            "7",
            [6, 6],
            $"date,{Joined(24, i => $"{i + 1}")}" + Rows(2, day => $"2025-01-1{day},{Joined(24, i => $"{i}")}"))
        { Minutes = 1440 },
        ["a column for each time"] = new(
            "sensor.pv",
            [1, 2, 3],
            $"entity_id,type,unit,{Joined(4, i => $"2025-01-15T0{i}:00:00.000Z")}"
                + "|sensor.cost,grid_cost,EUR,5,5,5,5|sensor.home,grid,kWh,1,1,1,1|sensor.pv,solar,Wh,,1000,2000,3000")
        { Start = "2025-01-15T02:00+01:00", Says = "a row for each 'entity_id', a column for each time" },
        ["a column for each time, and one row"] = new("home", [4, 3], $"meter,{Joined(4, i => $"2025-01-15 0{i}:00")}|home,4,3,2,1"),
        ["a column for each day"] = new(
            "load",
            Counting(30, 20),
            $"Time,{Joined(4, day => $"{15 + day}.01.2025")}" + Rows(24, i => $"{i:00}:00,{Joined(4, day => $"{(24 * day) + i}")}"))
        { Start = "2025-01-15T20:00Z", Says = "a row for each time of day, a column for each day" },
        ["days side by side, of which an agent follows one"] =
            new("2025-01-16", [1, 1], $"Time,{Joined(4, day => $"2025-01-{15 + day}")}|00:00,0,1,2,3|01:00,0,1,2,3"),
        ["blocks that follow each other"] = new(
            "load",
            [1, 2, 3, 4],
            "Meter,7|time,load|2025-01-15 22:00,1|2025-01-15 23:00,2||Next day|Meter,7|time,load|2025-01-16 00:00,3|2025-01-16 01:00,4")
        { Says = "2 blocks are read as one table" },
        ["blocks with a title each"] = new(
            "Returned",
            [3, 4],
            "Consumption|Time, Wh|15/01/2025 00:00,1000|15/01/2025 01:00,2000"
                + "||Returned|Time, Wh|15/01/2025 00:00,3000|15/01/2025 01:00,4000"),
        ["blocks under a date each"] = new(
            "price",
            [0.001, 0.002, 0.003],
            "15.01.2025|MTU,price|,[EUR/MWh]|22:00 - 23:00,1|23:00 - 00:00,2|16.01.2025|MTU,price|,[EUR/MWh]|00:00 - 01:00,3")
        { Begins = "2025-01-15T22:00Z" },
        ["EPW"] = new(
            "GHI",
            [10, 11],
            "LOCATION,Town,-,X,made up,1,52.4,13.4,-3.5,49|DESIGN CONDITIONS,0|TYPICAL/EXTREME PERIODS,0|GROUND TEMPERATURES,0"
                + "|HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0|COMMENTS 1,|COMMENTS 2,|DATA PERIODS,1,1,Data,Sunday,1/1,12/31"
                + Rows(24, i => $"1999,1,1,{i + 1},60,A7,2,1,90,1000,0,0,0,{i},{Joined(21, _ => "0")}"))
        { Start = "2026-01-01T13:30Z" },
        ["NEM12"] = new(
            "B1", [1, 1], $"100,NEM12,202501170000,A,B|200,6001,E1B1,1,E1,N1,77,KWH,30,|300,20250115,{Joined(48, _ => "0.25")},A,,,"
            + $"|200,6001,E1B1,2,B1,N1,77,KWH,30,|300,20250115,{Joined(48, _ => "0.5")},A,,,|400,1,48,A,,|900")
        { Begins = "2025-01-14T14:00Z" },
    };

    public static TheoryData<string> Names => [.. Files.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_file_gives_its_values_in_the_markets_unit(string name) => Files[name].Check();

    [Theory]
    [InlineData("home", "time,home north,home south|00:00,1,2", "could both be the profile 'home'")]
    [InlineData("home1", "time,home10|00:00,1", "no column is headed 'home1'")]
    [InlineData("Volume", Registers, "could be several profiles; name one of 'Afname'")]
    [InlineData(
        "state",
        "entity_id,state,last_changed|a,1,2025-01-15T00:00Z|a,1,2025-01-15T02:00Z|b,2,2025-01-15T00:10Z",
        "name one of 'a', 'b'")]
    [InlineData("gas", "time,gas,unit|00:00,1,kWh|00:30,1,m3", "keep to one")]
    [InlineData("index", "time,index (kWh)|00:00,900|00:20,901|00:40,|01:00,903|01:20,905", "option fill-gaps")]
    [InlineData("load", "In kW|time,load|2025-01-15 00:00,1|In W|time,load|2025-01-15 01:00,2", "'In W' can't be read")]
    [InlineData("load", "time,load|00:00,1|23:00,2|time,load|00:00,3|23:00,4", "'time' can't be read")]
    public void What_is_in_doubt_is_refused(string name, string text, string message) =>
        Sample.Refused(() => new Published(name, [0], text).Read(), message);

    [Fact]
    public void The_layout_can_be_set() =>
        Sample.Refused(() => (Files["meters in blocks"] with { Name = "KWH/hh", Options = "layout=columns" }).Read(), "duplicate");

    private static string Joined(int count, Func<int, string> cell) => string.Join(',', Enumerable.Range(0, count).Select(cell));

    private static Published Quarterly(string name, double[] values, string head) =>
        new(name, values, head + Quarters) { Minutes = 15 };
}
