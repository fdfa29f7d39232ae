using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Inspection;
using OrbitGrid.Numerics.Geometry;
using static OrbitGrid.Astro.Tests.OrbitText;

namespace OrbitGrid.Astro.Tests;

public class OpmTests
{
    private const string Head = """
        CCSDS_OPM_VERS = 3.0
        OBJECT_NAME = CUBE
        CENTER_NAME = EARTH
        REF_FRAME = GCRF
        TIME_SYSTEM = UTC
        EPOCH = 2020-02-01T12:00:00

        """;

    // The radius is along y and the pole along x, so T is z. The velocity is (0, 0.6, 0.8) of 7.5 km/s.
    private const string Opm = Head + """
        X = 0 [km]
        Y = 7000 [km]
        Z = 0
        X_DOT = 0
        Y_DOT = 4.5 [km/s]
        Z_DOT = 6
        COMMENT The spacecraft
        MASS = 100 [kg]
        SOLAR_RAD_AREA = 2 [m**2]
        SOLAR_RAD_COEFF = 1.3
        DRAG_AREA = 3
        DRAG_COEFF = 2.2
        MAN_EPOCH_IGNITION = 2020-02-01T14:00:00
        MAN_DURATION = 60 [s]
        MAN_DELTA_MASS = -2
        MAN_REF_FRAME = RSW
        MAN_DV_1 = 0.001
        MAN_DV_2 = 0.002
        MAN_DV_3 = 0.003
        MAN_EPOCH_IGNITION = 2020-02-01T13:00:00
        MAN_DURATION = 0
        MAN_DELTA_MASS = -1
        MAN_REF_FRAME = TOD
        MAN_DV_1 = 1
        MAN_DV_2 = 0
        MAN_DV_3 = 0

        """;

    [Fact]
    public void Everything_is_read_in_si_units_from_either_notation()
    {
        var keywords = Opm + Covariance("GCRF");
        Assert.All([keywords, keywords.ToLowerInvariant().Replace("\n", " \r\n\r\n"), Xml("opm", keywords)], text =>
        {
            var opm = Read(text);
            Assert.Equal(("opm", Centre.Earth, true), (opm.Kind, opm.Centre, opm.HasOneEpoch));
            Assert.Equal((new Vec3(0, 7e6, 0), new Vec3(0, 4500, 6000)), opm.StateAt(opm.Epoch));
            Assert.Equal([100, 2, 1.3, 3, 2.2], [opm.MassKg, opm.SrpAreaM2, opm.Reflectivity, opm.DragAreaM2, opm.DragCoefficient]);
            Assert.Equal(new FileBurn(opm.Epoch + 7200, 60, -2, new(1, 2, 3), BurnAxes.Rtn), opm.Burns[1]);
            Near(1e3 * FramesOfDate.GcrfToTod(opm.Epoch + 3600).X, opm.Burns[0].DeltaV, 1e-9);
            Assert.Equal(6e6, opm.Covariance[5, 5]);
            Assert.Empty(opm.Warnings);
            Assert.Throws<InvalidDataException>(() => opm.StateAt(opm.Epoch + 1));
            Assert.Contains(("burns", 2), FileInspector.Inspect([], "a", _ => text).Details);
            SurvivesDamage(text);
        });
    }

    // TNW's T is (0, 0.6, 0.8), and its N is (0, -0.8, 0.6).
    [Theory]
    [InlineData("RTN", 1, 2, 0, 0.5)]
    [InlineData("RIC", 1, 2, 0, 0.5)]
    [InlineData("TNW", 0.36 + 2 * 0.64, 0.64 + 2 * 0.36, 0.48 - 2 * 0.48, 0.5 * 0.6 * 0.6)]
    public void A_covariance_in_orbital_axes_is_turned(string frame, double yy, double zz, double yz, double yWithZDot)
    {
        var covariance = Read(Opm + Covariance(frame)).Covariance;
        Assert.Equal(3e6, covariance[0, 0], 1e-6);
        Assert.Equal(6e6, covariance[3, 3], 1e-6);
        Assert.Equal(1e6 * yy, covariance[1, 1], 1e-6);
        Assert.Equal(1e6 * zz, covariance[2, 2], 1e-6);
        Assert.Equal(1e6 * yz, covariance[1, 2], 1e-6);
        Assert.Equal(1e6 * yWithZDot, covariance[1, 5], 1e-6);
    }

