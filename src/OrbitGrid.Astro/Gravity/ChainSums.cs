using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Gravity;

/// <summary>Three complex sums c - i s over some of the orders, one for each series of a <see cref="HarmonicTriple"/>.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct ChainSums<T>(in Vec3<T> c, in Vec3<T> s) where T : unmanaged, ILanes<T>
{
    public readonly Vec3<T> C = c, S = s;

    /// <summary>The real parts. Adding zero clears the sign of a zero, which is all that the padding of a lone sum can change.</summary>
    public Vec3<T> Result { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => new(C.X + 0.0, C.Y + 0.0, C.Z + 0.0); }

    /// <summary>One step of Horner's rule: these sums times x + i y, plus those of the next chain down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public ChainSums<T> Then(in ChainSums<T> lower, in InvertedPoint<T> point) => new(
        Vec3<T>.Fma(C, point.X, Vec3<T>.Fma(S, point.Y, lower.C)),
        Vec3<T>.Fma(S, point.X, Vec3<T>.Fma(C, -point.Y, lower.S)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ChainSums<Lanes1> Lane(int lane) => new(new(C.X[lane], C.Y[lane], C.Z[lane]), new(S.X[lane], S.Y[lane], S.Z[lane]));
}
