using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Integration;

namespace OrbitGrid.Astro.Tracking;

/// <summary>A straight line from a station on a sphere, and how it moves.</summary>
internal readonly record struct Sightline(
    double StationHeight, double Elevation, double Range, double ElevationRate = 0, double RangeRate = 0);

/// <summary>
/// The profiles of Kim, Kim and Kim (1995), integrated to first order along the straight line. For 5 degrees and 100 MHz and up.
/// </summary>
internal static class Profiles
{
    private static readonly (double[] Nodes, double[] Weights) Rule = GaussLegendre.Rule(0, 1, 8);
    private static readonly double[] Nodes = Rule.Nodes, Weights = Rule.Weights;

    /// <param name="surfaceRefractivity">n - 1 at the station.</param>
    public static MediumEffect Exponential(Sightline line, double surfaceRefractivity, double scaleHeight) =>
        Integrate(line, line.StationHeight, scaleHeight, 40, -1, height =>
        {
            var refractivity = surfaceRefractivity * Elementary.Exp((line.StationHeight - height) / scaleHeight);
            return (refractivity, -refractivity / scaleHeight);
        });

    /// <summary>The group delay of a modified Chapman layer. In eq. 5, z is the normalised height and the index is 1 - N.</summary>
    public static MediumEffect Chapman(Sightline line, double peakDensity, double peakHeight, double scaleHeight, double frequency) =>
        Integrate(line, peakHeight - 4 * scaleHeight, scaleHeight / 2, 88, 1, height =>
        {
            var z = Math.Max(-30, (height - peakHeight) / scaleHeight);
            var below = Elementary.Exp(-z);
            var refractivity = Media.ElectronDelay * peakDensity / (frequency * frequency) * Elementary.Exp(1 - z - below);
            return (refractivity, refractivity * (below - 1) / scaleHeight);
        });

    /// <summary>The same layer's group delay between any two geocentric points. A path past the limb crosses it twice.</summary>
    public static double ChapmanDelay(Vec3 from, Vec3 to, double peakDensity, double peakHeight, double scaleHeight, double frequency)
    {
        var (direction, length) = ((to - from).Unit, (to - from).Norm);
        var lowest = from + direction * Math.Clamp(-from.Dot(direction), 0, length);
        return Upward(from - lowest) + Upward(to - lowest);

        double Upward(Vec3 path) => path.Norm < 1 ? 0
            : Chapman(new(lowest.Norm - Earth.Radius, Math.PI / 2 - path.AngleTo(lowest), path.Norm), peakDensity, peakHeight, scaleHeight,
                frequency).Delay;
    }

    private static MediumEffect Integrate(
        Sightline line, double bottom, double panelHeight, int panels, int sign, Func<double, (double Value, double Slope)> profile)
    {
        var (start, (sin, cos)) = (Earth.Radius + line.StationHeight, Elementary.SinCos(line.Elevation));
        double delay = 0, across = 0, moment = 0;
        for (var (panel, from) = (1, Distance(bottom)); panel <= panels && from < line.Range; panel++)
        {
            var to = Distance(bottom + panel * panelHeight);
            for (var i = 0; i < Nodes.Length && to > from; i++)
            {
                var (s, weight) = (from + Nodes[i] * (to - from), Weights[i] * (to - from));
                var radius = Radius(s);
                var (value, slope) = profile(radius - Earth.Radius);
                var turning = weight * slope * start * cos / radius;
                (delay, across, moment) = (delay + weight * value, across + turning, moment + turning * s);
            }

            from = to;
        }

        return new(delay, sign * (across - moment / line.Range),
            line.ElevationRate * moment + profile(Radius(line.Range) - Earth.Radius).Value * line.RangeRate);

        double Radius(double s) => Math.Sqrt(start * start + s * s + 2 * start * s * sin);

        double Distance(double height) =>
            height <= line.StationHeight
                ? 0
                : Math.Min(line.Range, Math.Sqrt(Elementary.Pow(Earth.Radius + height, 2) - start * start * cos * cos) - start * sin);
    }
}
