using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Gravity;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Tests;

/// <summary>The readers of gravity fields, Earth orientation and ephemerides.</summary>
public class EarthFileTests
{
    private const string Icgem = """
        earth_gravity_constant 3.986004415E+14
        radius 6378136.3
        max_degree 2
        end_of_head ====
        gfct 2 0 -4.8D-04 0 1e-13 0 20050101
        trnd 2 0 1e-8 0 1e-13 0
        acos 2 0 1e-6 0 1e-13 0 1.0
        asin 2 0 1e-7 0 1e-13 0 8.0
        gfc 2 1 0 0
        gfc 2 2 2.4e-6 -1.4e-6
        """;

    private const string Cof = """
        COMMENT   1
        CCCCC
        POTFIELD  2  2  1 3.98600441500000E+14 6.37813630000000E+06 1.00000000000000E+00
        RECOEF    2  0   -4.80000000000000E-04
        RECOEF    2  2    2.40000000000000E-06-1.40000000000000E-06
        END
        """;

    private const string Grace = """
        FIRST  GSM-2_2003001-2003031
        EARTH 0.3986004415E+15 0.6378136300E+07
        SHM 2 2 1.00 fully normalized exclusive permanent tide
        GRCOF2 2 0 -4.8E-04 0 0 0 20030101.0000 20030201.0000
        GRCOF2 2 2 2.4E-06 0 0 0 20030101.0000 20030201.0000
        """;

    private const string C04 = """
        2016  12  30  57752   0.08   0.26  -0.4069  0.0008  0.0001  0.0002
        2016  12  31  57753   0.08   0.26  -0.4077  0.0008  0.0001  0.0002
        2017   1   1  57754   0.08   0.26   0.5913  0.0008  0.0001  0.0002
        """;

    [Fact, FullSuite]
    public void The_built_in_field_is_the_start_of_EGM96()
    {
        var field = Gravity("EGM96.cof");
        Assert.Equal((GravityField.Egm96.Gm, GravityField.Egm96.Radius), (field.Gm, field.Radius));
        Assert.Equal((360, null), (field.SourceDegree, field.FirstMissing));
        Assert.Equal(-8.30224945525e-11, field.Static[360, 360].S);
        for (var n = 0; n <= 70; n++)
            Assert.All(Enumerable.Range(0, n + 1), m => Assert.Equal(field.Static[n, m], GravityField.Egm96.Static[n, m]));
    }

    [Fact, FullSuite]
    public void JGM3_reads_alike_from_both_formats()
    {
        GravityField cof = Gravity("JGM3.cof"), icgem = Gravity("JGM3.gfc");
        Assert.Equal((cof.Gm, cof.Radius, cof.SourceDegree), (icgem.Gm, icgem.Radius, icgem.SourceDegree));
        for (var n = 3; n <= 70; n++)
            Assert.All(Enumerable.Range(0, n + 1), m => Assert.Equal(cof.Static[n, m].S, icgem.Static[n, m].S, 1e-17));
    }

    [Theory, FullSuite]
    [InlineData("GGM05S.gfc", 180)]
    [InlineData("eigen-6s-truncated", 20)]
    [InlineData("EIGEN-6S4-v2-truncated", 3)]
    public void Published_fields_give_the_Earths_flattening(string name, int degree)
    {
        var field = Gravity(name);
        Assert.Equal((degree, true, null), (field.SourceDegree, field.IsEarths, field.FirstMissing));
        Assert.Empty(field.Warnings);
        for (var epoch = Epoch.Parse("1990-01-01"); epoch < Epoch.Parse("2020-01-01"); epoch += 1e7)
            Assert.Equal(-4.84167e-4, field.Coefficients(2, epoch)[2, 0].C, 4e-9);
    }

    [Fact, FullSuite]
    public void Time_variable_terms_are_evaluated()
    {
        var twoYearsOn = Epoch.Parse("2007-01-01T12:00 TT");
        Assert.Equal(-4.8e-4 + 2e-8 + 1e-6 + 1e-7, GravityFile.Read(Icgem, "a").Coefficients(2, twoYearsOn)[2, 0].C, 1e-18);
        var piecewise = Gravity("EIGEN-6S4-v2-truncated");
        Assert.Contains("2050-01-01", Assert.Throws<InvalidDataException>(() => piecewise.Model(3, Epoch.Parse("2055-01-01"))).Message);
    }

