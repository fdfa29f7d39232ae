using System.Text;
using OrbitGrid.Astro.Atmosphere;
using OrbitGrid.Astro.Inspection;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Tests;

public class SpaceWeatherTests
{
    private const string Csv = """
        DATE,AP_AVG,F10.7_OBS,F10.7_ADJ,F10.7_DATA_TYPE,F10.7_OBS_CENTER81,F10.7_ADJ_CENTER81
        2030-01-11,5,100.5,91,OBS,110.5,92
        2030-01-12,6,900.0,91,INT,111.5,92
        2030-01-13,7,102.0,91,PRD,112.0,92
        2030-01-01,,333.0,91,PRM,333.0,92
        2030-02-01,,140.0,91,PRM,150.0,92
        """;

    private static readonly string Text = $"""
        DATATYPE CssiSpaceWeather
        BEGIN OBSERVED
        {Row("2030 01 11", "5", 100.5, 110.5)}
        {Row("2030 01 12", "6", 900, 111.5)}
        END OBSERVED
        BEGIN DAILY_PREDICTED
        {Row("2030 01 13", "7", 102, 112)}
        END DAILY_PREDICTED
        BEGIN MONTHLY_PREDICTED
        {Row("2030 01 01", "", 333, 333)}
        {Row("2030 02 01", "", 140, 150)}
        END MONTHLY_PREDICTED
        """;

    public static TheoryData<string> Spellings =>
    [
        Text, Text.Replace("\n", "  \r\n"), Csv, "Space weather\n" + Csv + "\n,,,,,,\n", Csv.Replace(',', '\t'),
        Csv.Replace(',', ';').Replace(".5", ",5"), Csv.Replace(",", "\",\""),
        Csv.Replace("2030-02-01", "2/1/2030").Replace("2030-01-01", "1/1/2030").Replace("2030-01-11", "1/11/2030")
            .Replace("2030-01-12", "1/12/2030").Replace("2030-01-13", "1/13/2030"),
    ];

    [Fact, FullSuite]
    public void The_real_file_gives_yesterdays_observed_flux_and_todays_mean_and_Ap()
    {
        var text = Repository.DataText("drag/SpaceWeather-All-v1.2.txt.gz");
        var weather = SpaceWeatherFile.Read(text, "a", out _, out var rows);
        Assert.Equal(SpaceWeather.Midnight(Mjd("1957-10-02")), weather.First);
        Assert.Equal(Epoch.Parse("2025-03-21"), weather.LastObserved);
        Assert.Equal(Epoch.Parse("2096-10-02"), weather.Last);
        Assert.Equal(new(179.5, 170.5, 5), weather.On(Mjd("2025-03-20")));
        Assert.Empty(weather.Warnings);
        Assert.Equal(SpaceWeatherRow.UsualAp, rows.Where(row => row.Source == WeatherSource.Observed).Average(row => row.Ap), 0.5);

        // The columns belong together: the mean is that of the fluxes of the 81 days around it.
        var day = Mjd("2009-01-01");
        Assert.Equal(weather.On(day).MeanFlux, Enumerable.Range(day - 39, 81).Average(mjd => weather.On(mjd).Flux), 0.06);
    }

    [Theory]
    [MemberData(nameof(Spellings))]
    public void Predictions_follow_observations_and_what_is_supplied_is_said(string text)
    {
        var weather = SpaceWeatherFile.Read(text, "a");
        Assert.Equal(new(100.5, 111.5, 6), weather.On(Mjd("2030-01-12")));
        Assert.Equal(new(111.5, 112, 7), weather.On(Mjd("2030-01-13")));
        Assert.Equal(102 + 2 * 9, weather.On(Mjd("2030-01-23")).Flux, 1e-12);
        Assert.Equal(112 + 2 * 10, weather.On(Mjd("2030-01-23")).MeanFlux, 1e-12);
        Assert.Equal(13, weather.On(Mjd("2030-02-01")).Ap);
        Assert.Equal(Epoch.Parse("2030-01-13"), weather.LastObserved);
        Assert.True(weather.Covers(Epoch.Parse("2030-01-12")) && weather.Covers(Epoch.Parse("2030-02-02")));
        Assert.False(weather.Covers(weather.First - 1) || weather.Covers(weather.Last + 1));
        Assert.Collection(weather.Warnings, first => Assert.Contains("radio burst", first), second => Assert.Contains("no Ap", second));

        var facts = FileInspector.Inspect(Encoding.UTF8.GetBytes(text), "a", Encoding.UTF8.GetString);
        Assert.Equal(("space-weather", 4), (facts.Kind, facts.Records));
    }

