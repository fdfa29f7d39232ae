using OrbitGrid.Numerics.Simd;
using static OrbitGrid.Astro.Atmosphere.MsisTables;
using static OrbitGrid.Numerics.Simd.LaneExponential;

namespace OrbitGrid.Astro.Atmosphere;

/// <summary>The NRLMSISE-00 atmosphere in lanes, for one thread. Picone et al. (2002), J. Geophys. Res. 107, 1468.</summary>
/// <remarks>
/// Each gas of mass M has a density n0 exp G at 120 km, and is in diffusive equilibrium above:
/// ln nd = ln n0 + G - (1 + alpha) ln(T / T0) - M I, where I is the integral of g / (R T). The fully mixed profile nm has the mass of
/// air instead, and equals nd at the gas's turbopause. They are blended as n = (nd^A + nm^A)^(1 / A), with A = 28 / (28.95 - M), and
/// corrected for chemistry and flow. Below 72.5 km the air passes into a fixed composition, which it has from 62.5 km down.
/// The model drops small terms above set heights, and the steps that this leaves are kept. Work that no lane needs is skipped, and a
/// mask keeps it from the lanes that do not need it, so no lane depends on another.
/// </remarks>
internal sealed class Nrlmsise00<T> where T : unmanaged, ILanes<T>
{
    // The model's atomic mass unit, 1.66e-24 g, in kg/m3 for one particle per cm3.
    private const double UnitDensity = 1.66e-21;
    private const double FixedNodesFromKm = 300, MixedBelowKm = 62.5, StratosphereKm = 32.5;
    private const double MesosphereKm = MsisThermosphere<T>.BottomKm;

    // Fluxes far outside those that were fitted would make the exosphere colder than its base, and the profile meaningless.
    private const double LeastWarmingKelvin = 10;

    private readonly MsisExpansion<T> _expansion = new();
    private readonly MsisThermosphere<T> _thermosphere = new();
    private readonly MsisThermosphere<T> _anomalous = new();
    private readonly MsisLayer<T> _middle = new(MesosphereKm, 55, 45, StratosphereKm);
    private readonly MsisLayer<T> _lowest = new(StratosphereKm, 20, 15, 10, 0);
    private readonly T[] _numbers = new T[(int)MsisSet.AnomalousOxygen + 1];
    private readonly T[] _nodes = new T[4];
    private T _solarGain, _turbopauseSeason, _mesosphereSlope;

    /// <summary>In kelvin, at the last point.</summary>
    public T Temperature { get; private set; }

    /// <summary>In kelvin, above the last point. The model gives it only a mean value for points under 123 km.</summary>
    public T ExosphereTemperature { get; private set; }

    /// <summary>Particles per cm3 at the last point.</summary>
    public T NumberDensity(MsisSet gas) => _numbers[(int)gas];

    public void SetDay(int lane, in MsisDay day)
    {
        _expansion.SetDay(lane, day);
        Lanes.Set(ref _solarGain, lane, 1 + Pdl(0, 23) * (day.Indices.MeanFlux - 150));
        Lanes.Set(ref _turbopauseSeason, lane, Pdl(0, 24) * MsisWeights.Annual(day, Of(MsisSet.Exosphere)[13]));
    }

    /// <summary>In kg/m3, with anomalous oxygen, at a height of zero or more. Every lane's day must have been set.</summary>
    public T Density(in MsisPoint<T> point)
    {
        _expansion.MoveTo(point);
        var gravity = new MsisGravity<T>(point.Latitude);
        var height = LaneMath.Max<T>(MesosphereKm, point.HeightKm);
        SetTemperatures(gravity, height);
        var level = _thermosphere.At(height);
        Temperature = level.Temperature;

        var nitrogen = MsisGas.MolecularNitrogen;
        T mixedNitrogen = default;
        if (T.Any(height <= MsisGas.Nitrogen.MixedBelowKm))
            mixedNitrogen = LogAtBase(nitrogen) + MixedOffset(nitrogen, point.Latitude.Sin);
        foreach (var gas in MsisGas.All)
            _numbers[(int)gas.Set] = Exp(LogNumber(gas, height, point.Latitude.Sin, level, mixedNitrogen));
        _numbers[(int)MsisSet.AnomalousOxygen] = AnomalousOxygen(gravity, height);
        if (T.Any(point.HeightKm < MesosphereKm))
            Descend(gravity, point.HeightKm, level, mixedNitrogen);

        var mass = NumberDensity(MsisSet.AnomalousOxygen) * MsisGas.Oxygen.Mass;
        foreach (var gas in MsisGas.All)
            mass = T.Fma(NumberDensity(gas.Set), gas.Mass, mass);
        return mass * UnitDensity;
    }

