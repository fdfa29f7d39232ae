using System.Text;
using System.Text.RegularExpressions;
using CsCheck;
using OrbitGrid.Astro;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Astro.Tracking;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Studies.OrbitFit;
using OrbitGrid.Studies.Tracking;
using static OrbitGrid.Studies.Tests.MadeUpFiles;
using static OrbitGrid.Studies.Tests.Simulated;

namespace OrbitGrid.Studies.Tests;

/// <summary>Each kind of record, made from first principles for a straight flight, must leave no residual against that flight.</summary>
public class ObservationFileTests
{
    private const double C = Light.Speed, Uplink = 7.18e9, Ramp = 0.6, Turnaround = 880.0 / 749;

    private static readonly Epoch Start = Epoch.Parse("2020-07-21T06:00:00");
    private static readonly SkyTable Sky = new(EopTable.BuiltIn, De405.BuiltIn);
    private static readonly Station Home = Station.BuiltIn[0], Away = Station.BuiltIn[2];
    private static readonly Vec3 Velocity = new(900, -400, 1500);
    private static readonly double[] Tags = [600, 1200, 1800];

    private static OrbitFitParameters Known => new()
    {
        TruthFile = Text(OemWriter.Write(
            "SC", TimeScale.Utc, [[.. Enumerable.Range(0, 12).Select(i => (Start + 300 * i, new GcrfState(Craft(300 * i), Velocity)))]])),
        StationTides = false,
        Estimator = new() { Estimate = "none", Ignore = "shapiro, troposphere, refraction, ionosphere, plasma, antenna" },
    };

    [Fact]
    public void Range_in_each_unit_and_convention()
    {
        AssertFits(1e-5, "PATH = 1,2,1", "RANGE", t => C * Flight(t, Home) / 2e3);
        AssertFits(1e-5, "PATH = 1,2,1", "RANGE", t => C * Flight(t, Home) / 1e3);
        AssertFits(1e-5, "PATH = 1,2,1\nRANGE_UNITS = s\nRANGE_MODULUS = 0.01", "RANGE", t => Flight(t, Home) % 0.01,
            Known with { TdmRange = RangeConvention.RoundTrip });
        AssertFits(1e-5, "PATH = 2,1", "RANGE", t => C * Flight(t, null) / 1e3);
        AssertFits(1e-5, "PATH = 3,2,1", "RANGE", t => C * Flight(t, Away) / 2e3);
        AssertFits(1e-5, "PATH = 1,2,1\nTIMETAG_REF = TRANSMIT", "RANGE", t =>
            C * Flight(t + Flight(t + Flight(t + 2, Home), Home), Home) / 2e3);
        AssertFits(1e-3, "PATH = 1,2,1\nRANGE_UNITS = RU\nRANGE_MODULUS = 67108864", "RANGE",
            t => Cycles(t - Flight(t, Home), Flight(t, Home)) * 221 / 1498 % 67108864);
    }

    [Fact]
    public void Delays_and_corrections_that_are_applied_or_not()
    {
        AssertFits(1e-5, "PATH = 1,2,1\nTRANSMIT_DELAY_1 = 7e-5\nRECEIVE_DELAY_1 = 8e-5\nTRANSMIT_DELAY_2 = 1e-6", "RANGE",
            t => C * (Flight(t - 8e-5, Home) + 151e-6) / 2e3);
        AssertFits(1e-5, "PATH = 1,2,1\nCORRECTION_RANGE = 2\nCORRECTIONS_APPLIED = NO", "RANGE", t => C * Flight(t, Home) / 2e3 - 2);
        AssertFits(1e-5, "PATH = 1,2,1\nCORRECTION_RANGE = 2\nCORRECTIONS_APPLIED = YES", "RANGE", t => C * Flight(t, Home) / 2e3);
        Assert.Contains("Add CORRECTIONS_APPLIED", With(Tdm("PATH = 1,2,1\nCORRECTION_RANGE = 2", "RANGE", _ => 1)).Error());
    }

