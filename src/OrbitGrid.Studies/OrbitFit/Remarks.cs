using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Estimation;
using OrbitGrid.Astro.Measurements;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Common;
using OrbitGrid.Studies.Tracking;

namespace OrbitGrid.Studies.OrbitFit;

/// <summary>What the reader of a fit must be told: why its figures may mislead, and which settings did nothing.</summary>
internal static class Remarks
{
    private const double PoorShareOfUsualNoise = 100, ManyEdited = 0.1, LowOrbitM = 1000e3, FarSigmas = 5;

    private static readonly OrbitFitParameters Defaults = new();

    /// <summary>Those that need no fit.</summary>
    public static IEnumerable<string> Of(FitSetup setup)
    {
        var p = setup.Model;
        var has = setup.Noise.ContainsKey;
        var routes = setup.Observations.Select(one => one.Observable.Route).OfType<Route>().Distinct().ToList();
        (string Setting, bool IsIdle, string Why)[] settings =
        [
            .. Enum.GetValues<Quantity>().Select(quantity => (Names.Snake(p.NoiseOf(quantity).Parameter),
                p.NoiseOf(quantity).Sigma is not null && !has(quantity), $"no {Word(quantity)} is among the observations")),
            ("range-bias", p.Estimator.RoleOf(Family.RangeBias) != Role.Fixed && !has(Quantity.Range),
                "no range is among the observations"),
            ("doppler-bias", p.Estimator.RoleOf(Family.DopplerBias) != Role.Fixed && !has(Quantity.Doppler),
                "no Doppler is among the observations"),
            ("angle-bias", p.Estimator.RoleOf(Family.AngleBias) != Role.Fixed && !has(Quantity.Angle),
                "no angle is among the observations"),
            ("range_bias_m", p.RangeBiasM != 0 && !has(Quantity.Range), "no range is among the observations"),
            ("transponder_delay_s", p.TransponderDelayS != 0 && !has(Quantity.Range), "no range is among the observations"),
            ("tdm_range", p.TdmRange is not null && setup.Recording.Ambiguous.Count == 0,
                "no two-way range or range rate comes from a TDM"),
            ("tdm_doppler", p.TdmDoppler is not null && !setup.Recording.Ambiguous.Any(one => one is DopplerShift),
                "no two-way range rate comes from a TDM"),
            ("astrometric", p.Astrometric && !setup.Observations.Any(one => one.Observable is SkyAngle),
                "there is no right ascension or declination"),
            ("clock_relativity", p.ClockRelativity && !setup.Observations.Any(IsOneWayDoppler), "there is no one-way Doppler"),
            ("count_time_s", p.CountTimeS > 0 && !setup.Observations.Any(one => one.Observable.Count == new Count(p.CountTimeS, 0)),
                "the file gives its own counts, or has no Doppler"),
            ("frequency_hz", p.Media.FrequencyHz != Defaults.Media.FrequencyHz && routes is not []
                && !routes.Exists(route => Math.Abs(route.Carrier.At(setup.Epoch) / p.Media.FrequencyHz - 1) < 1e-12),
                "the file gives its own"),
            ("truth_file", setup.Truth is { } truth && !setup.Observations.Any(one => truth.Covers(one.Time, one.Time)),
                "it covers no observation"),
            ("Each setting of stations and signals", routes is [] && DescribesLink(p), "only positions are observed"),
            ("Each setting of the forces and the first guess", p.IsKnown && DescribesFlight(p), "the orbit is that of truth_file"),
        ];
        foreach (var (setting, _, why) in settings.Where(one => one.IsIdle))
            yield return $"{setting} has no effect, since {why}.";

        if (!p.IsKnown)
        {
            // An estimated reflectivity makes up for a wrong area or mass. A simulation may fly the defaults.
            var needsOwnSize = setup.Recording.Simulation is null
                && p.Estimator.RoleOf(Family.Reflectivity) != Role.Estimated;
            if (DefaultSpacecraft.SizeWarning(p, isOtherSpacecraft: needsOwnSize) is { } size)
                yield return size;
        }

        foreach (var warning in MediaLimits.OfLatitudes(p.Media, routes.Select(route => route.Receiver).Distinct()))
            yield return warning;

        var isDefaultCarrier = p.Media.FrequencyHz == Defaults.Media.FrequencyHz
            && routes.Exists(route => route.Carrier.IsNominal);
        if (isDefaultCarrier && setup.Recording.Simulation is null
            && (has(Quantity.Doppler) || (has(Quantity.Range) && p.Media.Ionosphere != IonosphereModel.None)))
            yield return "The file gives no frequency, so the ionosphere's delay and any Doppler shift are those at 2.09 GHz. "
                + "Set frequency_hz.";
        if (setup.Observations.Any(IsOneWayDoppler) && p.Estimator.RoleOf(Family.DopplerBias) == Role.Fixed)
            yield return "One-way Doppler rests on the spacecraft's oscillator, whose error is not estimated. "
                + "Add doppler-bias to estimate.";
    }

