using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Gravity;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Integration;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Dynamics;

/// <summary>What the lanes of one propagation have in common.</summary>
internal sealed record ForceModel(GravityModel Gravity, SkyTable Sky, bool ThirdBodies);

/// <summary>The equations of motion of an Earth satellite in the GCRF, one satellite to a lane. For one thread.</summary>
/// <remarks>
/// The state is position and velocity. With <see cref="WithTransition"/>, six more such pairs follow: the columns of the transition
/// matrix. Time is in seconds from each lane's epoch.
/// </remarks>
internal sealed class OrbitDynamics<T>(ForceModel model, params ReadOnlySpan<Epoch> epochs) : IOde<T> where T : unmanaged, ILanes<T>
{
    public const int StateLength = 6;

    public Sky<T> Sky { get; } = new(model.Sky, epochs);

    /// <summary>Reflectivity times area over mass, in m2/kg. Zero switches radiation pressure off.</summary>
    public T AreaPerMass { get; init; }

    /// <summary>The position error allowed in one step, in metres. Infinity gives fixed steps.</summary>
    public T ToleranceM { get; init; } = 1e-6;

    public bool WithTransition { get; init; }

    public int Dimension => WithTransition ? StateLength * (1 + StateLength) : StateLength;

    /// <summary>A state to start from, followed by an identity matrix if there is to be a transition matrix.</summary>
    public T[] InitialState(in Vec3<T> gcrfPosition, in Vec3<T> gcrfVelocity)
    {
        var state = new T[Dimension];
        gcrfPosition.Store(state, 0);
        gcrfVelocity.Store(state, 3);
        for (var at = StateLength; at < state.Length; at += StateLength + 1)
            state[at] = 1.0;
        return state;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Derivative(T time, ReadOnlySpan<T> state, Span<T> rate)
    {
        var position = Vec3<T>.Load(state, 0);
        Vec3<T>.Load(state, 3).Store(rate, 0);
        GcrfAcceleration(time, position).Store(rate, 3);
        if (WithTransition)
            Variations(position, state, rate);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vec3<T> GcrfAcceleration(T time, in Vec3<T> gcrfPosition)
    {
        Sky.MoveTo(time);
        var toItrf = Sky.GcrfToItrf();
        var gravity = toItrf.TransposeTimes(model.Gravity.ItrfAcceleration(toItrf * gcrfPosition));
        return model.ThirdBodies || T.Any(AreaPerMass > 0.0) ? WithSunAndMoon(gravity, gcrfPosition) : gravity;
    }

    /// <summary>A velocity error counts as the position error that it grows into over one radian of the orbit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int OrbitTolerances(T toleranceM, ReadOnlySpan<T> state, Span<T> allowed)
    {
        var radius = Vec3<T>.Load(state, 0).Norm;
        var position = LaneMath.Max(toleranceM, radius * 1e-15);
        allowed[..3].Fill(position);
        allowed[3..StateLength].Fill(position * T.Sqrt(Earth.Gm / radius) / radius);
        return StateLength;
    }

    public int Tolerances(ReadOnlySpan<T> state, Span<T> allowed) => OrbitTolerances(ToleranceM, state, allowed);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T LongestStep(T time, ReadOnlySpan<T> state, T direction)
    {
        var pushed = AreaPerMass > 0.0;
        if (!T.Any(pushed))
            return double.PositiveInfinity;
        Sky.MoveTo(time);
        var longest = Shadow.LongestStep(Vec3<T>.Load(state, 0), Vec3<T>.Load(state, 3) * direction, Sky.GcrfSun);
        return T.Select(pushed, longest, double.PositiveInfinity);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vec3<T> WithSunAndMoon(Vec3<T> sum, in Vec3<T> position)
    {
        var sun = Sky.GcrfSun;
        if (model.ThirdBodies)
            sum += Forces.ThirdBody(position, sun, Ephemeris.SunGm) + Forces.ThirdBody(position, Sky.GcrfMoon, Ephemeris.MoonGm);
        var pushed = AreaPerMass > 0.0;
        return T.Any(pushed) ? Vec3<T>.Select(pushed, sum + Forces.RadiationPressure(position, sun, AreaPerMass), sum) : sum;
    }

    /// <summary>
    /// The variational equations (Montenbruck and Gill 2000, eq. 7.42), without the slight gradient of radiation pressure.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Variations(in Vec3<T> position, ReadOnlySpan<T> state, Span<T> rate)
    {
        var toItrf = Sky.GcrfToItrf();
        var gradient = model.Gravity.ItrfGradient(toItrf * position);
        Vec3<T> toSun = Sky.GcrfSun - position, toMoon = Sky.GcrfMoon - position;
        for (var at = StateLength; at < state.Length; at += StateLength)
        {
            var shift = Vec3<T>.Load(state, at);
            var change = toItrf.TransposeTimes(gradient * (toItrf * shift));
            if (model.ThirdBodies)
                change += Forces.ThirdBodyChange(toSun, Ephemeris.SunGm, shift) + Forces.ThirdBodyChange(toMoon, Ephemeris.MoonGm, shift);
            state.Slice(at + 3, 3).CopyTo(rate[at..]);
            change.Store(rate, at + 3);
        }
    }
}
