using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Forces;

/// <summary>Radiation pressure on a sphere, away from the Sun. Montenbruck and Gill (2000), eq. 3.75.</summary>
/// <remarks>The central body shades it. About the Moon, so does the Earth.</remarks>
/// <param name="area">Cross-section times reflectivity, in m2.</param>
internal sealed class SolarRadiation<T>(T area) : Force<T> where T : unmanaged, ILanes<T>
{
    /// <summary>At one astronomical unit, in N/m2.</summary>
    public const double Pressure = 4.57e-6;

    private const double AtUnitDistance = Pressure * Ephemeris.AstronomicalUnit * Ephemeris.AstronomicalUnit;

    public override bool HasEdges => true;

    /// <param name="litAreaPerMass">Cross-section times reflectivity and the share of the Sun in view, over mass.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vec3<T> Push(in Vec3<T> position, in Vec3<T> sun, T litAreaPerMass)
    {
        var away = position - sun;
        var d2 = away.Dot(away);
        return away * (litAreaPerMass * AtUnitDistance / (d2 * T.Sqrt(d2)));
    }

    /// <summary>The share of the Sun's disc that is in view.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Sunlight(Situation<T> at)
    {
        var light = Shadow.Sunlight(at.Position, at.Sun, at.Body.Radius);
        return at.Body.IsMoon ? light * Shadow.Sunlight(at.Position - at.Companion, at.Sun - at.Companion, Earth.Radius) : light;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Vec3<T> Acceleration(Situation<T> at) => Push(at.Position, at.Sun, Sunlight(at) * (area / at.Mass));

    /// <remarks>Without the slope of the penumbra, which acts for seconds.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddPartials(Situation<T> at, Partials<T> sum) =>
        sum.AddInverseSquare(at.Position - at.Sun, Sunlight(at) * (area / at.Mass) * AtUnitDistance);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T LongestStep(Situation<T> at, T direction)
    {
        var gravity = at.Body.Gm / at.Position.Dot(at.Position);
        var longest = Shadow.LongestStep(at.Position, at.Velocity * direction, at.Sun, at.Body.Radius, gravity);
        if (at.Body.IsMoon)
        {
            var geocentric = (at.Velocity + at.Sky.GcrfMoonVelocity) * direction;
            longest = LaneMath.Min(
                longest, Shadow.LongestStep(at.Position - at.Companion, geocentric, at.Sun - at.Companion, Earth.Radius, gravity));
        }

        return T.Select(area > 0.0, longest, double.PositiveInfinity);
    }
}
