using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Atmosphere;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Forces;

/// <summary>
/// Drag on a sphere in air that turns with the Earth: -rho (Cd A / m) |w| w / 2, where w is the velocity through the air.
/// </summary>
/// <param name="area">Cross-section times the drag coefficient and the scale of the density, in m2.</param>
internal sealed class Drag<T>(Air<T> air, T area) : Force<T> where T : unmanaged, ILanes<T>
{
    // The density falls by a part in ten thousand over this, and its rounding is far below that.
    private const double StepM = 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Vec3<T> Acceleration(Situation<T> at)
    {
        var wind = Wind(at);
        return wind * (Density(at, at.Position) * wind.Norm * Scale(at));
    }

    /// <remarks>
    /// By velocity, k rho (|w| I + w w' / |w|). Position acts through the wind, and through the density by its differences.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddPartials(Situation<T> at, Partials<T> sum)
    {
        var wind = Wind(at);
        var speed = wind.Norm;
        var strength = Density(at, at.Position) * Scale(at);
        for (var index = 0; index < 3; index++)
        {
            var axis = Partials<T>.Axis(index);
            var slope =
                (Density(at, Vec3<T>.Fma(axis, StepM, at.Position)) - Density(at, Vec3<T>.Fma(axis, -StepM, at.Position))) / (2 * StepM);
            sum.Columns[index] += Vec3<T>.Fma(wind, slope * speed * Scale(at), ByWind(axis.Cross(Spin(at))));
            sum.Columns[3 + index] += ByWind(axis);
        }

        Vec3<T> ByWind(in Vec3<T> change) => Vec3<T>.Fma(change, speed, wind * (wind.Dot(change) / speed)) * strength;
    }

    private static Vec3<T> Spin(Situation<T> at) => at.ToFixed.Z * Earth.RotationRate;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vec3<T> Wind(Situation<T> at) => at.Velocity - Spin(at).Cross(at.Position);

    private T Scale(Situation<T> at) => area * -0.5 / at.Mass;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Density(Situation<T> at, in Vec3<T> position) => air.Density(at.Time, at.ToFixed * position, at.ToFixed * at.Sun);
}
