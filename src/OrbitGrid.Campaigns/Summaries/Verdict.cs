using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Summaries;

internal enum Outcome { Pass, Undecided, Fail }

/// <summary>A requirement in one case, with the one-sided bounds that decide it. A bound that the runs cannot give is NaN.</summary>
internal sealed record Verdict(int Case, Requirement Requirement, Estimate Bounds)
{
    /// <summary>The runs that count and have a value. For a verdict from a search, all the runs of the search.</summary>
    public long Count { get; init; }

    /// <inheritdoc cref="MetricSummary.Censored"/>
    public long Censored { get; init; }

    /// <summary>Whether the bounds are those of the rare event's chance, from its search.</summary>
    public bool IsFromSearch { get; init; }

    /// <summary>The runs without a value, each of which counts against both bounds.</summary>
    public long Missing { get; init; }

    /// <summary>The requirement's limit; for an angle, in the same turn as the values.</summary>
    public double Limit { get; init; } = Requirement.Limit;

    /// <summary>What a reader must know of the bounds; empty if nothing.</summary>
    public string Note { get; init; } = "";

    /// <summary>The side of that limit on which the bounds must lie.</summary>
    public bool AtLeast { get; init; } = Requirement.AtLeast;

    public Outcome Outcome => (AtLeast ? Bounds.Low >= Limit : Bounds.High <= Limit) ? Outcome.Pass
        : (AtLeast ? Bounds.High < Limit : Bounds.Low > Limit) ? Outcome.Fail
        : Outcome.Undecided;

    public static Verdict Of(int @case, Requirement requirement, Evidence evidence)
    {
        var limit = evidence.LimitOnCircle(requirement.Limit, requirement.AtLeast);
        string?[] notes =
        [
            NoteOnSelection(evidence),
            NoteOnMissing(requirement, evidence),
            NoteOnCaution(requirement, evidence),
            NoteOnTurn(requirement, limit, evidence),
        ];
        return new(@case, requirement, evidence.Statistic(requirement.Percentile, requirement.Confidence))
        {
            Count = evidence.Moments.Count,
            Missing = evidence.Missing,
            Censored = evidence.Censored,
            Limit = limit,
            Note = string.Join(' ', notes.OfType<string>()),
        };
    }

    private static bool IsOfMean(Requirement requirement) =>
        requirement.Percentile is null && requirement.Metric.Kind != FieldKind.Boolean;

    private static string? NoteOnTurn(Requirement requirement, double limit, Evidence evidence)
    {
        if (limit != requirement.Limit)
            return $"On the circle, the limit is {limit:G10}.";
        return evidence.Circle is { IsAllRound: false } circle && Math.Abs(limit - evidence.Moments.Mean) > circle.Period / 2
            ? "The limit is over half a turn from the values, and is taken as written. For a signed angle, limit wrap(angle)."
            : null;
    }

    private static string? NoteOnSelection(Evidence evidence) =>
        evidence.Observations.Selection is null ? null
        : evidence.Runs == 0 ? $"None of the {evidence.Observations.Runs:N0} runs meets the condition."
        : $"The condition selects {evidence.Runs:N0} of the {evidence.Observations.Runs:N0} runs.";

    private static string? NoteOnMissing(Requirement requirement, Evidence evidence)
    {
        if (evidence.Missing == 0)
            return null;
        var effect = IsOfMean(requirement) ? "so the mean has no bounds." : "and count against the bounds.";
        if (evidence.Observations.Selection is not null)
            return $"{evidence.Missing:N0} of them have no value, or may or may not meet the condition, {effect}";
        var metric = requirement.Metric.Name;
        var cure = metric == Rare.RareRule.Chance.Name ? "" : $" To judge only the others, add given: not isnull({metric}).";
        return $"{evidence.Missing:N0} of {evidence.Runs:N0} runs have no value, {effect}{cure}";
    }

    private static string? NoteOnCaution(Requirement requirement, Evidence evidence)
    {
        if (evidence.Caution == Caution.Censored)
        {
            return $"{evidence.Censored:N0} of {evidence.Runs:N0} runs are censored: their recorded value is only a bound. "
                + "The estimate takes them as recorded, and the bounds hold whatever their true values are.";
        }

        if (evidence.Caution == Caution.AllRound)
            return "The angle spreads round its circle, and is taken as stored.";
        if (!IsOfMean(requirement) || evidence.Missing > 0)
            return null;
        return evidence.Caution switch
        {
            Caution.Constant when requirement.AtLeast && double.IsFinite(requirement.Metric.Least) =>
                $"All runs gave one value. The bound allows for rare others as low as {requirement.Metric.Least}.",
            Caution.Constant => "All runs gave one value, which bounds no rare other. Limit a percentile.",
            Caution.RareInput => "Too few runs to have met the rarest choice of an input, so the mean has no bounds.",
            Caution.Skewed => "Very skewed: the bound is widened, and its confidence is still not assured.",
            _ => null,
        };
    }
}