    [Theory]
    [InlineData("2,1", "START", 0), InlineData("1,2,1", "MIDDLE", -30), InlineData("3,2,1", "END", -60)]
    public void Doppler_and_received_frequency_of_one_two_and_three_ways(string path, string reference, double begin)
    {
        var sender = path[0] switch { '1' => Home, '3' => Away, _ => null };
        var metadata = $"PATH = {path}\nINTEGRATION_INTERVAL = 60\nINTEGRATION_REF = {reference}";
        var legs = sender is null ? 1 : 2;
        AssertFits(1e-5, metadata, "DOPPLER_INTEGRATED", t => C * Stretch(t + begin, 60) / 60 / legs / 1e3);
        AssertFits(1e-4, metadata, "DOPPLER_INSTANTANEOUS", t => C * Stretch(t - 1, 2) / 2 / legs / 1e3);
        AssertFits(1e-4, metadata + "\nFREQ_OFFSET = 7e9", "RECEIVE_FREQ_1",
            t => (sender is null ? 1 : Turnaround) * Cycles(t + begin - Flight(t + begin, sender), 60 - Stretch(t + begin, 60)) / 60 - 7e9);

        double Stretch(double from, double seconds) => Flight(from + seconds, sender) - Flight(from, sender);
    }

    [Fact]
    public void A_ramp_reaches_the_antenna_late_by_the_transmitters_delay()
    {
        // Without the delay, the frequency would be off by 0.035 Hz.
        const double Delay = 0.05;
        var metadata = $"PATH = 1,2,1\nTRANSMIT_DELAY_1 = {Delay}\nINTEGRATION_INTERVAL = 60\nINTEGRATION_REF = START";
        AssertFits(1e-4, metadata, "RECEIVE_FREQ_1",
            t => Turnaround * Cycles(t - Flight(t, Home) - Delay, 60 - Flight(t + 60, Home) + Flight(t, Home)) / 60);
        AssertFits(2e-4, metadata + "\nRANGE_UNITS = RU", "RANGE",
            t => Cycles(t - Flight(t, Home) - Delay, Flight(t, Home) + Delay) * 221 / 1498);
    }

    [Fact]
    public void Right_ascension_and_declination()
    {
        AssertFits(1e-10, "PATH = 2,1\nANGLE_TYPE = RADEC\nREFERENCE_FRAME = ICRF", "ANGLE_1", t =>
            Degrees(Math.Atan2(Line(t).Y, Line(t).X)));
        AssertFits(1e-10, "PATH = 2,1\nANGLE_TYPE = RADEC\nREFERENCE_FRAME = TOD", "ANGLE_2",
            t => Degrees(Math.Asin((FramesOfDate.GcrfToTod(Start + t) * Line(t)).Z)));

        // Seen from the solar system's centre, where the catalogue's directions hold, the Earth moves on while the light travels.
        AssertFits(1e-8, "PATH = 2,1\nANGLE_TYPE = RADEC\nREFERENCE_FRAME = ICRF", "ANGLE_2",
            t => Degrees(Math.Asin((Line(t) - (Sky.GcrfSun(Start + t - 0.5) - Sky.GcrfSun(Start + t + 0.5)) / C).Unit.Z)),
            Known with { Astrometric = true });

        static Vec3 Line(double t) => (Craft(t - Flight(t, null)) - Place(Home, t)).Unit;

        static double Degrees(double radians) => double.RadiansToDegrees(radians);
    }