    [Fact]
    public void An_earth_fixed_covariance_gains_the_earths_turning()
    {
        var rows = CcsdsCovariance.Keys.Select(key => $"{key} = {(key == "CX_X" ? 1 : 0)}\n");
        var covariance = Read($"{Opm}COV_REF_FRAME = ITRF2014\n{string.Concat(rows)}").Covariance;
        Assert.Equal(1e3 * 7.292115e-5, Math.Sqrt(covariance[3, 3] + covariance[4, 4] + covariance[5, 5]), 1e-7);
    }

    // Vallado (2013), examples 2-1 and 2-3, give E = 220.512074767522 degrees and H = 1.601376144 for M = 235.4 degrees.
    [Theory]
    [InlineData(20000, 0.4, 20000 * (1 + 0.4 * 0.76026908))]
    [InlineData(-20000, 2.4, 20000 * (2.4 * 2.58073604 - 1))]
    public void Keplerian_elements_serve_where_there_is_no_cartesian_state(double axisKm, double e, double radiusKm)
    {
        var elements = $"SEMI_MAJOR_AXIS = {axisKm}\nECCENTRICITY = {e}\nINCLINATION = 30\nRA_OF_ASC_NODE = 40\nARG_OF_PERICENTER = 50\n"
            + "MEAN_ANOMALY = 235.4\nGM = 4902.8 [km**3/s**2]\n";
        var opm = Read(Head.Replace("EARTH", "MOON") + elements);
        var (position, velocity) = opm.StateAt(opm.Epoch);
        var back = KeplerElements.Of(new(position, velocity), 4902.8e9);
        Assert.Equal(Centre.Moon, opm.Centre);
        Assert.Equal(radiusKm, position.Norm / 1e3, 0.01);
        Assert.Equal(e > 1, position.Dot(velocity) > 0);
        Assert.Equal(1e3 * axisKm, back.SemiMajorAxis, 1e-4);
        Near(new Vec3(30, 40, 50) * (Math.PI / 180), new(back.Inclination, back.Raan, back.ArgumentOfPerigee), 1e-12);
        Assert.Matches("GM is not the Earth's", Refusal(Head + elements));
        Assert.Matches("do not describe", Assert.Single(Read(Opm + elements).Warnings));
    }

    [Theory]
    [InlineData("7000 [km]", "7000000 [m]", "^a:8: Y is in 'm'")]
    [InlineData("Y_DOT = 4.5 [km/s]\n", "", "^a:1: Y_DOT is missing")]
    [InlineData("MASS = -2", "MASS = 2", "^a:21: .*minus sign")]
    [InlineData("RSW", "LVLH", "^a:22: the frame 'LVLH'")]
    [InlineData("MAN_DV_2 = 0.002\n", "", "^a:19: MAN_DV_2 is missing")]
    [InlineData("CY_DOT_X = 0.5", "CY_DOT_X = 5", "correlation beyond 1")]
    [InlineData("CZ_Z = 3", "CZ_Z = -3", "CZ_Z is negative")]
    [InlineData("CZ_X = 0\n", "", "CZ_X is missing")]
    [InlineData("EARTH", "MOON", "equator of either")]
    public void Faults_are_named(string sound, string faulty, string message) =>
        Assert.Matches(message, Refusal((Opm + Covariance("RTN")).Replace(sound, faulty)));

    [Fact]
    public void A_misspelt_keyword_draws_a_warning() =>
        Assert.Matches("^a:18: 'DRAG_COEF'", Assert.Single(Read(Opm.Replace("DRAG_COEFF", "DRAG_COEF")).Warnings));

    /// <summary>Variances of 1 to 6, and 0.5 between the first position and the second velocity.</summary>
    internal static string Covariance(string frame)
    {
        double[] triangle = [1, 0, 2, 0, 0, 3, 0, 0, 0, 4, 0.5, 0, 0, 0, 5, 0, 0, 0, 0, 0, 6];
        return $"COV_REF_FRAME = {frame}\n{string.Concat(CcsdsCovariance.Keys.Zip(triangle, (key, value) => $"{key} = {value}\n"))}";
    }
}