    [Theory]
    [InlineData(true, "2030-02-01", "2030-06-01", "a:6: 2030-06-01 does not fit")]
    [InlineData(true, "2030-01-12", "01/12/2030", "a:3: the date '01/12/2030'")]
    [InlineData(true, "100.5", "0", "a:2: the observed flux is missing or outside 50")]
    [InlineData(true, "100.5", "100,5", "a:2: the row has 8 cells")]
    [InlineData(true, ",6,", ",,", "a:3: the daily Ap is missing")]
    [InlineData(true, "150.0,92", "15", "a:6: the row has 6 cells")]
    [InlineData(true, "F10.7_ADJ,", "S10,", "a:1: the column 'S10'")]
    [InlineData(false, "2030 01 12", "2030 01 12 ", "a:4: the row has 131 characters")]
    [InlineData(false, "2030 01 12", "2030 13 12", "a:4: '2030 13 12' is not a year")]
    [InlineData(false, "DATATYPE", "FLUX adjusted\nDATATYPE", "a:1: the keyword 'FLUX'")]
    public void One_damaged_line_draws_a_warning(bool isCsv, string good, string bad, string message) =>
        Assert.Contains(
        SpaceWeatherFile.Read((isCsv ? Csv : Text).Replace(good, bad), "a").Warnings,
            warning => warning.StartsWith(message));

    [Fact]
    public void A_bad_day_is_interpolated_and_its_good_values_are_kept()
    {
        var random = new Random(6);
        for (var trial = 0; trial < 100; trial++)
        {
            var rows =
                Enumerable.Range(1, 12).Select(day => Row($"2030 01 {day:00}", $"{day}", 100 + day, 120)).ToList();
            var bad = random.Next(2, 12);
            var damage = random.Next(5);
            rows[bad - 1] = damage switch
            {
                0 => Row($"2030 01 {bad:00}", "200", 0, 120),
                1 => rows[bad - 1][..random.Next(1, 125)],
                2 => rows[bad - 1].Replace("2030", random.GetItems(["2003", "2300"], 1)[0]),
                3 => "UNKNOWN KEYWORD",
                _ => "",
            };
            var weather = SpaceWeatherFile.Read($"BEGIN OBSERVED\n{string.Join('\n', rows)}\nEND OBSERVED", "a");
            var mjd = Mjd("2030-01-01") + bad - 1;
            Assert.Equal(100 + bad, weather.On(mjd + 1).Flux, 1e-12);
            Assert.Equal(damage == 0 ? 200 : bad, weather.On(mjd).Ap, 1e-12);
            Assert.Contains(weather.Warnings, warning => warning.Contains("interpolated"));
        }
    }

    [Theory]
    [InlineData(true, "2030-01-13", "2030-01-23", "a:4: 2030-01-23 follows 2030-01-12, so too many rows are missing")]
    [InlineData(true, "AP_AVG", "AP", "a:1: the header needs one column named AP_AVG")]
    [InlineData(true, "CENTER81", "", "a: this is not a space-weather file")]
    [InlineData(false, "END MONTHLY_PREDICTED", "", "a:11: the file stops before the END")]
    [InlineData(false, "BEGIN OBSERVED", "", "a:3: this row stands outside any section")]
    public void Damage_is_named_with_its_line(bool isCsv, string good, string bad, string message) => Assert.StartsWith(
        message, Assert.Throws<InvalidDataException>(() => SpaceWeatherFile.Read((isCsv ? Csv : Text).Replace(good, bad), "a")).Message);

    [Fact]
    public void Random_damage_is_refused_or_leaves_indices_in_range()
    {
        var random = new Random(5);
        for (var trial = 0; trial < 2000; trial++)
        {
            var text = trial % 2 == 0 ? Csv : Text;
            var at = random.Next(text.Length - 3);
            text = text.Remove(at, random.Next(3)).Insert(at, random.GetString("0123456789 ,.-e\n", random.Next(3)));
            SpaceWeather? weather = null;
            if (Record.Exception(() => weather = SpaceWeatherFile.Read(text, "a")) is { } error)
            {
                Assert.StartsWith("a:", Assert.IsType<InvalidDataException>(error).Message);
                continue;
            }

            var indices = weather!.On(Mjd("2030-01-10") + random.Next(30));
            Assert.True(indices is { Flux: >= 50 and <= 400, MeanFlux: >= 50 and <= 400, Ap: >= 0 and <= 400 }, text);
        }
    }

    [Fact]
    public void Constant_indices_cover_all_time()
    {
        var weather = SpaceWeather.Constant(150, 15);
        Assert.True(weather.Covers(Epoch.Parse("1900-01-01 TT")) && weather.Covers(Epoch.Parse("3000-01-01")));
        Assert.Equal(new(150, 150, 15), weather.On(60000));
        Assert.Throws<ArgumentOutOfRangeException>(() => SpaceWeather.Constant(15, 150));
    }

    private static int Mjd(string date) => EpochText.Mjd(DateOnly.Parse(date));

    private static string Row(string date, string ap, double flux, double mean) =>
        $"{date,-78}{ap,4}{"",10}  91.0    92.0  93.0{flux,6:F1}{mean,6:F1}  94.0";
}
