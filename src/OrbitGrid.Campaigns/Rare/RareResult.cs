using System.Text.Json.Serialization;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Functions;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Rare;

/// <summary>An input's part in the event.</summary>
/// <param name="Shift">Its mean in the runs with the event, in standard deviations of its normal draw; NaN for the study's noise.</param>
/// <param name="Share">Of what sets a run with the event apart from an ordinary one, among the inputs whose part is beyond doubt.</param>
internal sealed record Driver(string Input, double Shift, double Share);

/// <summary>What is kept of one case's search.</summary>
/// <param name="Repetitions">The subset simulations. Only the first few have an example.</param>
internal sealed record RareResult(Repetition[] Repetitions, int LevelRuns)
{
    private const int CurvePoints = 40;

    // Standard errors beyond which an input's part is no accident, among the hundreds that there may be.
    private const double Sure = 3;

    // Where the probes lead, the levels' curve is kept only where it is this many times what they missed.
    private const double CurveMargin = 20;

    /// <summary>The small <see cref="WidenedProbe"/>s that check the search; none where there was nothing to probe.</summary>
    public Repetition[] Scouts { get; init; } = [];

    /// <summary>The full probes, which replace the scouts where those found something that the search had missed.</summary>
    public Repetition[] Probes { get; init; } = [];

    /// <summary>The number of dispersed inputs.</summary>
    public int Inputs { get; init; }

    /// <summary>The estimate of the subset simulations alone.</summary>
    [JsonIgnore]
    public RareEstimate Levels => field ??= new(Repetitions, LevelRuns);

    /// <summary>How the probes compare with the subset simulations; null without probes.</summary>
    [JsonIgnore]
    public ProbeReview? Review => field ??= Scouts is [] ? null : new(Levels, OfProbes, Inputs);

    /// <summary>The answer: the estimate of the subset simulations, or of the probes if they found more.</summary>
    [JsonIgnore]
    public RareEstimate Estimate => field ??= Review?.ProbesLead == true ? OfProbes : Levels;

    [JsonIgnore]
    public long Runs => Repetitions.Concat(Scouts).Concat(Probes).Sum(one => one.Runs);

    /// <summary>Whether an earlier release made it, which did not probe.</summary>
    [JsonIgnore]
    public bool PredatesProbes => Repetitions[0].FirstLevelEvents is null && !Levels.IsOfPlainRuns;

    /// <summary>The upper end of the 95 % interval from the independent runs alone, which holds whatever the event's shape.</summary>
    [JsonIgnore]
    public double AssuredHigh => PredatesProbes ? double.NaN : Intervals.Rate(
        (long)Repetitions.Length * LevelRuns, Repetitions.Sum(one => (long)(one.FirstLevelEvents ?? one.Events))).High;

    /// <summary>What the repetitions and probes show. <see cref="ProbeLimits"/> adds what the campaign shows.</summary>
    [JsonIgnore]
    public RareCaution Caution => Review?.ProbesLead != true ? Levels.Caution
        : Estimate.Caution != RareCaution.None ? RareCaution.Erratic
        : Review.IsEachIncomplete ? RareCaution.SeveralWays
        : RareCaution.None;

    private RareEstimate OfProbes => field ??= new(Probes is [] ? Scouts : Probes, LevelRuns);

    public IEnumerable<Example> Examples() => Estimate.Repetitions.Select(one => one.Example).OfType<Example>();

    /// <summary>The share of the event's chance that is that of runs which failed, or have no value.</summary>
    public double ValuelessShare() =>
        Estimate.Repetitions.Sum(one => one.Probability - one.CertainProbability) is > 0 and var sum
            ? sum / Estimate.Repetitions.Sum(one => one.Probability)
            : 0;

    /// <summary>The chance of each score, from the median to the limit.</summary>
    public IEnumerable<(double Score, Estimate Chance)> Curve()
    {
        var scores = Repetitions.Take(4)
            .SelectMany(one => one.Curve).Where(point => point.Chance <= 0.6).Select(point => point.Score).Order().ToList();
        var curve = Enumerable.Range(0, scores is [] ? 0 : CurvePoints + 1).Select(k => scores[k * (scores.Count - 1) / CurvePoints])
            .Distinct().Select(score => (Score: score, Chance: Levels.Above(score)));
        if (Estimate == Levels)
            return curve;
        var limit = Repetitions[0].Curve[^1].Score;
        return curve.Where(point => point.Chance.Value >= CurveMargin * Estimate.Probability && point.Score < limit)
            .Append((limit, Estimate.Bounds()));
    }

    /// <summary>The largest first; none if no run had the event.</summary>
    /// <remarks>
    /// Runs with an event of b standard deviations lie about b^2 + 1 farther out, in squared distance, than ordinary ones. A dispersion's
    /// part is what its own draw adds, and the rest is the noise's, whose thousands of draws are too many to tell apart.
    /// </remarks>
    /// <param name="dispersed">The dispersions' names.</param>
    /// <param name="hasHiddenNoise">Whether the study may draw numbers that the search does not see.</param>
    public List<Driver> Drivers(IReadOnlyList<string> dispersed, bool hasHiddenNoise)
    {
        var found = Estimate.Repetitions.Where(one => one.Probability > 0).ToList();
        if (found is [])
            return [];
        var total = found.Sum(one => one.Probability);
        List<Driver> parts = [.. dispersed.Select((name, i) => new Driver(name, Mean(one => one.Pulls[i].Shift), Part(i)))];
        if (hasHiddenNoise || found.Any(one => one.HasNoise))
        {
            var depth = Math.Min(0, StandardNormal.Quantile(Estimate.Probability));
            parts.Add(new("noise", double.NaN, Math.Max(0, depth * depth + 1 - parts.Sum(part => part.Share))));
        }

        var sum = parts.Sum(part => part.Share);
        return [.. parts.Select(part => part with { Share = sum > 0 ? part.Share / sum : 0 }).OrderByDescending(driver => driver.Share)];

        double Mean(Func<Repetition, double> value) => found.Sum(one => one.Probability / total * value(one));

        // A draw that must be small has a part too: twice its divergence from the standard normal.
        double Part(int i)
        {
            var excess = Mean(one => one.Pulls[i].Excess);
            var error = Math.Sqrt(found.Sum(one => Elementary.Pow(one.Probability / total * (one.Pulls[i].Excess - excess), 2)));
            return Math.Abs(excess) <= Sure * error ? 0 : excess > 0 ? excess : excess - Elementary.Log(Math.Max(1e-6, 1 + excess));
        }
    }
}
