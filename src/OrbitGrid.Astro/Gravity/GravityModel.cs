using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Gravity;

/// <summary>A gravity field at one degree and epoch, ready to evaluate, central term included. Safe to share between threads.</summary>
internal sealed class GravityModel
{
    private readonly HarmonicTriple _acceleration;
    private readonly Lazy<(HarmonicTriple OfX, HarmonicTriple Others)> _gradient;

    public GravityModel(double gm, double radius, Harmonics coefficients)
    {
        (Gm, Radius, Degree) = (gm, radius, coefficients.Degree);
        var (x, y, z) = coefficients.Differentiate();
        _acceleration = new(x, y, z, gm / (radius * radius));
        _gradient = new(() =>
        {
            var (xx, xy, xz) = x.Differentiate();
            var (_, yy, yz) = y.Differentiate();
            var factor = gm / (radius * radius * radius);
            return (new(xx, xy, xz, factor), new(yy, yz, z.Differentiate().Z, factor));
        });
    }

    public double Gm { get; }

    public double Radius { get; }

    public int Degree { get; }

    /// <summary>About what it holds once the gradient has been used.</summary>
    public long Bytes => 4 * _acceleration.Bytes;

    /// <summary>In m/s2 along the Earth-fixed axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3<T> ItrfAcceleration<T>(in Vec3<T> itrfPosition) where T : unmanaged, ILanes<T> => _acceleration.Sum(itrfPosition, Radius);

    /// <summary>The derivative of the acceleration with respect to position, along the Earth-fixed axes.</summary>
    public Mat3<T> ItrfGradient<T>(in Vec3<T> itrfPosition) where T : unmanaged, ILanes<T>
    {
        var x = _gradient.Value.OfX.Sum(itrfPosition, Radius);
        var rest = _gradient.Value.Others.Sum(itrfPosition, Radius);
        return new(x, new(x.Y, rest.X, rest.Y), new(x.Z, rest.Y, rest.Z));
    }
}
