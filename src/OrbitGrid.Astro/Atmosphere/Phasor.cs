using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Atmosphere;

/// <summary>One angle per lane, kept as its cosine and sine, so that angles add without a trigonometric function.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Phasor<T>(T cos, T sin) where T : unmanaged, ILanes<T>
{
    public readonly T Cos = cos, Sin = sin;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasor<T> operator +(in Phasor<T> a, in Phasor<T> b) => new(a.Cos * b.Cos - a.Sin * b.Sin, a.Sin * b.Cos + a.Cos * b.Sin);

    /// <summary>The direction of the point (x, y); zero for the origin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasor<T> Towards(T x, T y)
    {
        var square = T.Fma(x, x, y * y);
        var isOrigin = square < 1e-200;
        var scale = 1.0 / T.Sqrt(square);
        return new(T.Select(isOrigin, 1.0, x * scale), T.Select(isOrigin, 0.0, y * scale));
    }

    public static Phasor<T> OfTurns(T turns)
    {
        LaneMath.SinCosTurns(turns, out var sine, out var cosine);
        return new(cosine, sine);
    }
}
