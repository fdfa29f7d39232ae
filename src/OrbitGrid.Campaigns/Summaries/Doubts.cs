using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Summaries;

/// <summary>Gathers, from the rows of a summary, what its reader must be warned of.</summary>
internal sealed class Doubts(Plan plan)
{
    private readonly Dictionary<string, double> _undeclaredAngles = [];
    private MetricSummary? _firstUnmet;
    private int _unmet;

    public IEnumerable<string> Warnings
    {
        get
        {
            if (plan.Campaign.HasLegacySampler)
                yield return $"This folder was begun with the first version of 'sampling: {Names.Kebab($"{plan.Campaign.Sampling}")}', "
                    + "and keeps it. "
                    + (plan.Campaign.Sampling == Definition.Sampling.Sobol
                        ? "That one correlates independent inputs, so that scatters, percentiles and bounds can be wrong."
                        : "That one stratifies no better than random sampling at small sizes.")
                    + " Run the campaign with a new --out for the present sampler.";
            var cases = Enumerable.Range(0, plan.Campaign.KeepsFirstRules ? Math.Min(plan.CaseCount, SummaryTables.MaxCases) : 0);
            foreach (var warning in cases.Select(@case => plan.Study.FirstRulesWarning(plan.Nominal(@case))).OfType<string>().Distinct())
                yield return warning;
            if (_firstUnmet is { } first)
                yield return $"{(plan.CaseCount == 1 ? "The campaign" : $"{_unmet:N0} of {plan.CaseCount:N0} cases")} reached "
                    + $"{plan.Campaign.Replicates:N0} replicates without meeting 'stop'. {Shortfall(first)}";
            foreach (var (name, period) in _undeclaredAngles)
                yield return $"{name} seems to be an angle that wraps round, and is summarised as a plain number. "
                    + $"Declare it with 'period: {period}' under derive or the model's outputs, or in C# with Period = {period}.";
        }
    }

    public void Note(MetricSummary row)
    {
        if (row.MeetsStop == false && row.Count + row.Missing == plan.Campaign.Replicates)
        {
            _firstUnmet ??= row;
            _unmet++;
        }
    }

    public void NoteUndeclaredAngle(Field metric) => _undeclaredAngles[metric.Name] = PeriodByName(metric);

    /// <summary>Whether an output that is named like an angle, and has no period, gathers at both ends of a turn.</summary>
    public static bool IsUndeclaredAngle(Evidence evidence) =>
        evidence.Metric.Period == 0 && PeriodByName(evidence.Metric) is var period
        && (evidence.Moments.Max - evidence.Moments.Min) / period is > 0.9 and <= 1
        && Circle.Of(evidence.Values, evidence.Moments, period).Wraps;

    private static double PeriodByName(Field metric) => (metric.Unit == "" ? metric.Name.Split('_')[^1] : metric.Unit) switch
    {
        "deg" or "degree" or "degrees" => 360,
        "rad" or "radian" or "radians" => Math.Tau,
        _ => double.NaN,
    };

    private string Shortfall(MetricSummary row)
    {
        var halfWidth = (row.CiHigh - row.CiLow) / 2;
        var where = plan.CaseParameters.Count == 0 ? "" : $" at {plan.Label(row.Case)}";
        return row.Caution switch
        {
            Caution.Constant => $"Every run{where} gave {row.Metric} one value, which sets no bound on a rare other one.",
            Caution.Censored => $"{row.Metric}{where} is censored in {row.Censored:N0} runs, so its mean has no close bounds.",
            Caution.Skewed => $"{row.Metric}{where} is too skewed for its interval to be trusted. Raise 'replicates'.",
            Caution.RareInput => "That is too few to have met the rarest choice of an input. Raise 'replicates'.",
            _ when double.IsNaN(halfWidth) => $"{row.Metric}{where} has no interval.",
            _ => $"The mean of {row.Metric}{where} is {SummaryTables.Figure(row.Mean, halfWidth)} +- "
                + $"{SummaryTables.Figure(halfWidth, halfWidth)}. Raise 'replicates'.",
        };
    }
}