    private void SetTemperatures(in MsisGravity<T> gravity, T height)
    {
        var baseTemperature = (_expansion.Variation(MsisSet.BaseTemperature) + 1.0) * Mean(MsisSet.BaseTemperature);
        var exosphere = (VariationWhere(height > JoinKm, MsisSet.Exosphere) + 1.0) * Mean(MsisSet.Exosphere);
        var gradient = (VariationWhere(height > MesosphereKm, MsisSet.BaseGradient) + 1.0) * Mean(MsisSet.BaseGradient);
        ExosphereTemperature = LaneMath.Max(baseTemperature + LeastWarmingKelvin, exosphere);
        _thermosphere.Set(gravity, ExosphereTemperature, baseTemperature, gradient / (ExosphereTemperature - baseTemperature));

        // The spline is needed as high as any gas is mixed, since the turbopauses lie in it.
        if (!T.Any(height <= MsisGas.Nitrogen.MixedBelowKm))
            return;
        var varies = height < FixedNodesFromKm;
        _mesosphereSlope = Slope(varies, MsisSet.Gradient72, MsisSet.Node72);
        _thermosphere.FitLower(Inverses(varies, MsisSet.Node110, MsisSet.Node72), _mesosphereSlope);
    }

    private T VariationWhere(T mask, MsisSet set) => T.Any(mask) ? _expansion.Variation(set) & mask : default;

    /// <summary>1 / T at a run of nodes, valid until the next call.</summary>
    private ReadOnlySpan<T> Inverses(T varies, MsisSet top, MsisSet bottom)
    {
        for (var node = top; node <= bottom; node++)
            _nodes[node - top] = (1.0 - VariationWhere(varies, node)) * (1 / Mean(node));
        return _nodes.AsSpan(0, bottom - top + 1);
    }

    /// <summary>(dT/dz) / T^2 at a node.</summary>
    private T Slope(T varies, MsisSet gradient, MsisSet node) =>
        (VariationWhere(varies, gradient) + 1.0) * (Mean(gradient) / (Mean(node) * Mean(node)));

    private T LogAtBase(MsisGas gas) => _expansion.Variation(gas.Set) + gas.LogMean;

    /// <summary>ln(nm / nd) at 120 km.</summary>
    private T MixedOffset(MsisGas gas, T sinLatitude)
    {
        T turbopauseKm = gas.TurbopauseKm;
        if (gas.Set == MsisSet.MolecularNitrogen)
            turbopauseKm *= T.Fma(_turbopauseSeason, sinLatitude, 1.0);
        var turbopause = _thermosphere.At(turbopauseKm);
        return turbopause.LogRatio(gas.Mass, gas.ThermalDiffusion) - turbopause.LogRatio(MixedMass, 0);
    }

    /// <param name="mixedNitrogen">ln nm of molecular nitrogen at 120 km.</param>
    private T LogNumber(MsisGas gas, T height, T sinLatitude, in MsisLevel<T> level, T mixedNitrogen)
    {
        var atBase = LogAtBase(gas);
        var log = atBase + level.LogRatio(gas.Mass, gas.ThermalDiffusion);
        var isMixed = height <= gas.MixedBelowKm;
        if (T.Any(isMixed))
        {
            var mixedAtBase = atBase + MixedOffset(gas, sinLatitude);
            var blended = Blend(log, mixedAtBase + level.LogRatio(MixedMass, 0), gas.Mass);
            if (gas.Mixing is { } mixing)
                blended = T.Fma(mixedNitrogen - mixedAtBase + mixing.Size, mixing.Share(height), blended);
            if (gas.Chemistry is { } chemistry)
                blended = T.Fma(chemistry.Size, chemistry.Share(height), blended);
            log = T.Select(isMixed, blended, log);
        }

        var followsSun = height <= gas.SolarBelowKm;
        return gas.Solar is { } solar && T.Any(followsSun)
            ? T.Select(followsSun, T.Fma(_solarGain * solar.Size, solar.Share(height), log), log)
            : log;
    }

