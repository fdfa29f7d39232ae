using System.Text;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Inspection;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Tests;

public class InspectionTests
{
    private const string Oem = """
        CCSDS_OEM_VERS = 1.0
        META_START
        CENTER_NAME = EARTH
        REF_FRAME = GCRF
        TIME_SYSTEM = UTC
        META_STOP
        COMMENT two states
        2017-046T00:00:00Z 7000 0 0 0 7.5 0
        2457799.5006944444444444 6990 450 0 -0.5 7.5 0 0 0 0
        """;

    private const string Csv =
        "MJD;Year;Type;x_pole;y_pole;UT1-UTC;dPsi;dX;dY\n57799;2017;;0.1;0.2;0.3;;0.0002;-0.0001\n"
        + "57800;2017;;0.1;0.2;0.3;;;\n57801;2017;;;;;;;";

    private static readonly string[] MadeUp =
    [
        Oem, Csv, "2272060800\t10\t# 1 Jan 1972\n2287785600 11", "KPL/LSK\nDELTET/DELTA_AT = ( 10, @1972-JAN-1\n 11, @1972-JUL-1 )",
        "angle;gain\n0;3,5\n90;-1",
        "EARTH 0.3986E+15 0.6378E+07\nSHM 2 2 1.00 fully normalized\nGRCOEF 2 0 -.48E-03 0 0 0 19970101 nnnn\nGRDOTA 2 0 1E-11 0 0 0 "
        + "19970101 nnnn",
    ];

    // The counts are those of a plain line count or of the files' own headers.
    public static TheoryData<string, string, int, string> Published => new()
    {
        { "gravity/EGM96.cof", "gravity", 65338, null }, { "gravity/EGM96-truncated-21x21", "gravity", 251, null },
        { "gravity/JGM3.cof", "gravity", 2553, null },
        { "gravity/JGM3.gfc", "gravity", 2556, null }, { "gravity/GGM05S.gfc", "gravity", 16471, null },
        { "gravity/LP165P.cof", "gravity", 13858, null },
        { "gravity/ITSG-Grace2018_n60_2010-04.gfc.gz", "gravity", 1891, null }, { "gravity/eigen-6s-truncated", "gravity", 1371, null },
        { "gravity/EIGEN-6S4-v2-truncated", "gravity", 901, "1950-01-01" },
        { "gravity/GSM-2_2008001-2008031_GRAC_UTCSR_BA01_0600.gz", "gravity", 1891, null },
        { "gravity/GSM-2_2003001-2003031_0025_UTCSR_0060_0005", "gravity", 1891, null },
        { "ephemeris/ephem2000.405", "ephemeris", 229, "1999-12-24" }, { "ephemeris/unxp0003.405", "ephemeris", 13, "2002-12-16" },
        { "ephemeris/de405s_bigendian.bsp", "ephemeris", 15, "1997-01-01" },
        { "ephemeris/de430-2015-03-02.bsp", "ephemeris", 14, "2015-02-27" },
        { "ephemeris/de441-1969.bsp", "ephemeris", 28, "1969-07-26" },
        { "ephemeris/earthstns_itrf93_050714.bsp", "ephemeris", 29, "1950-01-01" },
        { "ephemeris/MoonTransfer.bsp", "ephemeris", 5, "2014-07-22" },
        { "eop/finals2000A.all", "eop", 19955, "1973-01-02" }, { "eop/eopc04_IAU2000.62-now", "eop", 22248, "1962-01-01" },
        { "eop/eopc04_08.62-now", "eop", 23633, "1962-01-01" },
        { "eop/eopc04.1962-now", "eop", 35, "2016-12-28" }, { "eop/eopc04.15", "eop", 365, "2015-01-01T12" },
        { "eop/Leap_Second.dat", "leap-seconds", 28, "1972-01-01" }, { "eop/tai-utc.dat", "leap-seconds", 41, "1961-01-01" },
        { "gnss/Yuma1356.txt", "almanac", 29, null }, { "gnss/yuma.txt", "almanac", 31, null }, { "gnss/current.al3", "almanac", 31, null },
        { "gnss/test_input_sem387.txt", "almanac", 30, null }, { "gnss/brdc1820.10n", "navigation", 421, "2010-07-01" },
        { "gnss/ESBC00DNK_R_20201770000_01D_MN.rnx.gz", "navigation", 4871, "2020-06-24" },
        { "gnss/HERT00GBR_R_20240920000_01D_GN.rnx.gz", "navigation", 231, "2023-07-10" },
        { "gnss/BRD400DLR_S_20230710000_01D_MN.rnx.gz", "navigation", 20398, "2023-03" },
        { "gnss/igs15904.sp3", "sp3", 3072, "2010-07-01" },
        { "gnss/GRG0MGXFIN_20201770000_01D_15M_ORB.SP3.gz", "sp3", 7200, "2020-06-25" },
        { "gnss/GPSIIA_L1MEAN.txt", "antenna", 66, null }, { "gnss/GPSIIR_ALL_L1MEAN_30deg.txt", "antenna", 16, null },
        { "gnss/GPSIIRM_P1_L1MEAN_30deg.txt", "antenna", 16, null },
        { "gnss/sensysmeas_ant.txt", "antenna", 34, null }, { "gnss/ao40_hga_measured_10db.txt", "antenna", 30, null },
        { "ccsds/DemoLEO-1.oem", "oem", 577, "2015-04-28" }, { "ccsds/DemoLuna-1.oem", "oem", 2161, "2018-01-01" },
        { "ccsds/ISS.resampled.truncated.txt", "oem", 25, "2022-01-17" },
        { "ccsds/GEO_60s.oem", "oem", 61, "2020-06-01" }, { "ccsds/OEMExample1.txt", "oem", 13, "1996-12-18" },
        { "ccsds/tdm-testcase01b.kvn", "tdm", 296, "2007-03-16" },
        { "ccsds/TDMExample4.txt", "tdm", 20, "2005-07-10" }, { "ccsds/TDMExample8.txt", "tdm", 21, "2007-08-29" },
    };