    public static IEnumerable<string> Of(Fit fit)
    {
        var p = fit.Setup.Model;
        var residuals = fit.Residuals;
        if (EstimateRow.UnobservedWarning(fit.Solution) is { } unobserved)
            yield return unobserved;
        foreach (var one in fit.Problem.Observations.DistinctBy(one => one.Observable.Quantity))
        {
            var quantity = one.Observable.Quantity;
            var rms = residuals.Rms(quantity) / ResidualStatistics.ScaleOf(quantity);
            var (sigma, parameter) = p.NoiseOf(quantity);
            var size = SizeOf(fit, quantity);
            if (rms > PoorShareOfUsualNoise * Math.Max(FitSetup.UsualNoise(one), sigma / 30 ?? 0))
                yield return $"{size}, so this orbit does not fit the data. Check the stations, the forces, the biases and any burn.";
            else if (rms > 2 * sigma)
                yield return $"{size}, {rms / sigma:0.#} times {Names.Snake(parameter)}, so the formal errors are too small. Raise it, "
                    + "or unset it.";
            if (sigma is null && fit.Solution.Weights[Array.IndexOf(fit.Problem.Observations, one)] == 1 / FitSetup.UsualNoise(one))
            {
                yield return $"Too few {Word(quantity)} observations are left over to tell their noise. The formal errors assume "
                    + $"{FitSetup.UsualNoise(one) * ResidualStatistics.ScaleOf(quantity):G3} {ResidualStatistics.UnitOf(quantity)}. "
                    + $"Give {Names.Snake(parameter)}.";
            }
        }

        if (Edits(fit) is { } edits)
            yield return edits;
        if (fit.Elevations.Count(elevation => elevation < -2) is > 0 and var hidden)
            yield return $"The orbit puts the spacecraft under the horizon in {hidden:N0} observations. "
                + "Check the stations' places and the times.";
        if (p.IsKnown)
            yield break;
        if (SerialCorrelation(fit) is > 0.5 and var correlation)
        {
            yield return $"Successive residuals are correlated ({correlation:0.00}), "
                + "so the models leave something out and the formal errors "
                + "are too small. The scatter of replicates allows for part of that.";
        }

        if (TruthError(fit) is { } error)
            yield return error;
        if (Convergence.IsCurved(fit.Problem, fit.Solution))
            yield return "The orbit is so weakly determined in one direction that its errors follow a curve, "
                + "which no covariance describes.";
        var state = fit.Problem.Dynamics.StateOf(fit.Solution.Values);
        var orbit = KeplerElements.Of(state.Position, state.Velocity, p.Body.Gm);
        if (!p.Body.IsMoon && p.DragAreaM2 is null && orbit.Eccentricity < 1 && orbit.SemiMajorAxis < p.Body.Radius + LowOrbitM)
            yield return "This is a low orbit, and it is fitted without drag. Set drag_area_m2 and mass_kg, "
                + "or the area to 0 if you mean that.";
        foreach (var (unknown, value) in fit.Problem.Unknowns.Zip(fit.Solution.Values).Where((_, i) => fit.Design.Meanings[i].Unit == ""))
        {
            if (value is < 0 or > 5)
                yield return $"{unknown.Name} comes out as {value:G3}, which no body has. It makes up for its area, "
                    + "the mass or another force.";
        }
    }

