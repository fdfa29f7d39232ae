using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Gnss;

/// <summary>A navigation satellite in the Earth-fixed frame, with its clock's lead on system time.</summary>
internal readonly record struct SatelliteState(Vec3 Position, Vec3 Velocity, double ClockBias, double ClockDrift);

/// <summary>One satellite's almanac, in radians and SI units.</summary>
internal sealed record AlmanacEntry
{
    // IS-GPS-200 fixes these values for its user algorithm; they are not the best ones known.
    internal const double Gm = 3.986005e14;
    internal const double EarthRate = 7.2921151467e-5;
    private const double RelativisticFactor = -4.442807633e-10;

    public required int Prn { get; init; }

    /// <summary>Zero when the satellite is usable.</summary>
    public int Health { get; init; }

    /// <summary>The time of applicability.</summary>
    public required Epoch Reference { get; init; }

    public required double SqrtSemiMajorAxis { get; init; }

    public double Eccentricity { get; init; }

    public required double Inclination { get; init; }

    /// <summary>The Earth-fixed longitude of the ascending node at the start of the reference week.</summary>
    public required double NodeLongitude { get; init; }

    public double NodeRate { get; init; }

    public double ArgumentOfPerigee { get; init; }

    public required double MeanAnomaly { get; init; }

    public double ClockBias { get; init; }

    public double ClockDrift { get; init; }

    /// <summary>The clock includes the relativistic term of an eccentric orbit.</summary>
    /// <remarks>IS-GPS-200, table 20-IV and section 20.3.3.3.3.1, with the corrections that an almanac lacks set to zero.</remarks>
    public SatelliteState StateAt(Epoch epoch)
    {
        var (t, e, a) = (epoch - Reference, Eccentricity, SqrtSemiMajorAxis * SqrtSemiMajorAxis);
        var meanMotion = Math.Sqrt(Gm / (a * a * a));
        var (sin, cos) = Math.SinCos(EccentricAnomaly(Math.IEEERemainder(MeanAnomaly + meanMotion * t, Math.Tau)));
        var anomalyRate = meanMotion / (1 - e * cos);
        var b = a * Math.Sqrt(1 - e * e);

        var nodeRate = NodeRate - EarthRate;
        var node = NodeLongitude + nodeRate * t - EarthRate * Reference.GpsSecondsOfWeek;
        var toPerifocal = Mat3.RotationZ(ArgumentOfPerigee) * Mat3.RotationX(Inclination) * Mat3.RotationZ(node);
        var position = toPerifocal.TransposeTimes(new(a * (cos - e), b * sin, 0));
        var velocity = toPerifocal.TransposeTimes(new Vec3(-a * sin, b * cos, 0) * anomalyRate) + new Vec3(0, 0, nodeRate).Cross(position);

        var relativistic = RelativisticFactor * e * SqrtSemiMajorAxis;
        return new(position, velocity, ClockBias + ClockDrift * t + relativistic * sin, ClockDrift + relativistic * cos * anomalyRate);
    }

    private double EccentricAnomaly(double meanAnomaly)
    {
        // Newton's method squares the error, so a step under 1e-8 was the last that mattered.
        var anomaly = meanAnomaly;
        for (var step = 1.0; Math.Abs(step) > 1e-8; anomaly -= step)
        {
            var (sin, cos) = Math.SinCos(anomaly);
            step = (anomaly - Eccentricity * sin - meanAnomaly) / (1 - Eccentricity * cos);
        }

        return anomaly;
    }
}
