using OrbitGrid.Astro.Forces;
using OrbitGrid.Astro.Lunar;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Studies.Tli.Flight;
using static OrbitGrid.Numerics.Elementary;

namespace OrbitGrid.Studies.Tli.Solver;

/// <summary>Starting points from two-body transfers: when the Moon is in the parking plane, and what ellipse meets it there.</summary>
internal sealed class ColdStart(Problem problem)
{
    private const double Day = 86400, ShortestS = 2.2 * Day, LongestS = 7.5 * Day, UsualS = 4.7 * Day, ScanS = 2 * 3600,
        FarthestFromPlane = 0.1;

    private readonly TliParameters _p = problem.Parameters;
    private readonly double _inclination = double.DegreesToRadians(problem.Parameters.InclinationDeg);

    /// <exception cref="RunFailedException">The Moon never comes near the plane.</exception>
    public IEnumerable<double[]> Points()
    {
        var revolutions = _p.Ignition == IgnitionRule.Free ? _p.WaitRevolutions : 0;
        return from revolution in Enumerable.Range(0, revolutions + 1)
               let wait = revolution * Math.Tau / problem.MeanMotion
               from meeting in _p.FreeRaan ? PlanesThroughMoon(wait) : Crossings(wait)
               select Refined(meeting.Raan, wait, meeting.Time);
    }

    private static double Wrapped(double angle) => Math.IEEERemainder(angle, Math.Tau);

    private Vec3 Moon(double time) => problem.Sky.GcrfMoon(_p.Epoch + time);

    private double NodeDrift(double time) =>
        -1.5 * OblateEarth.J2 * Pow(OblateEarth.Radius / problem.Radius, 2) * problem.MeanMotion * Cos(_inclination) * time;

    private Mat3 Plane(double raan, double time) => Mat3.RotationX(_inclination) * Mat3.RotationZ(raan + NodeDrift(time));

    private static IEnumerable<double> FlightTimes() =>
        Enumerable.Range(0, (int)((LongestS - ShortestS) / ScanS) + 1).Select(i => ShortestS + i * ScanS);

    private List<(double Raan, double Time)> Crossings(double wait)
    {
        var raan = double.DegreesToRadians(_p.RaanDeg);
        var scan = FlightTimes().Select(t => (Time: wait + t, Height: Plane(raan, wait).Z.Dot(Moon(wait + t).Unit))).ToList();
        var crossings = scan.Zip(scan.Skip(1)).Where(pair => pair.First.Height * pair.Second.Height <= 0)
            .Select(pair => (raan, pair.First.Time + ScanS * pair.First.Height / (pair.First.Height - pair.Second.Height))).ToList();
        var nearest = scan.MinBy(point => Math.Abs(point.Height));
        return crossings.Count > 0 ? crossings : Math.Abs(nearest.Height) < FarthestFromPlane ? [(raan, nearest.Time)]
            : throw OutOfPlane(Asin(nearest.Height));
    }

    private List<(double Raan, double Time)> PlanesThroughMoon(double wait)
    {
        // The usual flight time, or the nearest one at which the plane can reach the Moon's declination with room to spare.
        var time = wait + FlightTimes().MinBy(t => Math.Abs(t - UsualS) / Day + 100 * Math.Max(0, Beyond(wait + t) + 0.02));
        if (Beyond(time) > FarthestFromPlane)
            throw OutOfPlane(Beyond(time));
        var moon = Moon(time);
        var (ascension, offset) =
            (Atan2(moon.Y, moon.X) - NodeDrift(wait),
                Asin(Math.Clamp(moon.Z / Hypot(moon.X, moon.Y) / Tan(_inclination), -1, 1)));
        return [(ascension - offset, time), (ascension + offset + Math.PI, time)];

        double Beyond(double at) => Math.Abs(Asin(Moon(at).Unit.Z)) - Math.Min(_inclination, Math.PI - _inclination);
    }

    private RunFailedException OutOfPlane(double angle) => new(
        $"The Moon is out of the parking plane, by {Math.Abs(double.RadiansToDegrees(angle)):0} degrees or more, at every flight time "
        + "from 2.2 to 7.5 days. " +
        (_p.FreeRaan ? "Raise inclination_deg, or change the epoch." : "Change raan_deg or the epoch, or set free_raan."));

