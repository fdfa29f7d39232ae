using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Studies.Common;
using OrbitGrid.Studies.Orbit;
using OrbitGrid.Studies.Tracking;
using static OrbitGrid.Studies.Tests.MadeUpFiles;

namespace OrbitGrid.Studies.Tests;

/// <summary>Users' tables of samples, stations, weather and Earth orientation, as studies take them.</summary>
public sealed class UserTableTests : IDisposable
{
    private const string Stations = "name,latitude_deg,longitude_deg,height_m\nDSS-99,36.4,127.4,100\n";

    private readonly TempFolder _folder = new();
    private readonly StudyContext _context = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("# x,y\n1.5e+00,2.0e+00\n3.0e+00,4.0e+00"), InlineData("# x y\n1.5e+00 2.0e+00\n3.0e+00 4.0e+00")]
    [InlineData("# Draws of x and y\n# x, y\n1.5 2\n3 4"), InlineData("#x\ty\n1.5\t2\n3\t4")]
    [InlineData("x y\n1.5  2\n3    4")]
    [InlineData("# y,x\nx,y\n1.5,2\n3,4"), InlineData(",x,y\n0,1.5,2\n1,3,4")]
    public void Samples_may_come_from_numpy_or_pandas(string table)
    {
        var samples = Sampled("study: formula\nmodel: {inputs: [x, y]}\nderive: {m: x + y}", table).Campaign.Samples;
        Assert.Equal([[1.5, 3.0], [2.0, 4.0]], samples.Parameters.Select(samples.Values));
        Assert.Empty(_context.Warnings);
    }

    [Theory]
    [InlineData("1,2\nx,y\n3,4", "above the header"), InlineData("x,,y\n1,9,2", "without a name")]
    [InlineData("x,y,wind\n1,2,3", "wind")]
    public void What_a_sample_table_does_not_use_is_named(string table, string warning)
    {
        Sampled("study: formula\nmodel: {inputs: [x, y]}\nderive: {m: x + y}", $"{table}\n{table.Split('\n')[^1]}");
        Assert.Contains(warning, Assert.Single(_context.Warnings));
    }

    [Theory]
    [InlineData("# x y\n1.5 2\n# x y\n3 4"), InlineData("# x,y\n1.5,2\n# x,y\n3,4"), InlineData("x,y\n1.5,2\nx,y\n3,4")]
    [InlineData("# x,y\n1.5,2\nx,y\n3,4"), InlineData("x y\n1.5 2\nx y\n3 4"), InlineData("% x y\n1.5 2\n% x y\n3 4")]
    [InlineData("#x,y\n1.5,2\n#x,y\n3,4"), InlineData("x,y\n1.5,2\n\uFEFF\"X\",\"Y\"\n3,4")]
    [InlineData(",x,y\n0,1.5,2\n,x,y\n0,3,4"), InlineData("# x y\n1.5 2\n# x doubled below\n3 4")]
    [InlineData("# One\n# x y\n1.5 2\n# Two\n# x y\n3 4\n# x y"), InlineData("x,y\n1.5,2\n# x doubled\n3,4\n# y,x", 1)]
    [InlineData("# x y\n1.5 2\n# x z\n3 4", 1)]
    public void Tables_that_were_joined_keep_all_their_rows(string table, int warnings = 0)
    {
        var samples = Sampled("study: formula\nmodel: {inputs: [x, y]}\nderive: {m: x + y}", table).Campaign.Samples;
        Assert.Equal([[1.5, 3.0], [2.0, 4.0]], samples.Parameters.Select(samples.Values));
        Assert.Equal(warnings, _context.Warnings.Count);
    }

    [Theory]
    [InlineData("# x y\n1 2\n# y x\n3 4"), InlineData("x,y\n1,2\ny,x\n3,4"), InlineData("x,y\n1,2\n# y,x\n3,4")]
    [InlineData("# x y\n1 2\n# x y z\n3 4 5"), InlineData("x,y\n1,2\nx,y,z\n3,4,5")]
    public void Joined_tables_with_different_headers_are_refused(string table)
    {
        var refusal = Assert.Throws<InputException>(
            () => Sampled("study: formula\nmodel: {inputs: {x: 1, y: 1, z: 1}}\nderive: {m: x + y + z}", table));
        Assert.Matches("s.csv:3: .*differs from the one on line 1", refusal.Message);
    }

    [Fact]
    public void No_row_is_lost_wherever_a_header_comes_again()
    {
        var random = new Random(5);
        for (var trial = 0; trial < 100; trial++)
        {
            var separator = " ,;\t"[random.Next(4)];
            var lines = Enumerable.Range(0, 70).Select(row => $"{row}{separator}7").ToList();
            foreach (var at in new[] { random.Next(71), random.Next(71), 0 })
                lines.Insert(at, $"{random.GetItems(["", "# ", "#", "% "], 1)[0]}x{separator}y");
            var text = string.Join('\n', lines);
            var rows = CsvTable.Parse(text, "t", ["x", "y"], _ => true, 100, warning => Assert.Fail(warning + text));
            Assert.Equal(Enumerable.Range(0, 70), rows.Select(row => (int)row["x"]!.AsNumber("x")));
        }
    }

    [Fact]
    public void An_empty_station_height_is_named()
    {
        var network = new Network(new TrackingStudyParameters { StationsFile = Text($"{Stations}Hill,36,127,") }, null);
        Assert.Contains("test.txt:3: height_m is empty", Assert.Single(network.Warnings));
    }

    [Theory]
    [InlineData("altitude_m", "height_m"), InlineData("elevation", "height_m"), InlineData("height_km", "height_m")]
    [InlineData("altitude_deg", "latitude_deg"), InlineData("latitude_m", "latitude_deg")]
    public void The_suggested_column_is_the_same_quantity(string typed, string meant)
    {
        var parameters = new TrackingStudyParameters { StationsFile = Text(Stations.Replace("height_m", typed)) };
        Assert.Contains($"mean '{meant}'", Assert.Throws<InputException>(() => new Network(parameters, null)).Message);
    }

    [Fact]
    public void Valid_states_are_not_refused_for_their_medians()
    {
        const string States = """
            x_m,y_m,z_m,vx_m_s,vy_m_s,vz_m_s
            7e6,0,0,0,7546,0
            0,7e6,0,-7546,0,0
            -7e6,0,0,0,-7546,0
            0,-7e6,0,7546,0,0
            0,0,7e6,7546,0,0
            """;
        var plan = Sampled("study: orbit\nparameters: {srp_area_m2: 0, gravity_degree: 2, duration_s: 60}", States);
        var runs = plan.CreateRuns(Enumerable.Range(0, 5).Select(run => plan.Id(run)));
        plan.Study.SimulateBoxed(runs, _context);
        Assert.All(runs, run => Assert.Null(run.Error));
        Assert.Contains(_context.Warnings, warning => warning.Contains("nominal case takes row"));
        Assert.Equal(plan.Campaign.Samples.NominalRow + 1, (int)plan.Campaign.Samples.ToJson()["nominal_row"]);
    }

    [Theory]
    [InlineData("DSS-99"), InlineData("dss 99"), InlineData("99")]
    public void A_station_given_twice_is_refused_unless_its_rows_agree(string name)
    {
        var refusal = Assert.Throws<InputException>(() => WithStations($"{Stations}{name},10,127.4,100"));
        Assert.Matches("test.txt:3: .* also on line 2", refusal.Message);
        Assert.Contains("counts once", Assert.Single(WithStations($"{Stations}{name},36.4,127.4,100").Warnings));

        static Network WithStations(string table) =>
            new(new TrackingStudyParameters { StationsFile = Text(table) }, "DSS-99");
    }

    [Fact]
    public void One_bad_reading_in_a_weather_log_is_named_and_interpolated()
    {
        var random = new Random(2);
        for (var trial = 0; trial < 60; trial++)
        {
            var rows = Enumerable.Range(0, 12).Select(hour => $"2006-01-01T{hour:00}:00,{1000 + hour},280,50").ToList();
            var hour = random.Next(1, 11);
            rows[hour] = random.Next(6) switch
            {
                0 => rows[hour].Replace(",280", ",-9999"),
                1 => rows[hour].Replace(",50", ",n/a"),
                2 => rows[hour][..^3],
                3 => rows[hour].Replace("2006-01", "2006-13"),
                4 => rows[hour].Replace(",50", ",0"),
                _ => $"{rows[hour]}\n{rows[hour][..16]},900,280,50",
            };
            var log = Text(string.Join('\n', rows.Prepend("epoch,pressure_hpa,temperature_k,humidity")));
            var network = new Network(new TrackingStudyParameters { WeatherFile = log }, null);
            var weather = network.WeatherAt(network.Stations[0], Epoch.Parse($"2006-01-01T{hour:00}:00"));
            Assert.Equal((1000.0 + hour, 280, 0.5), (weather.PressureHpa, weather.TemperatureK, weather.Humidity));
            Assert.Contains(network.Warnings,
                warning => warning.Contains($":{hour + 2}:") || warning.Contains($":{hour + 3}:"));
        }
    }

    [Theory]
    [InlineData("2024-06-01", 86400, ""), InlineData("2026-09-09", 86400, "")]
    [InlineData("2026-09-09", 90000, "predicted")]
    [InlineData("2026-09-12", -864000, "predicted"), InlineData("2027-06-01", 60, "predicted")]
    [InlineData("2030-01-01", 60, "outside")]
    public void Predicted_Earth_orientation_draws_a_warning_when_it_is_used(string epoch, double durationS,
        string warning)
    {
        new EarthEnvironment(new OrbitParameters(), _context).Sky(Epoch.Parse(epoch), durationS);
        if (warning == "")
            Assert.Empty(_context.Warnings);
        else
            Assert.Contains(warning, Assert.Single(_context.Warnings));
    }

    [Fact]
    public void What_a_gravity_reader_passes_over_reaches_the_study()
    {
        var field = Text("normalisation unnormalized\n" + Field("3.986004415e14").ReadText());
        new EarthEnvironment(new OrbitParameters { GravityFile = field }, _context).Field();
        Assert.Contains("'normalisation'", Assert.Single(_context.Warnings));
    }

    private Plan Sampled(string yaml, string table)
    {
        _folder.Write("s.csv", table);
        var catalog = new StudyCatalog(BuiltInStudies.All);
        var plan = new Plan(
            CampaignReader.ReadText($"{yaml}\nsamples: s.csv", _folder["c.yaml"], catalog, Overrides.None));
        plan.Check(_context);
        return plan;
    }
}
