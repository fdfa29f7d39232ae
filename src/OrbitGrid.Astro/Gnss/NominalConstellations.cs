using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Gnss;

/// <summary>Generated layouts that stand for each system at any date. They are no real day's constellations.</summary>
internal static class NominalConstellations
{
    private const double GeostationaryRadius = 42_164_170;

    public static IReadOnlyList<BroadcastOrbit> Of(GnssSystem system) => system switch
    {
        GnssSystem.Gps => [.. Planes(system, count: 31, planes: 6, 26_559_710, 55, nodeRate: -2.6e-9 * Math.PI)],
        GnssSystem.Galileo => [.. Planes(system, count: 24, planes: 3, 29_599_800, 56, nodeRate: -5.5e-9)],
        _ =>
        [
            .. Planes(system, count: 24, planes: 3, 27_906_100, 55, nodeRate: -6.9e-9),
            .. Enumerable.Range(0, 3).Select(i => Synchronous(25 + i, 55, 118 - 120 * i, 120 * i)),
            .. Enumerable.Range(0, 3).Select(i => Synchronous(28 + i, 0, 80 + 30 * i, 0)),
        ],
    };

    // Circular orbits in evenly spaced planes, with the satellites of a plane evenly spaced.
    private static IEnumerable<BroadcastOrbit> Planes(
        GnssSystem system, int count, int planes, double radius, double inclinationDeg, double nodeRate) =>
        from index in Enumerable.Range(0, count)
        let plane = index % planes
        select new BroadcastOrbit
        {
            System = system,
            Prn = index + 1,
            Reference = Epoch.FromGps(1356, system == GnssSystem.Beidou ? BroadcastOrbit.BeidouLag : 0),
            SqrtSemiMajorAxis = Math.Sqrt(radius),
            Inclination = double.DegreesToRadians(inclinationDeg),
            NodeLongitude = Math.Tau * plane / planes,
            NodeRate = nodeRate,
            MeanAnomaly = Math.Tau * (index / planes + (double)plane / planes) / ((count - plane + planes - 1) / planes),
        };

    private static BroadcastOrbit Synchronous(int prn, double inclinationDeg, double nodeDeg, double anomalyDeg) =>
        Planes(GnssSystem.Beidou, 1, 1, GeostationaryRadius, inclinationDeg, 0).Single() with
        {
            Prn = prn,
            NodeLongitude = double.DegreesToRadians(nodeDeg),
            MeanAnomaly = double.DegreesToRadians(anomalyDeg),
        };
}