    [Fact]
    public void XML_and_a_table_read_as_the_keywords_do()
    {
        var kvn = Message(Low);
        var expected = FitOf(Low, kvn).Fitted().Result.Position();
        var xml = new StringBuilder("<?xml version=\"1.0\"?>\n<tdm id=\"CCSDS_TDM_VERS\" version=\"2.0\"><body>");
        var csv = new StringBuilder("Epoch;Station;Range km;Range rate km s;Azimuth deg;Elevation deg\r\n");
        foreach (var segment in TdmFile.Read(kvn, "a", new()))
        {
            xml.Append("<segment><metadata><TIME_SYSTEM>UTC</TIME_SYSTEM>")
                .AppendJoin("", segment.Metadata.Select(entry => $"<{entry.Key}>{entry.Value}</{entry.Key}>\n")).Append("</metadata><data>")
                .AppendJoin("", segment.Records.Select(r =>
                    $"<observation><EPOCH>{Time(r.Epoch)}</EPOCH><{r.Keyword}>{r.Value}</{r.Keyword}></observation>\n"))
                .Append("</data></segment>");
            var station = segment.Metadata.ToDictionary()["PARTICIPANT_1"];
            foreach (var row in segment.Records.Skip(2).Chunk(4))
                csv.Append($"{Time(row[0].Epoch)};{station};{string.Join(';', row.Select(r => r.Value)).Replace('.', ',')}\r\n");
        }

        var asSimulated = FitOf(Low) with { StationTides = false, CountTimeS = 10, Media = new() { Humidity = 0.73 + 1e-12 } };
        Assert.All(new[] { xml.Append("</body></tdm>"), csv },
            text => Assert.InRange(
                ((asSimulated with { ObservationsFile = Text(text.ToString()) }).Fitted().Result.Position() - expected).Norm, 0, 0.005));
    }

    [Fact]
    public void Weather_comes_from_the_message_or_a_file_and_may_have_gaps()
    {
        var tdm = Tdm("PATH = 1,2,1", "RANGE", t => C * Flight(t, Home) / 2e3);
        var p = With(tdm) with { Estimator = new() { Estimate = "none", Ignore = "ionosphere, plasma, shapiro" } };
        var constant = Delay(p with { Media = new() { PressureHpa = 700, TemperatureK = 300, Humidity = 0.2 } });
        var recorded = tdm + $"META_START\nTIME_SYSTEM = UTC\nPARTICIPANT_1 = DSS-14\nMETA_STOP\nDATA_START\nPRESSURE = {Time(Start)} 700\n"
            + $"TEMPERATURE = {Time(Start)} 300\nRHUMIDITY = {Time(Start)} 20\nDATA_STOP\n";
        Assert.Equal(constant, Delay(p with { ObservationsFile = Text(recorded) }), 1e-9);

        const string Header = "epoch,station,pressure_hpa,temperature_k,humidity\n";
        Assert.Equal(
            constant, Delay(p with { WeatherFile = Text($"{Header}2020-07-19,14,1000,280,0.9\n2020-07-21T06:00,14,700,300,0.2") }), 1e-9);
        var stale = p with { WeatherFile = Text($"{Header}2020-07-19,14,1000,280,0.9") };
        Assert.Equal(Delay(p), Delay(stale));
        Assert.Contains("3 observations of DSS-14 lie over an hour outside its readings", stale.Warnings());

        static double Delay(OrbitFitParameters p) => p.Fitted().Result.RangeRmsM.Value;
    }

    [Fact, FullSuite]
    public void What_cannot_be_used_is_named()
    {
        var stations = Text("name,latitude_deg,longitude_deg\nHBSTK,-25.9,27.7\nWHM1,47.9,11.1");
        var example = TrackingData.Of(new() { ObservationsFile = Real("ccsds/TDMExample8.txt"), StationsFile = stations }, new());
        Assert.Contains(example.Warnings, warning => warning.Contains("'ANGLE_1' is not used, since ANGLE_TYPE is 'XSYE'"));
        var ramped = TrackingData.Of(new() { ObservationsFile = Real("ccsds/TDMExample4.txt") }, new());
        Assert.Equal((5, "yyyy-nnnA"), (ramped.Observations.Count, ramped.Spacecraft));
        Assert.Contains("TDMExample4.txt:31: 'PR_N0' is not used.", Assert.Single(ramped.Warnings));
        Assert.Contains("TDMExample8.txt:10: There is no station 'HBSTK'",
            new OrbitFitParameters { ObservationsFile = Real("ccsds/TDMExample8.txt") }.Error());
        Assert.Contains("a path through a relay", With(Tdm("PATH = 1,2,3,2,1", "RANGE", _ => 1)).Error());
    }

