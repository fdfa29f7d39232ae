using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Gnss;

namespace OrbitGrid.Studies.GeoFdi.Scenario;

/// <summary>A run, with the satellites that its fault strikes.</summary>
internal sealed record Trial(Run Run, GeoFdiParameters Parameters, int? FaultPrn = null, int? SecondPrn = null)
{
    /// <summary>The square of the threshold. It is infinite in a run that calibrates, which raises no alarm.</summary>
    public double ThresholdSquared { get; set; } = Parameters.ThresholdSigma * Parameters.ThresholdSigma;

    public bool KeepsFirstRules => Run.KeepsFirstRules;

    /// <summary>Once it has flown.</summary>
    public GeoFdiResult? Result { get; set; }

    /// <summary>Once it has flown, the RMS of the filter's own 3-D standard deviation over the scored time.</summary>
    public double PositionSigmaM { get; set; }

    /// <summary>Why the result is void, if it is.</summary>
    public string? Failure { get; set; }

    /// <exception cref="ParameterException">The sky does not have the satellites that the run needs.</exception>
    public static Trial Draw(Run run, GeoFdiParameters p, SignalLog sky)
    {
        if (p.Start == StartKind.Coarse && sky[0].Length < 2)
            throw new ParameterException(nameof(p.Start),
                $"A coarse fix needs two satellites, and the first epoch has {sky[0].Length}. Widen the masks, or move epoch.");
        if (p.Fault == FaultKind.None)
            return new(run, p);

        var first = Pick(p.FaultPrn, nameof(p.FaultPrn), other: p.SecondFaultPrn, 0);
        return new(run, p, first, p.FaultCount == 1 ? null : Pick(p.SecondFaultPrn, nameof(p.SecondFaultPrn), other: first, 1));

        int Pick(int? given, string parameter, int? other, int draw)
        {
            var visible = sky.Throughout(p.FaultFirst, given is null ? p.FaultEnd : p.FaultFirst + 1);
            if (given is { } prn)
                return visible.Contains(prn)
                    ? prn
                    : throw new ParameterException(
                        parameter, $"PRN {prn} is not visible when the fault starts. Use one of: {string.Join(", ", visible)}.");

            return (other is null ? visible : Array.FindAll(visible, prn => prn != other)) is [_, ..] candidates
                ? candidates[(int)(run.Stream("faulty satellite").Uniform(draw) * candidates.Length)]
                : throw new ParameterException(nameof(p.FaultDurationS),
                    "Too few satellites are visible throughout the fault. Shorten fault_duration_s, widen the masks, or set fault_prn.");
        }
    }
}
