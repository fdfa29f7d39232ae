using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Numerics.Integration;

/// <summary>How an <see cref="Integrator{T}"/> takes its steps.</summary>
internal abstract record IntegrationMethod
{
    /// <summary>
    /// Adams's method with one evaluation a step, for a state that opens with a position and a velocity. Tolerances must be finite.
    /// </summary>
    public static IntegrationMethod Multistep { get; } = new Adams();

    public abstract IStep<T> NewStep<T>(IOde<T> ode) where T : unmanaged, ILanes<T>;

    private sealed record Adams : IntegrationMethod
    {
        public override IStep<T> NewStep<T>(IOde<T> ode) => new AdamsStep<T>(ode);
    }
}
