using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Numerics.Geometry;
using static OrbitGrid.Numerics.Elementary;

namespace OrbitGrid.Astro.Formats;

/// <summary>An OPM's state in its own frame: the Cartesian one, or failing that the Keplerian.</summary>
internal static class OpmState
{
    // Elements are often rounded to a few digits; beyond this share of the radius they describe another state.
    private const double Disagreement = 1e-3;

    private static readonly string[] Cartesian = ["X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];
    private static readonly string[] Shape = ["SEMI_MAJOR_AXIS", "ECCENTRICITY", "INCLINATION", "RA_OF_ASC_NODE", "ARG_OF_PERICENTER"];

    public static string[] Keys { get; } = [.. Cartesian, .. Shape, "TRUE_ANOMALY", "MEAN_ANOMALY", "GM"];

    public static GcrfState Read(KeywordBlock message, Centre centre)
    {
        if (!Cartesian.Any(message.Has) && Shape.Any(message.Has))
            return Keplerian(message, centre);

        var state = new GcrfState(Vector("", "km"), Vector("_DOT", "km/s"));
        if (Shape.Any(message.Has) && !Agrees(message, centre, state.Position))
            message.Line(Shape.First(message.Has)).Warn("the Keplerian elements do not describe the Cartesian state, which is used");
        return state;

        Vec3 Vector(string suffix, string unit) =>
            1e3 * new Vec3(message.Real($"X{suffix}", unit), message.Real($"Y{suffix}", unit), message.Real($"Z{suffix}", unit));
    }

    private static bool Agrees(KeywordBlock message, Centre centre, Vec3 position)
    {
        try
        {
            return (Keplerian(message, centre).Position - position).Norm <= Disagreement * position.Norm;
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    private static GcrfState Keplerian(KeywordBlock message, Centre centre)
    {
        if (CcsdsFrame.IsEarthFixed(message.Required("REF_FRAME").Value))
            throw message.Line("REF_FRAME").Error("Keplerian elements need an inertial frame. Use one, or give a Cartesian state");
        var ownGm = centre == Centre.Earth ? Earth.Gm : Ephemeris.MoonGm;
        var gm = message.Has("GM") ? 1e9 * message.Real("GM", "km**3/s**2") : ownGm;
        if (Math.Abs(gm / ownGm - 1) > 0.01)
            throw message.Line("GM").Error($"GM is not the {centre}'s, {ownGm / 1e9:F1} km**3/s**2. Correct it, or CENTER_NAME");

        var axis = 1e3 * message.Real("SEMI_MAJOR_AXIS", "km");
        var e = message.NotNegative("ECCENTRICITY");
        if (axis * (1 - e) <= 0)
            throw message.Line("ECCENTRICITY").Error("this is no conic. Give a positive axis with e below 1, or a negative one above 1");
        var anomaly = message.Has("MEAN_ANOMALY") && !message.Has("TRUE_ANOMALY")
            ? TrueAnomaly(Angle("MEAN_ANOMALY"), e)
            : Angle("TRUE_ANOMALY");
        if (!(1 + e * Cos(anomaly) > 0))
            throw message.Line("ECCENTRICITY").Error("the anomaly lies beyond this hyperbola's asymptotes. Correct one of them");
        return new KeplerElements(axis, e, Angle("INCLINATION"), Angle("RA_OF_ASC_NODE"), Angle("ARG_OF_PERICENTER"), anomaly).ToState(gm);

        double Angle(string key) => double.DegreesToRadians(message.Real(key, "deg"));
    }

    /// <summary>Solves M = E - e sin E, or M = e sinh H - H, by bisection, which cannot fail near e = 1.</summary>
    private static double TrueAnomaly(double mean, double e)
    {
        var target = e < 1 ? Math.IEEERemainder(mean, Math.Tau) : mean;
        var high = e < 1 ? Math.PI : 50;
        var low = -high;
        for (var pass = 0; pass < 70; pass++)
        {
            var middle = (low + high) / 2;
            if ((e < 1 ? middle - e * Sin(middle) : e * (Exp(middle) - Exp(-middle)) / 2 - middle) < target)
                low = middle;
            else
                high = middle;
        }

        var (rise, run) = e < 1 ? SinCos(high / 2) : (Exp(high) - 1, Exp(high) + 1);
        return 2 * Atan2(Math.Sqrt(1 + e) * rise, Math.Sqrt(Math.Abs(1 - e)) * run);
    }
}
