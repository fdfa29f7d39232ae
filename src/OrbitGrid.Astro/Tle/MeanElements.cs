namespace OrbitGrid.Astro.Tle;

/// <summary>The mean elements of SGP4, in radians and radians a minute. They mean nothing in any other theory.</summary>
internal record struct MeanElements(double Motion, double Eccentricity, double Inclination, double Node, double Perigee, double Anomaly)
{
    /// <summary>From revolutions a day and degrees, as they are published.</summary>
    public static MeanElements Published(
        double motion, double eccentricity, double inclination, double node, double perigee, double anomaly)
    {
        const double Degree = Math.PI / 180;
        return new(motion * Math.Tau / 1440, eccentricity, inclination * Degree, node * Degree, perigee * Degree, anomaly * Degree);
    }

    /// <summary>These elements after some minutes at steady rates.</summary>
    public readonly MeanElements Drifted(MeanElements rates, double minutes) => new(
        Motion + rates.Motion * minutes,
        Eccentricity + rates.Eccentricity * minutes,
        Inclination + rates.Inclination * minutes,
        Node + rates.Node * minutes,
        Perigee + rates.Perigee * minutes,
        Anomaly + rates.Anomaly * minutes);
}