    [Theory, FullSuite, MemberData(nameof(Published))]
    public void Published_files_are_read_whole(string file, string kind, int records, string first)
    {
        var facts = Inspect(Content(file));
        Assert.Equal((kind, records), (facts.Kind, facts.Records));
        Assert.Equal(first, facts.Span?.First[..first.Length]);
        if (kind == "gravity")
            Assert.Equal(file.Contains("LP165") ? -9.089e-5 : -4.8417e-4,
                (double)facts.Details.Single(detail => detail.Name == "c20").Value, 1e-8);
        if (kind == "leap-seconds")
            Assert.Empty(facts.Notes);
    }

    [Theory, FullSuite]
    [InlineData("ephemeris/header.405", "no coefficients"), InlineData("ephemeris/testpo.405", "test positions")]
    [InlineData("eop/ReadMe.finals2000A", "no known format"), InlineData("iers/tab5.2a.txt", "no known format")]
    public void The_others_are_refused_by_name(string file, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => Inspect(Content(file))).Message);

    [Fact]
    public void Layouts_of_which_there_is_no_published_file_here_are_read_too()
    {
        Assert.Equal(["oem 2", "eop 2", "leap-seconds 2", "leap-seconds 2", "antenna 2", "gravity 2"],
            MadeUp.Select(Inspect).Select(facts => $"{facts.Kind} {facts.Records}"));
        Assert.Equal(new EopRow(57799, 0.1, 0.2, 0.3, 2e-4, -1e-4), EopFile.Read(Csv, "a").Rows[0]);
        Assert.Equal(2e-7, EopFile.Read(Csv.Replace("Year", "bulB/dX"), "a").Rows[0].Dx, 1e-20);
        Assert.Equal(-4.8e-4 + 4e-11, GravityFile.Read(MadeUp[5], "a").Coefficients(2, Epoch.Parse("2001-01-01"))[2, 0].C, 1e-15);
        Assert.Contains("this version uses 37", Assert.Single(Inspect(MadeUp[2] + "\n4102444800 38").Notes));
        Assert.Contains("before 1973-01-01",
            Assert.Single(Inspect("10, @1972-JAN-1 11, @1972-JUL-1\n12, @1973-JAM\n13, @1974-JAN-1").Notes));
    }

    // The offsets on 2017-02-15 follow from the scales' definitions, and from the IERS's UT1.
    [Theory]
    [InlineData("TAI", 37), InlineData("TT", 69.184), InlineData("GPS", 18), InlineData("TDB", 69.1851), InlineData("TCG", 70.0664),
        InlineData("TCB", 88.8177), InlineData("UT1", 0.5297)]
    public void An_oem_may_be_in_any_absolute_time_system(string system, double aheadOfUtc)
    {
        var flight = OemFile.Read(Oem.Replace("UTC", system), "a");
        Assert.Equal(aheadOfUtc, Epoch.Parse("2017-02-15") - flight.Epoch, system == "UT1" ? 0.02 : 3e-4);
        Assert.Equal(60, flight.End, 1e-5);
    }

    [Fact]
    public void An_oem_may_be_earth_fixed_or_centred_on_the_moon_and_one_in_elapsed_time_is_described_but_not_flown()
    {
        var epoch = Epoch.Parse("2017-02-15");
        Assert.InRange(
            (OemFile.Read(Oem.Replace("EARTH", "Moon"), "a").At(0).Position - De405.BuiltIn.Moon(epoch).Position
                - new Vec3(7e6, 0, 0)).Norm, 0, 1e-3);
        Assert.InRange(
            (EarthRotation.At(epoch, EopTable.BuiltIn).ToItrf(OemFile.Read(Oem.Replace("GCRF", "ITRF2014"), "a").At(0)).Velocity
                - new Vec3(0, 7500, 0)).Norm, 0, 1e-4);
        Assert.Contains(Inspect(Oem.Replace("UTC", "MET")).Notes, note => note?.Contains("'MET' is not supported") == true);
    }

    [Theory, FullSuite, MemberData(nameof(Published))]
    public void A_mutated_file_is_read_or_refused_in_little_memory(string file, string kind, int records, string first)
    {
        var whole = Content(file);
        Mutate(whole.Length > 130_000 ? whole[..(kind == "ephemeris" ? 130_000 : 20_000)] : whole,
            seed: records + (first?.Length ?? 0), rounds: 60);
    }

    [Fact]
    public void So_is_a_mutated_made_up_one()
    {
        foreach (var text in MadeUp)
            Mutate(Encoding.ASCII.GetBytes(text), seed: 1, rounds: 1500);
        Mutate(MadeUpKernel.Of((301, 399, 1, 2, [0, 100, 0, 0, 1, -100, 200, 5, 1]),
            (10, 399, 1, 13, [1, 0, 0, 2, 0, 0, 2, 0, 0, 2, 0, 0, -100, 100, 1, 2])), seed: 1, rounds: 20_000);
    }

    private static void Mutate(byte[] original, int seed, int rounds)
    {
        var random = new Random(seed);
        string[] pieces = ["999999999", "99999999999999999999", "-1", "1e308", "NaN", "\n", " ", "0", "\u00FF\u00FF\u00FF\u007F"];
        for (var round = 0; round < rounds; round++)
        {
            // Half of the changes fall in the header, where the counts are.
            var (content, at) = (original.ToArray(), random.Next(round % 2 == 0 ? original.Length : Math.Min(original.Length, 3500)));
            var piece = Encoding.Latin1.GetBytes(pieces[random.Next(pieces.Length)]);
            switch (random.Next(4))
            {
                case 0: content = content[..at]; break;
                case 1: content[at] ^= (byte)(1 << random.Next(8)); break;
                case 2: content = [.. content[..at], .. piece, .. content[at..]]; break;
                default: piece.AsSpan(0, Math.Min(piece.Length, content.Length - at)).CopyTo(content.AsSpan(at)); break;
            }

            var before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(() => Inspect(content));
            Assert.True(error is null or InvalidDataException, $"Round {round}: {error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 64 << 20);
        }
    }

    private static byte[] Content(string file) =>
        file.EndsWith(".gz", StringComparison.Ordinal)
            ? Encoding.UTF8.GetBytes(Repository.DataText(file))
            : File.ReadAllBytes(Repository.DataFile(file));

    private static FileFacts Inspect(string text) => Inspect(Encoding.UTF8.GetBytes(text));

    private static FileFacts Inspect(byte[] content) =>
        FileInspector.Inspect(content, "a", bytes => Encoding.UTF8.GetString(bytes).Replace("\r", ""));
}
