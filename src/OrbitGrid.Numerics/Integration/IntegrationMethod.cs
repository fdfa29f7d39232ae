namespace OrbitGrid.Numerics.Integration;

/// <summary>How an <see cref="Integrator{T}"/> takes its steps.</summary>
internal abstract record IntegrationMethod
{
    /// <summary>For orbits. It stands for Dormand and Prince's method until the multistep one is in place.</summary>
    public static IntegrationMethod Multistep => RungeKuttaMethod.DormandPrince853;
}
