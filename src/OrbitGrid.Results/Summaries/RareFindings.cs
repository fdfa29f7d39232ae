using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Rare;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Results.Summaries;

/// <summary>A run with the event, which <c>replay</c> can show.</summary>
/// <param name="Value">NaN if it failed, or has none.</param>
/// <param name="Parameters">Its record, with the dispersed values.</param>
internal sealed record RareRun(int Case, long Number, double Value, object Parameters);

/// <summary>What one case's search found, without its bulk.</summary>
/// <param name="Curve">By the output's value.</param>
internal sealed record RareCase(
    int Case, Estimate Chance, long Runs, int Repetitions, RareCaution Caution, double RelativeHalfWidth, double ValuelessShare,
    List<(double X, Estimate Y)> Curve, List<Driver> Drivers, List<RareRun> Examples)
{
    /// <inheritdoc cref="RareResult.AssuredHigh"/>
    public double AssuredHigh { get; init; }

    /// <summary>Whether the estimate is the probes'.</summary>
    public bool IsFromProbes { get; init; }

    /// <inheritdoc cref="RareResult.PredatesProbes"/>
    public bool PredatesProbes { get; init; }

    /// <inheritdoc cref="ProbeLimits.Of"/>
    public string? Unprobed { get; init; }

    /// <summary>Whether the search went beyond plain runs, and so may have missed a way to the event.</summary>
    public bool IsExtrapolated { get; init; }
}

/// <summary>The kept results of a campaign's searches, and the requirements that they decide.</summary>
internal sealed class RareFindings
{
    /// <summary>How seldom each bound is missed when a search is held against plain runs. Many cases then raise no alarm.</summary>
    public const double ContradictionTail = 1e-4;

    private readonly Plan _plan;
    private readonly Dictionary<(int Case, Requirement Requirement), Verdict> _verdicts = [];
    private int _missing;
    private double? _outOfRange;

    private RareFindings(Plan plan) => _plan = plan;

    public List<RareCase> Cases { get; } = [];

    public IEnumerable<string> Warnings
    {
        get
        {
            if (_missing > 0)
                yield return $"The search for the rare event is not finished in {_missing:N0} of the cases. Run the campaign again.";
            if (Cases.Exists(one => one.PredatesProbes))
                yield return "rare: an earlier release made this search, and did not probe for other ways to the event. "
                    + "Run the campaign again.";
            foreach (var alike in Cases.GroupBy(one => WarningOn(one)).Where(alike => alike.Key is not null))
            {
                var where = _plan.CaseParameters.Count == 0
                    ? ""
                    : $" ({_plan.Label(alike.First().Case)}{(alike.Count() > 1 ? $", and {alike.Count() - 1} more" : "")})";
                yield return $"rare{where}: {alike.Key}";
            }
        }
    }

    /// <summary>Null until it is finished.</summary>
    public static async Task<RareResult?> ReadAsync(StoredCampaign campaign, RareSearch search) =>
        campaign.Manifest.Builds is [.., var build] && new ErrandFiles(campaign.Store, build) is var files
        && await files.ReadAsync(files.Key(search.Name)) is { } content ? Repetition.Decode<RareResult>(content) : null;

    /// <param name="sketches">Of the plan's metrics, in their order.</param>
    public static async Task<RareFindings> ReadAsync(StoredCampaign campaign, IEnumerable<Reports.Sketch> sketches)
    {
        var findings = new RareFindings(campaign.Plan);
        var plain = sketches.SelectMany(sketch => sketch.PlainChances).ToDictionary();
        foreach (var @case in RareSearch.Cases(campaign.Plan))
        {
            var search = new RareSearch(campaign.Plan, @case);
            findings.Add(@case, search, await ReadAsync(campaign, search), plain.GetValueOrDefault(@case, new(double.NaN, 0, 1)));
        }

        return findings;
    }

    /// <summary>
    /// The campaign's verdicts. Where a requirement is about the event, the search's verdict replaces that of the plain
    /// runs, unless the search gives no bounds and the plain runs decide it.
    /// </summary>
    public List<Verdict> Decide(IEnumerable<Verdict> ofPlainRuns) =>
    [
        .. ofPlainRuns.Select(plain => _verdicts.GetValueOrDefault((plain.Case, plain.Requirement)) switch
        {
            null => plain,
            { Bounds.IsDoubtful: true } when plain.Outcome != Outcome.Undecided => plain,
            var searched => searched,
        }).OrderBy(verdict => verdict.IsFromSearch ? verdict.Case : int.MaxValue),
    ];

