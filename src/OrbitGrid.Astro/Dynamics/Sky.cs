using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Dynamics;

/// <summary>Reads a <see cref="SkyTable"/> in lanes, each of which has its own epoch and time. For one thread.</summary>
/// <param name="epochs">Time zero of each lane. Spare lanes repeat the last.</param>
internal sealed class Sky<T>(SkyTable table, ReadOnlySpan<Epoch> epochs)
    : TableCursor<T>(table.Table, epochs) where T : unmanaged, ILanes<T>
{
    public Vec3<T> GcrfSun { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Three(SkyTable.SunAt); }

    public Vec3<T> GcrfMoon { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Three(SkyTable.MoonAt); }

    public Vec3<T> GcrfMoonVelocity => Slopes(SkyTable.MoonAt);

    /// <summary>The same matrix as <see cref="Frames.EarthOrientation.ToRotation"/>, to 1e-11.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Mat3<T> GcrfToItrf()
    {
        var (pole, rest) = (Three(SkyTable.OrientationAt), Three(SkyTable.OrientationAt + 2));
        LaneMath.SinCosTurns(rest.X, out var sin, out var cos);
        return WithPolarMotion(Spun(pole.X, pole.Y, sin, cos), rest.Y, rest.Z);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Mat3<T> Spun(T x, T y, T sin, T cos)
    {
        // IERS Conventions (2010), eq. 5.10, with its series for a = 1 / (1 + z).
        var squared = T.Fma(x, x, y * y);
        var a = T.Fma(squared, 0.125, 0.5);
        T along = T.Fma(cos, x, sin * y), across = cos * y - sin * x;
        T ax = a * x, ay = a * y;
        return new(
            new(cos - ax * along, sin - ay * along, -along),
            new(-sin - ax * across, cos - ay * across, -across),
            new(x, y, 1.0 - a * squared));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Mat3<T> WithPolarMotion(in Mat3<T> m, T poleX, T poleY) =>
        new(Vec3<T>.Fma(m.Z, poleX, m.X), Vec3<T>.Fma(m.Z, -poleY, m.Y), Vec3<T>.Fma(m.X, -poleX, Vec3<T>.Fma(m.Y, poleY, m.Z)));
}
