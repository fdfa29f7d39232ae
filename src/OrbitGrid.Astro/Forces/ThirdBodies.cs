using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Bodies;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Forces;

/// <summary>The Sun and the central body's companion, as point masses.</summary>
internal sealed class ThirdBodies<T>(CentralBody centre) : Force<T> where T : unmanaged, ILanes<T>
{
    private readonly double _companionGm = centre.Companion.Gm;

    /// <summary>A body's pull on the spacecraft, less its pull on the central body. Montenbruck and Gill (2000), eq. 3.37.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vec3<T> Pull(in Vec3<T> position, in Vec3<T> body, double gm)
    {
        var toBody = body - position;
        var d2 = toBody.Dot(toBody);
        var b2 = body.Dot(body);
        return Vec3<T>.Fma(toBody, gm / (d2 * T.Sqrt(d2)), body * (-gm / (b2 * T.Sqrt(b2))));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Vec3<T> Acceleration(Situation<T> at) =>
        Pull(at.Position, at.Sun, Ephemeris.SunGm) + Pull(at.Position, at.Companion, _companionGm);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddPartials(Situation<T> at, Partials<T> sum)
    {
        sum.AddInverseSquare(at.Position - at.Sun, -Ephemeris.SunGm);
        sum.AddInverseSquare(at.Position - at.Companion, -_companionGm);
    }
}
