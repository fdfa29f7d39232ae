using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Forces;

/// <summary>Drag in a mean atmosphere and radiation, at one place in a low orbit: what a simulated accelerometer feels.</summary>
internal static class SurfaceForces
{
    public const double LowestHeight = 150e3;

    private const double DragCoefficient = 2.3, Reflectivity = 1.3, Albedo = 0.3, Emissivity = 0.7;

    // Base height in km and density in kg/m3 of the CIRA-72 mean atmosphere.
    private static readonly (double Height, double Density)[] Layers =
    [
        (150, 2.070e-9), (180, 5.464e-10), (200, 2.789e-10), (250, 7.248e-11), (300, 2.418e-11), (350, 9.518e-12), (400, 3.725e-12),
        (450, 1.585e-12), (500, 6.967e-13), (600, 1.454e-13), (700, 3.614e-14), (800, 1.170e-14), (900, 5.245e-15), (1000, 3.019e-15),
    ];

    /// <summary>Above the ellipsoid, to first order in its flattening.</summary>
    public static double Height(Vec3 position) =>
        position.Norm - Earth.Radius * (1 - Earth.Flattening * position.Z * position.Z / position.Dot(position));

    /// <summary>The mean density, exponential between the layers.</summary>
    public static double Density(double height)
    {
        var i = Math.Clamp(Array.FindLastIndex(Layers, layer => layer.Height * 1e3 <= height), 0, Layers.Length - 2);
        var (low, high) = (Layers[i], Layers[i + 1]);
        return low.Density * Elementary.Pow(high.Density / low.Density, (height / 1e3 - low.Height) / (high.Height - low.Height));
    }

    /// <summary>Against an atmosphere that turns with the Earth, and is half again as dense two hours after noon.</summary>
    public static Vec3 Drag(GcrfState state, Vec3 sun, double areaPerMass)
    {
        var wind = state.Velocity - new Vec3(0, 0, Earth.RotationRate).Cross(state.Position);
        var bulge = 1 + 0.5 * state.Position.Unit.Dot(Mat3.RotationZ(-Math.PI / 6) * sun.Unit);
        return wind * (-0.5 * DragCoefficient * areaPerMass * bulge * Density(Height(state.Position)) * wind.Norm);
    }

    /// <summary>Sunlight, and the Earth's reflected and thermal radiation taken as coming from straight below.</summary>
    public static Vec3 Radiation(Vec3 position, Vec3 sun, double areaPerMass)
    {
        var pressure = SolarRadiation<Lanes1>.Pressure * Elementary.Pow(Ephemeris.AstronomicalUnit / sun.Norm, 2);
        var fromEarth =
            (Albedo * Math.Max(0, position.Unit.Dot(sun.Unit)) + Emissivity / 4) * Earth.Radius * Earth.Radius / position.Dot(position);
        return SolarRadiation<Lanes1>.Push(position, sun, Shadow.Sunlight<Lanes1>(position, sun) * (Reflectivity * areaPerMass))[0]
            + position.Unit * (Reflectivity * areaPerMass * pressure * fromEarth);
    }
}
