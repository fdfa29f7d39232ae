using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Testing.KnownAnswers;

namespace OrbitGrid.Benchmarks;

/// <summary>How often a requirement that is false by a millionth passes, by the features that its campaign uses.</summary>
internal sealed class FalsePassBenchmark : IBenchmark
{
    // Enough for the least common family to have 2,000.
    private const int Campaigns = 20_000;

    public string Name => "false-passes";

    public IEnumerable<Figure> Measure() =>
        from family in VerdictTrial.ByFamily(VerdictTrial.RunAsync(Campaigns).GetAwaiter().GetResult())
        select new Figure($"{family.Key}: {family.Count():N0} campaigns",
            $"{family.Average(trial => trial.OnFalse == Outcome.Pass ? 1 : 0):0.0 %} of the false requirements pass; of the true, "
            + $"{family.Average(trial => trial.OnTrue == Outcome.Pass ? 1 : 0):0 %} pass "
            + $"and {family.Count(trial => trial.OnTrue == Outcome.Fail)} fail", "at most 5 %");
}