    /// <summary>
    /// Fits the real burn to the ellipse's energy and direction of perigee, since a long one falls well short of an impulse.
    /// </summary>
    private double[] Refined(double raan, double wait, double arrival)
    {
        var (plane, free) = (Plane(raan, wait), _p.Ignition == IgnitionRule.Free);
        var moon = plane * Moon(arrival);
        var (moonAngle, startAngle) = (Atan2(moon.Y, moon.X), double.DegreesToRadians(_p.ArgumentOfLatitudeDeg));
        var halfBurn = 0.55 * problem.MeanMotion * _p.BurnSeconds(3100);
        var ignition = free ? wait * problem.MeanMotion + Wrapped(moonAngle - Math.PI - halfBurn - startAngle) : 0;
        var burnAngle = startAngle + (_p.Ignition == IgnitionRule.Centred ? 0 : halfBurn);
        var (e, first, last) =
            Ellipse(moon.Norm, free ? null : Math.PI + Wrapped(moonAngle - burnAngle - Math.PI), arrival - ignition / problem.MeanMotion);
        var latus = problem.Radius * (1 + e * Cos(first));
        var (radial, transverse) =
            (Math.Sqrt(OblateEarth.Gm / latus) * e * Sin(first),
                Math.Sqrt(OblateEarth.Gm * latus) / problem.Radius - problem.MeanMotion * problem.Radius);
        double[] x =
        [
            Hypot(radial, transverse) / 1e3, Atan2(radial, transverse), 0, 0, 0, free ? ignition + Math.PI - last : 0, raan,
        ];

        var (energy, aim) = (-OblateEarth.Gm * (1 - e * e) / (2 * latus), (int)(free ? Choice.Ignition : Choice.InPlane));
        for (var iteration = 0; iteration < 8; iteration++)
        {
            const double Step = 1e-5;
            var errors =
                problem.Flyer.Inject(new[] { -1, 0, aim }.Select(i => problem.ShotAt([.. x.Select((v, j) => j == i ? v + Step : v)])))
                    .Select(Errors).ToArray();
            var (a, b) = ((errors[1] - errors[0]) / Step, (errors[2] - errors[0]) / Step);
            var (byDeltaV, byAim) = (-errors[0].Cross(b).Z / a.Cross(b).Z, -a.Cross(errors[0]).Z / a.Cross(b).Z);
            if (!(Math.Abs(byDeltaV) + Math.Abs(byAim) > 1e-5))
                break;
            (x[0], x[aim]) = (Math.Clamp(x[0] + Math.Clamp(byDeltaV, -0.5, 0.5), 0.1, 11), x[aim] + Math.Clamp(byAim, -0.3, 0.3));
        }

        return x;

        Vec3 Errors(Injection injection)
        {
            var (r, v) = injection.Burnout.State;
            var perigee = plane * (v.Cross(r.Cross(v)) / OblateEarth.Gm - r.Unit);
            return new(OblateEarth.Energy(r, v) - energy, Wrapped(Atan2(perigee.Y, perigee.X) + last - moonAngle), 0);
        }
    }

    /// <summary>
    /// The ellipse that takes this long: its eccentricity and the true anomalies at its ends. With no angle given, it starts at
    /// perigee.
    /// </summary>
    private (double E, double First, double Last) Ellipse(double distance, double? angle, double seconds)
    {
        var (low, high) = (Math.PI - 0.8, Math.PI + 0.8);
        for (var halving = 0; ; halving++)
        {
            var last = (low + high) / 2;
            var first = last - (angle ?? last);
            var e = (distance - problem.Radius) / (problem.Radius * Cos(first) - distance * Cos(last));
            if (halving == 40)
                return (Math.Clamp(e, 0, 0.9999), first, last);
            var axis = problem.Radius * (1 + e * Cos(first)) / (1 - e * e);
            var time = e is > 0 and < 1 ? (Mean(last) - Mean(first)) * Math.Sqrt(axis * axis * axis / OblateEarth.Gm) : last < Math.PI ? 0
                : double.PositiveInfinity;
            (low, high) = time < seconds ? (last, high) : (low, last);

            double Mean(double anomaly)
            {
                var eccentric = 2 * Atan2(Math.Sqrt(1 - e) * Sin(anomaly / 2), Math.Sqrt(1 + e) * Cos(anomaly / 2));
                return eccentric - e * Sin(eccentric);
            }
        }
    }
}