    [Fact]
    public void Unnormalised_coefficients_are_normalised_and_gaps_are_noted()
    {
        Assert.Equal(2.4e-6 / Math.Sqrt(5.0 / 12), GravityFile.Read("norm unnormalized\n" + Icgem, "a").Static[2, 2].C, 1e-18);
        Assert.Equal((2, 1), GravityFile.Read(Cof, "a").FirstMissing);
    }

    [Theory]
    [InlineData(Icgem, "max_degree 2", "max_degree 3", "a:10: the header promises degree 3")]
    [InlineData(Icgem, "radius 6378136.3", "", "a:4: the header has no radius")]
    [InlineData(Icgem, "gfc 2 1 0 0", "gfc 2 2 0 0", "a:10: coefficient (2, 2) was already given on line 9")]
    [InlineData(Icgem, "gfc 2 1 0 0", "gfc 2 3 0 0", "a:9: degree 2 and order 3")]
    [InlineData(Icgem, "gfc 2 1 0 0", "gfc 2 1 NaN 0", "a:9: C is 'NaN'")]
    [InlineData(Icgem, "trnd 2 0", "trnd 2 1", "a:6: no gfct line")]
    [InlineData(Icgem, "trnd", "tide", "a:6: the key 'tide'")]
    [InlineData(Icgem, "-1.4e-6", "-1.4", "a:10: coefficient (2, 2) is too large")]
    [InlineData(Cof, "-1.40000000000000E-06", "", "a:5: RECOEF needs")]
    [InlineData(Cof, "POTFIELD", "", "a: is not a gravity field")]
    public void A_damaged_field_is_refused_at_its_line(string text, string good, string bad, string message) =>
        Assert.StartsWith(message, Assert.Throws<InvalidDataException>(() => GravityFile.Read(text.Replace(good, bad), "a")).Message);

    [Theory]
    [InlineData(Icgem, "radius", "normalization unnormalized\nradius", "a:2: the keyword 'normalization'")]
    [InlineData(Icgem, "radius", "radius 6378137\nradius", "a:2: radius is given again on line 3")]
    [InlineData(Icgem, "radius", "tide_system conventional\nradius", "a:2: tide_system is 'conventional'")]
    [InlineData(Icgem, "end_of", "gfc 1 0 0.0 0.0\nend_of", "a:4: this coefficient stands above")]
    [InlineData(Icgem, "gfc 2 1 0 0", "gfc 2 1 0 0 0", "a:9: the columns after C and S")]
    [InlineData(Icgem, "gfc 2 1", "trnd 2 0 1e-8 0\ngfc 2 1", "a:9: this term was given before")]
    [InlineData(Icgem, "-1.4e-6", "-0.14e-1", "a:10: this coefficient is far too large")]
    [InlineData(Cof, "POTFIELD", "SCALE 2\nPOTFIELD", "a:3: this line is not a comment")]
    [InlineData(Cof, "END", "END\nRECOEF 2 1 1e-9 1e-9", "a:7: this line stands after END")]
    [InlineData(Grace, "SHM", "UNITS km\nSHM", "a:3: the record 'UNITS'")]
    [InlineData(Grace, "GRCOF2 2 0", "GRC0F2 2 0", "a:4: the record 'GRC0F2'")]
    public void What_a_field_does_not_use_is_named(string text, string good, string bad, string message)
    {
        Assert.Empty(GravityFile.Read(text, "a").Warnings);
        Assert.StartsWith(message, Assert.Single(GravityFile.Read(text.Replace(good, bad), "a").Warnings));
    }

    [Theory]
    [InlineData(Icgem), InlineData(Cof), InlineData(Grace)]
    public void An_unknown_keyword_is_named_wherever_it_stands(string text)
    {
        var lines = text.Split('\n');
        for (var at = 0; at <= lines.Length; at++)
        {
            var changed = string.Join('\n', [.. lines[..at], "new_keyword 5", .. lines[at..]]);
            string said = null;
            var error = Record.Exception(() => said = Assert.Single(GravityFile.Read(changed, "a").Warnings));
            Assert.StartsWith($"a:{at + 1}:", said ?? error.Message);
        }
    }

    [Theory]
    [InlineData("57753", "57751", "a:2: 2016-12-29 follows 2016-12-30")]
    [InlineData(" 0.5913", "-0.4087", "a:3: the pole or UT1-UTC jumps")]
    [InlineData("0.5913  0.0008  0.0001  0.0002", "0.5", "a:3: the row has 7 columns")]
    [InlineData("0.26  -0.4077", "260  -0.4077", "a:2: the date, the pole")]
    public void Damaged_Earth_orientation_is_named_at_its_line(string good, string bad, string message) =>
        Assert.StartsWith(message, EopFile.Read(C04.Replace(good, bad), "a").Warning);

