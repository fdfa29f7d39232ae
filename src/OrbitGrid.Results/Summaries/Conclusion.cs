using OrbitGrid.Campaigns.Summaries;

namespace OrbitGrid.Results.Summaries;

/// <summary>What a campaign tells its user.</summary>
/// <param name="Worst">The worst verdict on any requirement.</param>
internal sealed record Conclusion(IReadOnlyList<TextTable> Tables, long FailedRuns, Outcome Worst, IReadOnlyList<string> Warnings)
{
    /// <summary>The analysis's summaries must have been read.</summary>
    public static Conclusion Of(Analysis analysis) =>
        new([.. new Findings(analysis).All], analysis.Failures.Total,
            analysis.Verdicts.Select(verdict => verdict.Outcome).DefaultIfEmpty().Max(), [.. analysis.Warnings]);
}
