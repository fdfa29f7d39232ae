using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Gravity;

/// <summary>A gravity field at one degree and epoch, ready to evaluate, central term included. Safe to share between threads.</summary>
internal sealed class GravityModel
{
    private readonly HarmonicTriple _acceleration;
    private readonly Lazy<(HarmonicTriple OfX, HarmonicTriple Others)> _gradient;
    private readonly Lazy<PairSum> _pairAcceleration;
    private readonly Lazy<(PairSum OfX, PairSum Others)> _pairGradient;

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
        _pairAcceleration = new(() => new(_acceleration));
        _pairGradient = new(() => (new(_gradient.Value.OfX), new(_gradient.Value.Others)));
    }

    public double Gm { get; }

    public double Radius { get; }

    public int Degree { get; }

    /// <summary>About what it holds once the gradient has been used.</summary>
    public long Bytes => 7 * _acceleration.Bytes;

    /// <summary>In m/s2 along the Earth-fixed axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3<T> ItrfAcceleration<T>(in Vec3<T> itrfPosition) where T : unmanaged, ILanes<T> => _acceleration.Sum(itrfPosition, Radius);

    /// <summary>The derivative of the acceleration with respect to position, along the Earth-fixed axes.</summary>
    public Mat3<T> ItrfGradient<T>(in Vec3<T> itrfPosition) where T : unmanaged, ILanes<T> =>
        Symmetric(_gradient.Value.OfX.Sum(itrfPosition, Radius), _gradient.Value.Others.Sum(itrfPosition, Radius));

    /// <summary><see cref="ItrfAcceleration"/> but for rounding, and several times faster where there are only two positions.</summary>
    public Vec3<Lanes2> ItrfPairAcceleration(in Vec3<Lanes2> itrfPositions) => _pairAcceleration.Value.Sum(itrfPositions, Radius);

    /// <summary>Likewise <see cref="ItrfGradient"/>.</summary>
    public Mat3<Lanes2> ItrfPairGradient(in Vec3<Lanes2> itrfPositions) =>
        Symmetric(_pairGradient.Value.OfX.Sum(itrfPositions, Radius), _pairGradient.Value.Others.Sum(itrfPositions, Radius));

    private static Mat3<T> Symmetric<T>(in Vec3<T> x, in Vec3<T> rest) where T : unmanaged, ILanes<T> =>
        new(x, new(x.Y, rest.X, rest.Y), new(x.Z, rest.Y, rest.Z));
}