    public static string SizeOf(Fit fit, Quantity quantity) =>
        $"The {Word(quantity)} residuals are {fit.Residuals.Rms(quantity):G3} {ResidualStatistics.UnitOf(quantity)}";

    /// <summary>A warning if the fitted position lies far outside its covariance, as judged by truth_file.</summary>
    private static string? TruthError(Fit fit)
    {
        var epoch = fit.Setup.Epoch;
        if (fit.Setup.Truth?.Covers(epoch, epoch) != true || fit.Problem.Unknowns[0].Role != Role.Estimated)
            return null;
        var error = (fit.Arc!.At(fit.Problem.StateTime, fit.Problem.OfFlight(fit.Solution.Step)).Position
            - fit.Setup.TruePosition(epoch)).Norm;
        var sigma = Convergence.Sigma(fit.Solution, 0);
        return error > FarSigmas * sigma
            ? $"The fitted position is {error:G3} m from {fit.Setup.Model.TruthFile}, "
                + $"and its formal standard deviation is only {sigma:G3} m. "
                + "Either the models leave something out, or that file is less accurate than the fit."
            : null;
    }

    private static bool IsOneWayDoppler(Observation one) => one.Observable is { Quantity: Quantity.Doppler, Route.Legs: 1 };

    private static string Word(Quantity quantity) => quantity == Quantity.Doppler ? "Doppler" : quantity.ToString().ToLowerInvariant();

    private static bool DescribesLink(OrbitFitParameters p) =>
        (p.Media, p.Stations, p.StationsFile, p.WeatherFile, p.ElevationMaskDeg, p.StationTides, p.DownlinkBand, p.PlasmaDensityCm3,
            p.Estimator.Ignore)
        != (Defaults.Media, null, null, null, null, null, null, Defaults.PlasmaDensityCm3, Defaults.Estimator.Ignore);

    private static bool DescribesFlight(OrbitFitParameters p) =>
        (p.GravityFile, p.GravityDegree, p.ThirdBodies, p.SrpAreaM2, p.Reflectivity, p.MassKg, p.DragAreaM2, p.OceanTideFile, p.BurnsFile,
            p.OrbitFile, p.GuessXM)
        != (null, Defaults.GravityDegree, true, Defaults.SrpAreaM2, Defaults.Reflectivity, Defaults.MassKg, null, null, null, null, null)
        || p.SolidTides || p.Relativity || p.Planets || p.StartsFromLongitude;

    private static string? Edits(Fit fit)
    {
        const int MostListed = 8;
        var edited = fit.Problem.Observations.Where((_, row) => fit.Solution.Weights[row] == 0).ToList();
        var lines = edited.Select(one => one.Line).Where(line => line > 0).Distinct().Order().ToList();
        var where = lines is []
            ? ""
            : $", on lines {string.Join(", ", lines.Take(MostListed))}{(lines.Count > MostListed ? " and more" : "")}";
        return edited is [] ? null
            : $"{edited.Count:N0} of {fit.Problem.Observations.Length:N0} observations were edited{where}. The residuals table marks them."
                + (edited.Count > ManyEdited * fit.Problem.Observations.Length ? " So many point to a fault of the model, or a burn." : "");
    }

    /// <summary>Between each weighted residual and the next of its series in the same pass.</summary>
    private static double SerialCorrelation(Fit fit)
    {
        const int Fewest = 30;
        var pairs = (
            from row in Enumerable.Range(0, fit.Problem.Observations.Length)
            where fit.Solution.Weights[row] > 0
            group fit.Solution.Remaining[row] * fit.Solution.Weights[row]
                by (fit.Design.PassOf[row], fit.Problem.Observations[row].Observable.Name) into series
            from pair in series.Zip(series.Skip(1))
            select pair).ToList();
        var power = pairs.Sum(pair => (pair.First * pair.First + pair.Second * pair.Second) / 2);

        // Residuals far under their noise are the rounding of data that have none.
        return pairs.Count < Fewest || power < 0.01 * pairs.Count ? 0 : pairs.Sum(pair => pair.First * pair.Second) / power;
    }
}
