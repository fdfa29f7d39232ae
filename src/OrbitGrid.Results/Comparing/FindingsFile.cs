using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.Results.Comparing;

/// <summary>A column of estimates, with the columns of its 95 % interval if it has one.</summary>
internal sealed record EstimateColumn(string Value, string? Low = null, string? High = null)
{
    public static EstimateColumn WithInterval(string name) => new(name, $"{name}_low", $"{name}_high");
}

/// <summary>How the rows of a file of findings are matched between two folders, and what is compared in them.</summary>
/// <param name="Identity">The columns that tell the rows of one case apart.</param>
internal sealed record FindingsFile(string Key, string[] Identity, EstimateColumn[] Estimates)
{
    /// <summary>
    /// The files that say more than the runs do. summary.parquet and derived.parquet are compared through the runs that they
    /// describe, and the curve, inputs and examples of a rare event through its chance.
    /// </summary>
    public static IReadOnlyList<FindingsFile> All { get; } =
    [
        new(RareTables.Key, [], [new("probability", "ci_low", "ci_high")])
        {
            Words = ["trusted"],
            IsLogarithmic = true,
            Settings = campaign => $"{campaign.Rare?.ToJson()}",
            Question = campaign => $"{campaign.Rare}",
        },
        new(Solutions.Key, [], [new("value", "ci_low", "ci_high")])
        {
            Words = ["crossing"],
            Settings = campaign => $"{campaign.Solve?.ToJson()} {campaign.Replicates}",
            Question = campaign => $"{campaign.Solve}",
        },
        new(Solutions.CurveKey, ["value"], [new("estimate", "ci_low", "ci_high")])
        {
            IsCurve = true,
            Question = campaign => $"{campaign.Solve}",
        },
        new(DerivedFiles.RequirementsKey, ["requirement"], [])
        {
            Words = ["verdict"],
            Settings = campaign => $"{campaign.Replicates} {campaign.Stop} {campaign.Rare?.ToJson()}",
        },
        new(SummaryFile.ConditionalKey, ["metric", "given"], [new("mean", "ci_low", "ci_high"), EstimateColumn.WithInterval("p50")]),
        new(DerivedFiles.DifferencesKey, ["metric"], [EstimateColumn.WithInterval("difference")]),
        new(DerivedFiles.SensitivityKey, ["metric", "input"],
            [EstimateColumn.WithInterval("first_order"), EstimateColumn.WithInterval("total")])
        {
            LeastSize = 1,
        },
        new(Envelopes.Key, ["metric", "time_s"], [new("mean"), new("p05"), new("median"), new("p95")]) { IsCurve = true },
    ];

    /// <summary>Columns that must be equal.</summary>
    public string[] Words { get; init; } = [];

    /// <summary>Whether the last identity is a place on a curve. Curves are compared where both have a point, and reported once.</summary>
    public bool IsCurve { get; init; }

    /// <summary>Whether intervals are symmetric in the logarithm.</summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>The size against which rounding is measured, where a value itself is smaller.</summary>
    public double LeastSize { get; init; }

    /// <summary>With the same draws and equal settings, equal models give equal figures.</summary>
    public Func<Campaign, string> Settings { get; init; } = campaign => $"{campaign.Replicates} {campaign.Stop}";

    /// <summary>What the file answers, if its rows do not say so themselves.</summary>
    public Func<Campaign, string> Question { get; init; } = _ => "";
}
