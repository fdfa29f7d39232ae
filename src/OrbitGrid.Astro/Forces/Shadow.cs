using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Forces;

/// <summary>The conical shadow of a sphere without atmosphere. All vectors start at its centre, and are in one frame.</summary>
internal static class Shadow
{
    /// <summary>The IAU 2015 nominal radius, in metres.</summary>
    public const double SunRadius = 6.957e8;

    // The half angle of the penumbra, with room for the Earth's perihelion and for its own radius.
    private const double Spread = 1.04 * SunRadius / Ephemeris.AstronomicalUnit;

    /// <summary>The share of the Sun's disc that is in view. Montenbruck and Gill (2000), section 3.4.2.</summary>
    public static double Sunlight(Vec3 position, Vec3 sun, double radius = Earth.Radius)
    {
        var toSun = sun - position;
        var a = Elementary.Asin(Math.Min(1, SunRadius / toSun.Norm));
        var b = Elementary.Asin(Math.Min(1, radius / position.Norm));
        var c = toSun.AngleTo(-position);
        if (c >= a + b)
            return 1;
        if (c <= Math.Abs(b - a))
            return b > a ? 0 : 1 - b * b / (a * a);
        var x = ((c - b) * (c + b) + a * a) / (2 * c);
        var y = Math.Sqrt(Math.Max(0, a * a - x * x));
        return 1 - (a * a * Elementary.Atan2(y, x) + b * b * Elementary.Atan2(y, c - x) - c * y) / (Math.PI * a * a);
    }

    /// <summary>The same in lanes; only those in or near the penumbra pay for the trigonometry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Sunlight<T>(in Vec3<T> position, in Vec3<T> sun, double radius = Earth.Radius) where T : unmanaged, ILanes<T>
    {
        var depth = -position.Dot(sun) / sun.Norm;
        var outside = T.Sqrt(T.Abs(position.Dot(position) - depth * depth)) - radius;
        var band = T.Fma(T.Abs(depth), Spread, 1000.0);
        var lit = (outside > band) | (depth < -Spread * radius);
        var unsure = ~lit & (outside > -band);
        return T.Any(unsure) ? Refine(lit & 1.0, unsure, position, sun, radius) : lit & 1.0;
    }

    /// <summary>
    /// The longest step that cannot reach the penumbra or, once there, crosses no more than a quarter of it. The force is not smooth
    /// at the shadow's edges, where an error estimate cannot be trusted, and a long step could pass over a short eclipse altogether.
    /// </summary>
    /// <param name="velocity">Reversed when time runs backwards.</param>
    /// <param name="gravity">The size of the spacecraft's acceleration.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T LongestStep<T>(in Vec3<T> position, in Vec3<T> velocity, in Vec3<T> sun, double radius, T gravity)
        where T : unmanaged, ILanes<T>
    {
        var axis = sun * (-1.0 / sun.Norm);
        T depth = position.Dot(axis), radius2 = position.Dot(position), speed2 = velocity.Dot(velocity);
        var offAxis = T.Sqrt(T.Abs(radius2 - depth * depth)) + 1.0;
        var outward = (position.Dot(velocity) - depth * velocity.Dot(axis)) / offAxis;
        var toNightSide = TimeToCover(LaneMath.Max(-depth, 0.0), T.Sqrt(speed2), gravity);
        return LaneMath.Max(toNightSide, TimeToPenumbra(depth, offAxis - radius, outward, T.Fma(speed2, 1 / radius, gravity)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T TimeToPenumbra<T>(T depth, T outside, T outward, T curvature) where T : unmanaged, ILanes<T>
    {
        var halfWidth = T.Fma(T.Abs(depth), Spread, 1000.0);
        var gap = T.Abs(outside) - halfWidth;
        var leaving = (gap > 0.0) & (outside * outward > 0.0);
        return TimeToCover(LaneMath.Max(gap, halfWidth * 0.5), ~leaving & T.Abs(outward), curvature);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T TimeToCover<T>(T distance, T speed, T acceleration) where T : unmanaged, ILanes<T> =>
        distance * 2.0 / (speed + T.Sqrt(T.Fma(acceleration * 2.0, distance, T.Fma(speed, speed, 1e-12))));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static T Refine<T>(T light, T lanes, in Vec3<T> position, in Vec3<T> sun, double radius) where T : unmanaged, ILanes<T>
    {
        for (var lane = 0; lane < T.Count; lane++)
        {
            if (lanes[lane] != 0)
                Lanes.Set(ref light, lane, Sunlight(position[lane], sun[lane], radius));
        }

        return light;
    }
}