    [Theory, FullSuite]
    [InlineData("eopc04_IAU2000.62-now", "2015-07-01T06:00", 1e-6, false)]
    [InlineData("eopc04_08.62-now", "2015-07-01T06:00", 0.05, true)]
    [InlineData("eopc04.15", "2015-07-01T06:00", 0.05, false)]
    [InlineData("eopc04.1962-now", "2016-12-31T18:00", 0.05, false)]
    [InlineData("finals2000A.all", "2015-07-01T06:00", 0.05, false)]
    public void Each_layout_of_Earth_orientation_agrees_with_the_built_in_table(string name, string at, double metres, bool warns)
    {
        var table = EopFile.Read(File.ReadAllText(Repository.DataFile($"eop/{name}")), name);
        var (epoch, station) = (Epoch.Parse(at), new GcrfState(new(4e6, 3e6, 4e6), default));
        var miss = EarthRotation.At(epoch, table).ToItrf(station).Position
            - EarthRotation.At(epoch, EopTable.BuiltIn).ToItrf(station).Position;
        Assert.InRange(miss.Norm, 0, metres);
        Assert.Equal(warns, table.Warning is not null);
    }

    [Theory, FullSuite]
    [InlineData("ephem2000.405", "1999-12-24", "2020-01-16")]
    [InlineData("unxp0003.405", "2002-12-16", "2004-02-05")]
    public void JPL_binaries_of_either_byte_order_agree_with_the_built_in_ephemeris(string name, string first, string last)
    {
        var ephemeris = EphemerisFile.Read(File.ReadAllBytes(Repository.DataFile($"ephemeris/{name}")), name);
        Assert.Equal((Epoch.Parse($"{first} TDB"), Epoch.Parse($"{last} TDB")), (ephemeris.First, ephemeris.Last));
        for (var epoch = ephemeris.Last; epoch > ephemeris.First; epoch -= 1e6)
        {
            Assert.InRange((ephemeris.Sun(epoch).Position - De405.BuiltIn.Sun(epoch).Position).Norm, 0, 1e-3);
            Assert.InRange((ephemeris.Moon(epoch).Position - De405.BuiltIn.Moon(epoch).Position).Norm, 0, 1e-3);
        }
    }

    [Fact]
    public void A_mangled_text_is_read_or_refused_but_never_crashes_a_reader()
    {
        var random = new Random(1);
        foreach (var text in Enumerable.Repeat(new[] { Icgem, Cof, C04 }, 1000).SelectMany(texts => texts))
        {
            var at = random.Next(text.Length);
            var mangled = text[..at] + new string(" \n-9.eX"[random.Next(7)], random.Next(12))
                + text[Math.Min(text.Length, at + random.Next(30))..];
            var error = Record.Exception(() =>
                (GravityFile.TryRead(mangled, "a")?.Model(0, default), EopFile.TryRead(mangled, "a")?.At(default)));
            Assert.True(error is null or InvalidDataException, $"{error}\n{mangled}");
        }
    }

    [Fact, FullSuite]
    public void A_mangled_ephemeris_is_read_or_refused_but_never_crashes_the_reader()
    {
        var original = File.ReadAllBytes(Repository.DataFile("ephemeris/unxp0003.405"));
        var random = new Random(1);
        for (var i = 0; i < 500; i++)
        {
            var mangled = original[..random.Next(2900, 40_000)];
            mangled[random.Next(2652, 2856)] = (byte)random.Next(256);
            var error = Record.Exception(() => EphemerisFile.Read(mangled, "a") is var read ? read.Sun(read.Last) : default);
            Assert.True(error is null or InvalidDataException, error?.ToString());
        }
    }

    [Fact, FullSuite]
    public void An_ephemeris_that_ends_within_a_record_says_so()
    {
        var whole = File.ReadAllBytes(Repository.DataFile("ephemeris/unxp0003.405"));
        Assert.Null(JplBinaryFile.TryRead(whole, "a").Warning);
        Assert.Contains("ends within a record", JplBinaryFile.TryRead(whole[..^100], "a").Warning);
    }

    private static GravityField Gravity(string name) => GravityFile.Read(File.ReadAllText(Repository.DataFile($"gravity/{name}")), name);
}