    private static T Blend(T logDiffusive, T logMixed, double mass)
    {
        var power = Pdm(2, 3) * Pdl(1, 5) / (MixedMass - mass);
        var lead = (logMixed - logDiffusive) * power;
        var isDiffusive = lead < -10.0;
        if (!T.Any(~isDiffusive))
            return logDiffusive;
        var blended = T.Fma(LaneMath.Log(Exp(lead) + 1.0), 1 / power, logDiffusive);
        return T.Select(isDiffusive, logDiffusive, T.Select(lead > 10.0, logMixed, blended));
    }

    /// <summary>Hot atoms and ions: an isothermal gas at 4,000 K, cut off below 550 km as in a Chapman layer.</summary>
    private T AnomalousOxygen(in MsisGravity<T> gravity, T height)
    {
        var temperature = Pdm(7, 9) * Pdl(0, 6);
        var peakKm = Pdm(7, 4);
        var cutOffKm = Pdm(7, 5);
        var mass = MsisGas.Oxygen.Mass;
        _anomalous.Set(gravity, temperature, temperature, 1.0);

        // Under the join it passes into the air's temperature, through the nodes that SetTemperatures has left.
        if (T.Any(height < JoinKm))
            _anomalous.FitLower(_nodes, _mesosphereSlope);

        var perKm = gravity.OverGasConstant(peakKm) * (mass / temperature);
        var cutOff = perKm * cutOffKm * (1.0 - Exp((peakKm - height) * (1 / cutOffKm)));
        var log = _expansion.Variation(MsisSet.AnomalousOxygen) + _anomalous.At(height).LogRatio(mass, 0) + cutOff;
        return Exp(log) * Mean(MsisSet.AnomalousOxygen);
    }

    /// <summary>Carries the lanes that are under 72.5 km down from there, where the numbers and the level have been worked out.</summary>
    private void Descend(in MsisGravity<T> gravity, T height, in MsisLevel<T> top, T mixedNitrogen)
    {
        var isBelow = height < MesosphereKm;
        var stratosphereSlope = Slope(isBelow, MsisSet.Gradient32, MsisSet.Node32);
        _middle.Fit(gravity, top, Inverses(isBelow, MsisSet.Node55, MsisSet.Node32), _mesosphereSlope, stratosphereSlope);
        var level = _middle.At(LaneMath.Max<T>(StratosphereKm, height));
        var isLowest = height < StratosphereKm;
        if (T.Any(isLowest))
        {
            var groundSlope = Slope(isLowest, MsisSet.Gradient0, MsisSet.Node0);
            _lowest.Fit(gravity, level, Inverses(isLowest, MsisSet.Node20, MsisSet.Node0), stratosphereSlope, groundSlope);
            level = MsisLevel<T>.Select(isLowest, _lowest.At(height), level);
        }

        // What is left at 72.5 km of each departure from full mixing fades linearly.
        var unmixed = LaneMath.Max<T>(0.0, (height - MixedBelowKm) * (1 / (MesosphereKm - MixedBelowKm)));
        var nitrogenAtTop = NumberDensity(MsisSet.MolecularNitrogen);
        var departure = nitrogenAtTop / Exp(mixedNitrogen + top.LogRatio(MixedMass, 0)) - 1.0;
        var nitrogen = Exp(mixedNitrogen + level.LogRatio(MixedMass, 0)) * T.Fma(departure, unmixed, 1.0);
        foreach (var gas in MsisGas.All)
        {
            var atTop = NumberDensity(gas.Set);
            var ratio = gas.GroundRatio == 0 ? default : T.Fma(atTop / nitrogenAtTop - gas.GroundRatio, unmixed, gas.GroundRatio);
            _numbers[(int)gas.Set] = T.Select(isBelow, nitrogen * ratio, atTop);
        }

        _numbers[(int)MsisSet.AnomalousOxygen] &= ~isBelow;
        Temperature = T.Select(isBelow, level.Temperature, Temperature);
    }
}