    [Fact]
    public void A_mutated_message_is_read_or_refused_with_its_line()
    {
        var text = Tdm("PATH = 1,2,1\nRANGE_UNITS = RU\nRANGE_MODULUS = 67108864\nTURNAROUND_NUMERATOR = 880\nTURNAROUND_DENOMINATOR = 749",
            "RANGE", t => t);
        Gen.Select(Gen.Int[0, text.Length - 1], Gen.Char["=\n 9,0E-_x3"]).Array[1, 3].Sample(edits =>
        {
            var mutated = edits.Aggregate(text, (changed, edit) => changed.Remove(edit.Item1, 1).Insert(edit.Item1, $"{edit.Item2}"));
            var error = Record.Exception(() => TrackingData.Of(new() { ObservationsFile = Text(mutated) }, new()));
            Assert.True(error is null || (error is InvalidDataException or InputException && Regex.IsMatch(error.Message, @"^test.txt:")),
                $"{error}\n{mutated}");
        }, seed: "0000000000001", iter: 1500, threads: 1);
    }

    private static string Time(Epoch epoch) => OemWriter.Time(epoch, TimeScale.Utc);

    private static Vec3 Place(Station station, double t) => Sky.Rotation(Start + t).GcrfToItrf.TransposeTimes(station.Site.Itrf);

    private static Vec3 Craft(double t) => Place(Home, 0).Unit * 3e8 + Velocity * t;

    /// <summary>The seconds that a signal has travelled when it arrives at home.</summary>
    private static double Flight(double t, Station sender)
    {
        double down = 0, up = 0;
        for (var pass = 0; pass < 6; pass++)
            down = (Craft(t - down) - Place(Home, t)).Norm / C;
        for (var pass = 0; pass < 6 && sender is not null; pass++)
            up = (Craft(t - down) - Place(sender, t - down - up)).Norm / C;
        return down + up;
    }

    /// <summary>Of a carrier that ramps up until 1170 s, and then down.</summary>
    private static double Cycles(double from, double seconds) => Uplink * seconds + Gained(from + seconds) - Gained(from);

    private static double Gained(double t) => Ramp * (t * t / 2 - Math.Pow(Math.Max(0, t - 1170), 2));

    private static string Tdm(string metadata, string keyword, Func<double, double> value)
    {
        const string Head =
            "META_START\nTIME_SYSTEM = UTC\nPARTICIPANT_1 = DSS-14\nPARTICIPANT_2 = SC\nPARTICIPANT_3 = 'DSS-27'\nMODE = SEQUENTIAL\n";
        var sender = metadata["PATH = ".Length];
        return $"CCSDS_TDM_VERS = 2.0\n{Head}PATH = {(sender == '2' ? "2,1" : $"{sender},2")}\nMETA_STOP\nDATA_START\n"
            + $"TRANSMIT_FREQ_{sender} = {Time(Start)} {Uplink}\nTRANSMIT_FREQ_RATE_{sender} = {Time(Start)} {Ramp}\n"
            + $"TRANSMIT_FREQ_RATE_{sender} = {Time(Start + 1170)} {-Ramp}\nDATA_STOP\n{Head}{metadata}\nMETA_STOP\nDATA_START\n"
            + string.Concat(Tags.Select(t => $"{keyword} = {Time(Start + t)} {value(t)}\n")) + "DATA_STOP\n";
    }

    private static OrbitFitParameters With(string message) => Known with { ObservationsFile = Text(message) };

    private static void AssertFits(
        double tolerance, string metadata, string keyword, Func<double, double> value, OrbitFitParameters p = null)
    {
        var rows = ((p ?? Known) with { ObservationsFile = Text(Tdm(metadata, keyword, value)) }).Fitted().Table<FitResidualRow>();
        Assert.Equal(Tags.Length, rows.Count);
        Assert.All(rows, row => Assert.True(Math.Abs(row.Residual) < tolerance, $"{metadata} {keyword}: {row}"));
    }
}
