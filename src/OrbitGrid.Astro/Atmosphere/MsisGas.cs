using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Simd;
using static OrbitGrid.Astro.Atmosphere.MsisTables;

namespace OrbitGrid.Astro.Atmosphere;

/// <summary>The constants of one gas of NRLMSISE-00.</summary>
/// <param name="Mass">In atomic mass units.</param>
/// <param name="MixedBelowKm">Above this height the model leaves out mixing, and the corrections that go with it.</param>
internal sealed record MsisGas(MsisSet Set, double Mass, double TurbopauseKm, double MixedBelowKm)
{
    public static readonly MsisGas MolecularNitrogen = new(MsisSet.MolecularNitrogen, 28, Pdm(2, 2) * Pdl(1, 24), 160)
    {
        GroundRatio = 1,
    };

    public static readonly MsisGas Helium = new(MsisSet.Helium, 4, Pdm(0, 2), Math.BitDecrement(200))
    {
        ThermalDiffusion = -0.38,
        GroundRatio = Pdm(0, 1),
        Mixing = new(Elementary.Log(Pdm(0, 1)), Pdm(0, 4) * Pdl(1, 0), Pdm(0, 5) * Pdl(1, 1)),
    };

    public static readonly MsisGas Oxygen = new(MsisSet.Oxygen, 16, Pdm(1, 2), 300)
    {
        Solar = new(Pdm(1, 1) * Pdl(1, 16), Pdm(1, 4) * Pdl(1, 2), Pdm(1, 5) * Pdl(1, 3), Pdm(1, 5) * Pdl(1, 4)),
        SolarBelowKm = 300,
        Chemistry = new(Pdm(1, 3) * Pdl(1, 14), Pdm(1, 6) * Pdl(1, 12), Pdm(1, 7) * Pdl(1, 13)),
    };

    public static readonly MsisGas MolecularOxygen = new(MsisSet.MolecularOxygen, 32, Pdm(3, 2), 250)
    {
        GroundRatio = Pdm(3, 1),
        Mixing = new(Elementary.Log(Pdm(3, 1)), Pdm(3, 4) * Pdl(1, 6), Pdm(3, 5) * Pdl(1, 7)),
        Solar = new(Pdm(3, 3) * Pdl(1, 23), Pdm(3, 6) * Pdl(1, 21), Pdm(3, 7) * Pdl(1, 22), Pdm(3, 7) * Pdl(0, 22)),
        SolarBelowKm = double.PositiveInfinity,
    };

    public static readonly MsisGas Argon = new(MsisSet.Argon, 40, Pdm(4, 2), 240)
    {
        ThermalDiffusion = 0.17,
        GroundRatio = Pdm(4, 1),
        Mixing = new(Elementary.Log(Pdm(4, 1)), Pdm(4, 4) * Pdl(1, 8), Pdm(4, 5) * Pdl(1, 9)),
    };

    public static readonly MsisGas Hydrogen = new(MsisSet.Hydrogen, 1, Pdm(5, 2), 320)
    {
        ThermalDiffusion = -0.38,
        Mixing = new(Elementary.Log(Pdm(5, 1) * Pdl(1, 17)), Pdm(5, 4) * Pdl(1, 10), Pdm(5, 5) * Pdl(1, 11)),
        Chemistry = new(Pdm(5, 3) * Pdl(1, 20), Pdm(5, 6) * Pdl(1, 18), Pdm(5, 7) * Pdl(1, 19)),
    };

    public static readonly MsisGas Nitrogen = new(MsisSet.Nitrogen, 14, Pdm(6, 2), 450)
    {
        Mixing = new(Elementary.Log(Pdm(6, 1) * Pdl(0, 2)), Pdm(6, 4) * Pdl(0, 0), Pdm(6, 5) * Pdl(0, 1)),
        Chemistry = new(Pdm(6, 3) * Pdl(0, 5), Pdm(6, 6) * Pdl(0, 3), Pdm(6, 7) * Pdl(0, 4)),
    };

    /// <summary>The gases that share the air's temperature, which are all but anomalous oxygen.</summary>
    public static readonly MsisGas[] All = [MolecularNitrogen, Helium, Oxygen, MolecularOxygen, Argon, Hydrogen, Nitrogen];

    /// <summary>The logarithm of the mean number per cm3 at 120 km.</summary>
    public double LogMean { get; } = Elementary.Log(Mean(Set));

    public double ThermalDiffusion { get; private init; }

    /// <summary>Its number for each molecule of nitrogen, below 62.5 km.</summary>
    public double GroundRatio { get; private init; }

    /// <summary>Brings the mixed gas to a set ratio to molecular nitrogen, whose logarithm is the size.</summary>
    public MsisCorrection? Mixing { get; private init; }

    /// <summary>Loss by chemistry at low heights.</summary>
    public MsisCorrection? Chemistry { get; private init; }

    /// <summary>A departure from diffusive equilibrium that grows with the mean solar flux.</summary>
    public MsisCorrection? Solar { get; private init; }

    public double SolarBelowKm { get; private init; }
}

/// <summary>A term in the logarithm of a density that fades with height z as 1 / (1 + exp((z - z0) / H)).</summary>
/// <param name="SecondScaleKm">If given, the exponential is the mean of those of the two scales.</param>
internal sealed record MsisCorrection(double Size, double HeightKm, double ScaleKm, double? SecondScaleKm = null)
{
    public T Share<T>(T heightKm) where T : unmanaged, ILanes<T>
    {
        var above = heightKm - HeightKm;
        var growth = LaneExponential.Exp(above * (1 / ScaleKm));
        if (SecondScaleKm is { } second)
            growth = (growth + LaneExponential.Exp(above * (1 / second))) * 0.5;
        return 1.0 / (growth + 1.0);
    }
}
