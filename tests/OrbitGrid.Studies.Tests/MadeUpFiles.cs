using System.Text;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Common;
using OrbitGrid.Studies.Gnss;

namespace OrbitGrid.Studies.Tests;

/// <summary>Small data files that differ from the built-in data.</summary>
internal static class MadeUpFiles
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, DataFile> RealFiles = [];

    /// <summary>Earth orientation that covers 2006-01-01.</summary>
    public static DataFile Eop { get; } = Text("2006 1 1 53736 0.1 0.2 0.3 0 0 0\n2006 1 2 53737 0.1 0.2 0.3 0 0 0");

    /// <summary>A low orbit, with a covariance of 100, 2000 and 30 m along its own axes.</summary>
    public static string Opm { get; } = """
        CCSDS_OPM_VERS = 2.0
        CREATION_DATE = 2006-01-01T00:00:00
        ORIGINATOR = TEST
        OBJECT_NAME = ONE
        OBJECT_ID = 2006-001A
        CENTER_NAME = EARTH
        REF_FRAME = GCRF
        TIME_SYSTEM = UTC
        EPOCH = 2006-01-01T01:00:00
        X = 6778.137
        Y = 0
        Z = 0
        X_DOT = 0
        Y_DOT = 4.7633
        Z_DOT = 6.0098
        MASS = 500
        DRAG_AREA = 4
        DRAG_COEFF = 2.3
        COV_REF_FRAME = RTN

        """ + string.Concat(
        from row in "X Y Z X_DOT Y_DOT Z_DOT".Split(' ').Index()
        from column in "X Y Z X_DOT Y_DOT Z_DOT".Split(' ').Take(row.Index + 1)
        select $"C{row.Item}_{column} = {(column == row.Item ? new[] { 0.01, 4, 9e-4, 1e-10, 1e-10, 1e-10 }[row.Index] : 0)}\n");

    /// <summary>Two made-up satellites, of which the second flies lower.</summary>
    public static DataFile TwoSatellites { get; } = Text(
        "CCSDS_OEM_VERS = 2.0\nCREATION_DATE = 2006-01-01T00:00:00\nORIGINATOR = TEST\n"
            + Segment("HIGH", 42164) + Segment("LOWER", 42160));

    /// <summary>A file of the shared data, read once.</summary>
    public static DataFile Real(string path) =>
        RealFiles.GetOrAdd(path, _ => new(Path.GetFileName(path), File.ReadAllBytes(Repository.DataFile(path))));

    /// <summary>One change to each of the three files of the Earth, for a run on 2006-01-01 with a field of degree 2.</summary>
    public static IEnumerable<T> EachEarthFile<T>(T p) where T : EarthParameters =>
    [
        p with { GravityFile = Field("3.986004415e14") }, p with { EphemerisFile = StillSky() }, p with { EopFile = Eop },
    ];

    /// <summary>Those, and one change to each other parameter of a spacecraft.</summary>
    public static IEnumerable<T> EachSpacecraftChange<T>(T p) where T : SpacecraftParameters =>
    [
        .. EachEarthFile(p),
        p with { Epoch = p.Epoch + 60 }, p with { XM = p.XM + 1 }, p with { YM = p.YM + 1 }, p with { ZM = 0 },
        p with { VxMS = 2310 }, p with { VyMS = -2029 }, p with { VzMS = 0 }, p with { GravityDegree = 3 },
        p with { ThirdBodies = false }, p with { SrpAreaM2 = 20 }, p with { Reflectivity = 1.2 }, p with { MassKg = 1500 },
    ];

    /// <summary>Those, and one change to each parameter of the signals that needs no other.</summary>
    public static IEnumerable<T> EachSignalChange<T>(T p) where T : GnssParameters =>
    [
        .. EachSpacecraftChange(p), p with { User = UserKind.Heo }, p with { DurationS = p.DurationS * 0.95 },
        p with { IntervalS = p.IntervalS * 2 },
        p with { Galileo = true }, p with { Beidou = true }, p with { TransmitMaskDeg = 30 }, p with { ReceiveMaskDeg = 20 },
        p with { LimbMaskKm = 6000 },
        p with { AlmanacFile = Text(
            "24 TEST\n332 0\n"
                + string.Concat(Enumerable.Range(1, 24)
                    .Select(i => $"\n{i}\n{i}\n0\n0 0 0\n5153.6 {i % 6 / 3.0 - 1} 0\n{i / 12.5 - 1} 0 0\n0\n9\n"))) },
        p with { Cn0MaskDbHz = 29.5 }, p with { MaxSatellites = 1 }, p with { TransmitPowerDbw = 15 }, p with { ReceiveGainDbi = 12 },
        p with { ReceiveBeamwidthDeg = 60 },
        p with { TransmitGainFile = Text("0 13\n90 0") }, p with { ReceiveGainFile = Text("0 13\n90 0") },
        p with { SystemTemperatureK = 200 },
        p with { ReceiverLossDb = 1 },
    ];

    /// <summary>The pairs for the others, on 2020-06-25 and 2023-03-12, from real files.</summary>
    public static IEnumerable<(T, T)> EachSignalPair<T>(T p) where T : GnssParameters
    {
        var (day, low) =
            (p with { Epoch = Epoch.Parse("2020-06-25T12:00:00") }, p with
            {
                User = UserKind.Leo,
                ReceiveMaskDeg = 180,
                Cn0MaskDbHz = null,
            });
        var broadcast = day with { NavigationFile = Real("gnss/ESBC00DNK_R_20201770000_01D_MN.rnx.gz") };
        var modern = p with
        {
            Epoch = Epoch.Parse("2023-03-12T12:00:00"),
            NavigationFile = Real("gnss/BRD400DLR_S_20230710000_01D_MN.rnx.gz"),
        };
        return
        [
            (day, broadcast), (broadcast, broadcast with { Sp3File = Real("gnss/GRG0MGXFIN_20201770000_01D_15M_ORB.SP3.gz") }),
            (modern, modern with { NavigationMessage = NavigationMessage.Cnav }),
            (p with { Galileo = true }, p with { Galileo = true, Gps = false }),
            (low, low with { Antenna = Pointing.Nadir }), (low, low with { PeakDensityM3 = 1e12 }),
        ];
    }

    public static DataFile Text(string text) => new("test.txt", Encoding.UTF8.GetBytes(text));

    public static DataFile Field(string gm) =>
        Text($"earth_gravity_constant {gm}\nradius 6378137\nmax_degree 2\nend_of_head\ngfc 2 0 -4.8e-4 0");

    /// <summary>A JPL binary of one record, from 2005-12-26, in which nothing moves.</summary>
    public static DataFile StillSky()
    {
        const int RecordBytes = 3200;
        var content = new byte[3 * RecordBytes];
        using var writer = new BinaryWriter(new MemoryStream(content));
        Reals(2668, 32);
        Reals(2680, 149597870.691, 81.3);
        writer.Seek(2696, SeekOrigin.Begin);
        foreach (var value in Enumerable.Range(0, 12).SelectMany(body => new[] { 3 + 6 * body, 2, 1 }).Append(405))
            writer.Write(value);
        Reals(2 * RecordBytes, 2453730.5, 2453762.5);
        Reals(2 * RecordBytes + 8 * (2 + 6 * 9), 384400);
        Reals(2 * RecordBytes + 8 * (2 + 6 * 10), 1.5e8);
        return new("still.405", content);

        void Reals(int at, params double[] values)
        {
            writer.Seek(at, SeekOrigin.Begin);
            Array.ForEach(values, writer.Write);
        }
    }

    private static string Segment(string name, double radiusKm) =>
        $"META_START\nOBJECT_NAME = {name}\nOBJECT_ID = {name}\nCENTER_NAME = EARTH\nREF_FRAME = ICRF\nTIME_SYSTEM = UTC\nMETA_STOP\n"
        + $"2006-01-01T00:00:00 {-0.66 * radiusKm} -31685.022 0 2.30981 -2.02866 0\n"
        + $"2006-01-01T00:00:01 {-0.66 * radiusKm + 2.30981} -31687.05066 0 2.30996 -2.02849 0\n";
}