    private void Add(int @case, RareSearch search, RareResult? result, Estimate plain)
    {
        var rule = _plan.Campaign.Rare!;
        var caution = result is null ? RareCaution.None
            : IsContradicted(result.Estimate, plain) ? RareCaution.Contradicted
            : result.Caution;
        var unprobed = result is null ? null : ProbeLimits.Of(_plan.Campaign, result);
        if (unprobed is not null && caution is RareCaution.None or RareCaution.BelowFloor or RareCaution.Plateau)
            caution = RareCaution.Unprobed;
        var isTrusted = caution is not (RareCaution.Erratic or RareCaution.Contradicted or RareCaution.SeveralWays or RareCaution.Unprobed);
        foreach (var requirement in _plan.Campaign.Requirements.Where(one => _plan.Matches(@case, one.Where)))
        {
            if (rule.Restated(requirement) is { } restated)
                _verdicts[(@case, requirement)] = Judged(@case, requirement, restated, result, isTrusted);
        }

        if (result is null)
        {
            _missing++;
            return;
        }

        var estimate = result.Estimate;
        var examples =
            from example in result.Examples()
            let run = search.RunOf(example)
            select new RareRun(
                @case, run.Id.Number, double.IsFinite(example.Score) ? rule.Signed(example.Score) : double.NaN, run.BoxedParameters);
        var curve = result.Curve().Select(point => (Value: rule.Signed(point.Score), point.Chance)).OrderBy(point => point.Value);
        var drivers = result.Drivers(
            [.. _plan.Campaign.Dispersions.Select(dispersion => dispersion.Parameter.Name)], _plan.Study.UnsteeredNoise is not null);
        Cases.Add(new(
            @case, estimate.Bounds(), result.Runs, estimate.Repetitions.Count, caution, estimate.RelativeHalfWidth,
            result.ValuelessShare(), [.. curve], drivers, [.. examples])
        {
            AssuredHigh = result.AssuredHigh,
            IsFromProbes = estimate != result.Levels,
            Unprobed = unprobed,
            PredatesProbes = result.PredatesProbes,
            IsExtrapolated = !result.Levels.IsOfPlainRuns,
        });
    }

    private bool IsContradicted(RareEstimate estimate, Estimate plain)
    {
        var found = estimate.Bounds(ContradictionTail);
        _outOfRange ??= RareRule.OutOfRangeChance(_plan.Campaign);
        return plain.Low > found.High || _outOfRange > found.High || plain.High < found.Low;
    }

    private Verdict Judged(int @case, Requirement given, Requirement restated, RareResult? result, bool isTrusted)
    {
        var rule = _plan.Campaign.Rare!;
        var bounds = result?.Estimate.VerdictBounds(1 - given.Confidence) ?? new(double.NaN, double.NaN, double.NaN);
        var note = $"Judged from the search for the rare event: these figures are the chance that {rule}, "
            + $"which must be at {(restated.AtLeast ? "least" : "most")} {restated.Limit:G6}.";
        if (result is null || !isTrusted)
        {
            bounds = new(bounds.Value, double.NaN, double.NaN) { IsDoubtful = true };
            note += " The search is unfinished or cannot be trusted, so it gives no bounds.";
        }
        else if (rule.CountsLimit(given) && result.Repetitions.Any(one => one.MeetsLimit))
        {
            bounds = bounds with { High = double.NaN, IsDoubtful = true };
            note += $" Runs at exactly {rule.Limit} count here and not there, so there is no upper bound. "
                + "Give rare a limit between two values.";
        }
        else if (!restated.AtLeast && bounds.High <= restated.Limit && result.AssuredHigh > restated.Limit)
        {
            note += $" {RareTables.LimitOfSearch} Its independent runs alone show only a chance under {result.AssuredHigh:0.0e0}.";
        }

        return new(@case, given, bounds)
        {
            Count = result?.Runs ?? 0,
            IsFromSearch = true,
            Limit = restated.Limit,
            AtLeast = restated.AtLeast,
            Note = note,
        };
    }

    private string? WarningOn(RareCase found) => found.Caution switch
    {
        RareCaution.Contradicted => "The estimate cannot be trusted. " + (_outOfRange > found.Chance.High
            ? $"A dispersion is drawn out of its range with a chance of about {_outOfRange:0e0}, and such runs fail. "
                + "Use a truncated_normal."
            : "The plain runs contradict it, so the search has missed a way to the event. Search for each way by itself."),
        RareCaution.SeveralWays => "The estimate cannot be trusted. The search and its probes have each found a way to the event "
            + "that the other missed, so the chance is higher than either says. Search for each way by itself, and add the chances.",
        RareCaution.Unprobed => $"The estimate cannot be trusted. {found.Unprobed}",
        RareCaution.Erratic when found.ValuelessShare > 0.5 => "The estimate cannot be trusted. Most of it is runs that fail or have no "
            + "value, which count as events, and which the search meets only by luck.",
        RareCaution.None when found.Chance.Value > 0.5 => "The event is likelier than not. Are 'above' and 'below' the wrong way round?",
        RareCaution.Erratic => "The estimate cannot be trusted. A few repetitions outweigh the rest, as when the output leads most of them "
            + "away from the likeliest way to the event. Raise runs_per_level, or use an output that falls steadily towards the event.",
        RareCaution.Plateau => "The estimate cannot be trusted. The output is flat on the way to the event, so only the upper bound holds. "
            + "Use an output that says how near a run came.",
        RareCaution.PlainRuns when found.RelativeHalfWidth > (_plan.Campaign.Rare!.RelativeHalfWidth ?? 0.5) =>
            "The output is flat, or true or false, so the search is no better than plain runs and cannot be trusted to find a rarer "
            + "event: go by the interval. Use an output that says how near a run came.",
        RareCaution.None when found.RelativeHalfWidth > _plan.Campaign.Rare!.RelativeHalfWidth =>
            "relative_half_width was not met, and max_runs lets no repetitions be added. Raise that.",
        _ when found.ValuelessShare > 0.01 => "Runs that fail, have no value or are censored may have the event. They make up part of "
            + "this chance and of its upper bound, and not of its lower bound. rare.parquet gives their share.",
        _ => null,
    };
}
