using static OrbitGrid.Astro.Tle.Wgs72;
using static OrbitGrid.Numerics.Elementary;

namespace OrbitGrid.Astro.Tle;

/// <summary>SGP4's drag: power series in time, for a density that falls as ((q0 - s) / (r - s))^4.</summary>
/// <remarks>Spacetrack Report 3, section 6, in its symbols. Deep space, and a perigee below 220 km, keep the first terms.</remarks>
internal sealed class SecularDrag
{
    private const double NearlyCircular = 1e-4;

    private readonly double _c1, _c4, _c5, _d2, _d3, _d4;
    private readonly double _longitude3, _longitude4, _longitude5;
    private readonly double _eta, _node, _perigee, _anomaly, _startAnomaly;

    public SecularDrag(MeanElements start, double bStar, bool isDeep)
    {
        var n = start.Motion;
        var e = start.Eccentricity;
        var a = SemiMajorAxis(n);
        var (sinI, cosI) = SinCos(start.Inclination);
        var beta2 = 1 - e * e;
        var legendre = 3 * cosI * cosI - 1;

        var perigeeKm = (a * (1 - e) - 1) * RadiusKm;
        var sKm = Math.Clamp(perigeeKm - 78, 20, 78);
        var s = 1 + sKm / RadiusKm;
        var xi = 1 / (a - s);
        _eta = a * e * xi;
        var eta2 = _eta * _eta;
        var eEta = e * _eta;
        var psi2 = Math.Abs(1 - eta2);
        var density = bStar * Pow((120 - sKm) / RadiusKm * xi, 4);
        var scale = density / Pow(psi2, 3.5);

        _c1 = scale * n * (a * (1 + 1.5 * eta2 + eEta * (4 + eta2)) + 0.375 * J2 * xi / psi2 * legendre * (8 + 3 * eta2 * (8 + eta2)));
        var oblate = -3 * legendre * (1 - 2 * eEta + eta2 * (1.5 - 0.5 * eEta))
            + 0.75 * sinI * sinI * (2 * eta2 - eEta * (1 + eta2)) * Cos(2 * start.Perigee);
        _c4 = 2 * n * scale * a * beta2 * (_eta * (2 + 0.5 * eta2) + e * (0.5 + 2 * eta2) - J2 * xi / (a * psi2) * oblate);
        _node = -5.25 * J2 * n * cosI / (a * a * beta2) * _c1;
        _startAnomaly = start.Anomaly;
        if (isDeep || perigeeKm < 220)
            return;

        _c5 = 2 * scale * a * beta2 * (1 + 2.75 * (eta2 + eEta) + eEta * eta2);
        if (e > NearlyCircular)
        {
            _perigee = -2 * density * xi * J3 / J2 * n * sinI / e * Cos(start.Perigee);
            _anomaly = -2.0 / 3 * density / eEta;
        }

        var c1Squared = _c1 * _c1;
        _d2 = 4 * a * xi * c1Squared;
        _d3 = _d2 * xi * _c1 * (17 * a + s) / 3;
        _d4 = _d2 * a * xi * xi * c1Squared * (221 * a + 31 * s) / 6;
        _longitude3 = _d2 + 2 * c1Squared;
        _longitude4 = 0.25 * (3 * _d3 + _c1 * (12 * _d2 + 10 * c1Squared));
        _longitude5 = 0.2 * (3 * _d4 + 12 * _c1 * _d3 + 6 * _d2 * _d2 + 15 * c1Squared * (2 * _d2 + c1Squared));
    }

    /// <param name="t">Minutes from the epoch.</param>
    /// <param name="anomaly">The mean anomaly then, without drag.</param>
    public Decay At(double t, double anomaly)
    {
        var shift = _perigee * t + _anomaly * (Pow(1 + _eta * Cos(anomaly), 3) - Pow(1 + _eta * Cos(_startAnomaly), 3));
        return new(
            RootOfAxis: 1 - t * (_c1 + t * (_d2 + t * (_d3 + t * _d4))),
            Eccentricity: _c4 * t + _c5 * (Sin(anomaly + shift) - Sin(_startAnomaly)),
            Longitude: t * t * (1.5 * _c1 + t * (_longitude3 + t * (_longitude4 + t * _longitude5))),
            Node: _node * t * t,
            Anomaly: shift);
    }

    /// <param name="RootOfAxis">The square root of the share of the semi-major axis that is left.</param>
    /// <param name="Eccentricity">What is lost.</param>
    /// <param name="Longitude">The gain along the orbit, in minutes of mean motion.</param>
    /// <param name="Anomaly">What the mean anomaly gains and the argument of perigee loses.</param>
    internal readonly record struct Decay(double RootOfAxis, double Eccentricity, double Longitude, double Node, double Anomaly);
}
