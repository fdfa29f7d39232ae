using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Bodies;

/// <summary>
/// The rotation from the GCRF's axes to the Moon's principal axes, Rz(psi) Rx(theta) Rz(phi). Safe to share between threads.
/// </summary>
internal sealed class MoonAxes(MoonOrientation orientation)
{
    public MoonOrientation Orientation => orientation;

    /// <summary>The three angles, in turns.</summary>
    public SmoothTable Angles { get; } = new(3, epoch =>
    {
        var (phi, theta, psi) = orientation.At(epoch);
        return [phi / Math.Tau, theta / Math.Tau, psi / Math.Tau];
    });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Mat3<T> Rotation<T>(in Vec3<T> turns) where T : unmanaged, ILanes<T>
    {
        SinCos(turns.X, out var sinPhi, out var cosPhi);
        SinCos(turns.Y, out var sinTheta, out var cosTheta);
        SinCos(turns.Z, out var sinPsi, out var cosPsi);
        var node = new Vec3<T>(cosPhi, sinPhi, default);
        var ahead = new Vec3<T>(-sinPhi * cosTheta, cosPhi * cosTheta, sinTheta);
        return new(Vec3<T>.Fma(node, cosPsi, ahead * sinPsi), Vec3<T>.Fma(ahead, cosPsi, node * -sinPsi), node.Cross(ahead));
    }

    public Mat3 ToPrincipalAxes(Epoch epoch) => Rotation<Lanes1>(Angles.Three(epoch, 0))[0];

    /// <summary>To axes that do not turn: z along the Moon's pole at this epoch, and x at its equator's node on the GCRF's.</summary>
    public Mat3 ToEquator(Epoch epoch) => Rotation<Lanes1>(Angles.Three(epoch, 0) with { Z = 0 })[0];

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void SinCos<T>(T turns, out T sin, out T cos) where T : unmanaged, ILanes<T> =>
        LaneMath.SinCosTurns(turns, out sin, out cos);
}
