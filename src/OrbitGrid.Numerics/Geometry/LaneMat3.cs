using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Numerics.Geometry;

/// <summary>One 3x3 matrix per lane, by rows.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Mat3<T>(in Vec3<T> x, in Vec3<T> y, in Vec3<T> z) where T : unmanaged, ILanes<T>
{
    public readonly Vec3<T> X = x, Y = y, Z = z;

    public Mat3 this[int lane] => new(X[lane], Y[lane], Z[lane]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vec3<T> operator *(in Mat3<T> m, in Vec3<T> v) => new(m.X.Dot(v), m.Y.Dot(v), m.Z.Dot(v));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vec3<T> TransposeTimes(in Vec3<T> v) => Vec3<T>.Fma(X, v.X, Vec3<T>.Fma(Y, v.Y, Z * v.Z));
}
