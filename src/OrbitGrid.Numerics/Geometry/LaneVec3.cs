using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Numerics.Geometry;

/// <summary>One three-vector per lane.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Vec3<T>(T x, T y, T z) where T : unmanaged, ILanes<T>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public readonly T X = x, Y = y, Z = z;

    public T Norm { [MethodImpl(Inline)] get => T.Sqrt(Dot(this)); }

    public Vec3 this[int lane] => new(X[lane], Y[lane], Z[lane]);

    [MethodImpl(Inline)] public static implicit operator Vec3<T>(Vec3 v) => new(v.X, v.Y, v.Z);
    [MethodImpl(Inline)] public static Vec3<T> operator +(in Vec3<T> a, in Vec3<T> b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);
    [MethodImpl(Inline)] public static Vec3<T> operator -(in Vec3<T> a, in Vec3<T> b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);
    [MethodImpl(Inline)] public static Vec3<T> operator -(in Vec3<T> a) => new(-a.X, -a.Y, -a.Z);
    [MethodImpl(Inline)] public static Vec3<T> operator *(in Vec3<T> a, T k) => new(a.X * k, a.Y * k, a.Z * k);

    /// <summary>a k + b.</summary>
    [MethodImpl(Inline)]
    public static Vec3<T> Fma(in Vec3<T> a, T k, in Vec3<T> b) => new(T.Fma(a.X, k, b.X), T.Fma(a.Y, k, b.Y), T.Fma(a.Z, k, b.Z));

    [MethodImpl(Inline)]
    public static Vec3<T> Select(T mask, in Vec3<T> whenSet, in Vec3<T> whenClear) =>
        new(T.Select(mask, whenSet.X, whenClear.X), T.Select(mask, whenSet.Y, whenClear.Y), T.Select(mask, whenSet.Z, whenClear.Z));

    [MethodImpl(Inline)]
    public static Vec3<T> Load(ReadOnlySpan<T> values, int at) => new(values[at], values[at + 1], values[at + 2]);

    [MethodImpl(Inline)]
    public void Store(Span<T> values, int at)
    {
        values[at] = X;
        values[at + 1] = Y;
        values[at + 2] = Z;
    }

    [MethodImpl(Inline)] public T Dot(in Vec3<T> b) => T.Fma(X, b.X, T.Fma(Y, b.Y, Z * b.Z));

    [MethodImpl(Inline)] public Vec3<T> Cross(in Vec3<T> b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);
}
