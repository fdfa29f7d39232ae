using OrbitGrid.Numerics.Geometry;
using static OrbitGrid.Numerics.Elementary;

namespace OrbitGrid.Astro.Tle;

/// <summary>The Sun and the Moon of SDP4, on the mean orbits that the theory gives them at the elements' epoch.</summary>
/// <remarks>Spacetrack Report 3, section 10, with the choices of Vallado et al. (2006), section VI.</remarks>
internal sealed class Lunisolar
{
    private const double SinObliquity = 0.39785416, CosObliquity = 0.91744867;
    private const double ThreeDegrees = 5.2359877e-2, LyddaneInclination = 0.2;

    private readonly ThirdBodyTerms _sun, _moon;

    public Lunisolar(MeanElements start, double daysFrom1900)
    {
        _sun = new(start, Sun(daysFrom1900));
        _moon = new(start, Moon(daysFrom1900));
        var rates = _sun.Rates + _moon.Rates;
        var (sinI, cosI) = SinCos(start.Inclination);
        var node = start.Inclination is < ThreeDegrees or > Math.PI - ThreeDegrees ? 0 : rates.Tilt / sinI;
        Rates = new(0, rates.Eccentricity, rates.Inclination, node, rates.InPlane - cosI * node, rates.Anomaly);
    }

    public MeanElements Rates { get; }

    public MeanElements WithPeriodics(MeanElements mean, double minutes)
    {
        var change = _sun.Periodics(minutes) + _moon.Periodics(minutes);
        mean.Eccentricity += change.Eccentricity;
        mean.Inclination += change.Inclination;
        mean.Anomaly += change.Anomaly;
        var (sinI, cosI) = SinCos(mean.Inclination);
        if (mean.Inclination >= LyddaneInclination)
        {
            mean.Node += change.Tilt / sinI;
            mean.Perigee += change.InPlane - cosI * change.Tilt / sinI;
            return mean;
        }

        // Lyddane's form moves the pole itself, since near the equator the node is ill defined.
        var (sinNode, cosNode) = SinCos(mean.Node);
        var lean = sinI + change.Inclination * cosI;
        var node = Atan2(lean * sinNode + change.Tilt * cosNode, lean * cosNode - change.Tilt * sinNode);
        if (Math.Abs(mean.Node - node) > Math.PI)
            node += node < mean.Node ? Math.Tau : -Math.Tau;
        mean.Perigee += change.InPlane + cosI * (mean.Node - node) - change.Inclination * mean.Node * sinI;
        mean.Node = node;
        return mean;
    }

    private static ThirdBodyTerms.Orbit Sun(double day) => new(
        Axes(node: (0, 1), (SinObliquity, CosObliquity), perigee: (-0.98088458, 0.1945905)),
        Eccentricity: 0.01675, Anomaly: (6.2565837 + 0.017201977 * day) % Math.Tau, Motion: 1.19459e-5, Strength: 2.9864797e-6);

    private static ThirdBodyTerms.Orbit Moon(double day)
    {
        // Its node on the ecliptic gives its inclination to the equator, and its node there.
        var eclipticNode = (4.5236020 - 9.2422029e-4 * day) % Math.Tau;
        var (sin, cos) = SinCos(eclipticNode);
        var cosI = 0.91375164 - 0.03568096 * cos;
        var sinI = Math.Sqrt(1 - cosI * cosI);
        var sinNode = 0.089683511 * sin / sinI;
        var cosNode = Math.Sqrt(1 - sinNode * sinNode);
        var perigeeLongitude = 5.8351514 + 0.0019443680 * day;
        var betweenNodes = Atan2(SinObliquity * sin / sinI, cosNode * cos + CosObliquity * sinNode * sin);
        return new(
            Axes((sinNode, cosNode), (sinI, cosI), SinCos(perigeeLongitude + betweenNodes - eclipticNode)),
            Eccentricity: 0.05490, Anomaly: (4.7199672 + 0.22997150 * day - perigeeLongitude) % Math.Tau,
            Motion: 1.5835218e-4, Strength: 4.7968065e-7);
    }

    // From sines and cosines, because the theory's rounded pairs are not quite those of any angle.
    private static Mat3 Axes((double Sin, double Cos) node, (double Sin, double Cos) inclination, (double Sin, double Cos) perigee)
    {
        var toNode = new Vec3(node.Cos, node.Sin, 0);
        var ahead = new Vec3(-node.Sin * inclination.Cos, node.Cos * inclination.Cos, inclination.Sin);
        return new(toNode * perigee.Cos + ahead * perigee.Sin, ahead * perigee.Cos - toNode * perigee.Sin, toNode.Cross(ahead));
    }
}
