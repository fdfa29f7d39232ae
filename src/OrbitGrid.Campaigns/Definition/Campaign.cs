using System.Runtime.CompilerServices;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Formulas;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Observing;
using OrbitGrid.Campaigns.Rare;
using OrbitGrid.Campaigns.Solving;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Definition;

/// <summary>A campaign whose every name and value has been checked against its study.</summary>
internal sealed record Campaign(string Name, Study Study, Location At)
{
    public const long DefaultRunTimeoutSeconds = 3600;

    public const int CurrentSampler = 2;

    // One setting for each parameter that some row gives. Every case asks, and there may be 100,000 rows.
    private static readonly ConditionalWeakTable<IReadOnlyList<IReadOnlyList<Setting>>, Setting[]> RowSettings = [];

    public long Seed { get; init; } = 1;

    public long Replicates { get; init; } = 1;

    /// <summary>How long a run may compute before it is taken to hang.</summary>
    public long RunTimeoutSeconds { get; init; } = DefaultRunTimeoutSeconds;

    public IReadOnlyList<Setting> Fixed { get; init; } = [];

    public IReadOnlyList<Axis> Sweep { get; init; } = [];

    /// <summary>The explicit rows, each crossed with the sweep. A campaign that lists none has one empty row.</summary>
    public IReadOnlyList<IReadOnlyList<Setting>> CaseRows { get; init; } = [[]];

    public IReadOnlyList<Dispersion> Dispersions { get; init; } = [];

    public IReadOnlyList<Formula> Formulas { get; init; } = [];

    public RareRule? Rare { get; init; }

    public SolveRule? Solve { get; init; }

    /// <summary>If set, each run's series are kept at its multiples.</summary>
    public double? HistoryIntervalS { get; init; }

    /// <summary>The runs that the envelopes describe; null for all.</summary>
    public Selection? HistorySelection { get; init; }

    /// <summary>The table whose columns stand last among the <see cref="Dispersions"/>.</summary>
    public SampleTable? Samples { get; init; }

    public IReadOnlyList<PivotTable> Show { get; init; } = [];

    public IReadOnlyList<Plot> Plots { get; init; } = [];

    /// <summary>What it is run to answer.</summary>
    public string? Question { get; init; }

    public Sampling Sampling { get; init; }

    /// <summary>The version of the stratified designs. A result folder keeps the one that it began with.</summary>
    public int Sampler { get; init; } = CurrentSampler;

    /// <summary>Whether its folder began in format 1. New runs are then scored as the old ones were, so that they count together.</summary>
    public bool KeepsFirstRules { get; init; }

    /// <summary>
    /// Whether its folder began under release 0.2 or earlier. Its cases then stop where that release stopped them, so
    /// that a finished folder stays finished.
    /// </summary>
    public bool KeepsFirstStopRule { get; init; }

    public bool HasLegacySampler => Sampling != Sampling.Random && Sampler == 1;

    public Dependence Dependence =>
        HasLegacySampler || IndependentRuns is not null ? Dependence.Interleaved
        : Sampling == Sampling.Random ? Dependence.None
        : Dependence.Blocks;

    /// <inheritdoc cref="StudyContext.IndependentRuns"/>
    public long? IndependentRuns { get; init; }

    /// <summary>Whether nothing in it is random, so that one run of a case says all.</summary>
    public bool IsExact => Dispersions.Count == 0 && Study is INoiselessStudy { NoiseSources: var sources }
        && !Sweep.Any(axis => sources.Contains(axis.Parameter.Name))
        && !Fixed.Concat(
            RowSettings.GetValue(CaseRows, rows => [.. rows.SelectMany(row => row).Where(IsGiven).DistinctBy(s => s.Parameter)]))
            .Any(setting => IsGiven(setting) && sources.Contains(setting.Parameter.Name));

    /// <summary>What its reading, and later its check, had to say. The manifest keeps this for the report.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<Correlation> Correlations { get; init; } = [];

    /// <summary>Whether each case is run in the variants that Sobol's indices need.</summary>
    public bool Sensitivity { get; init; }

    public StopRule? Stop { get; init; }

    public IReadOnlyList<double> Percentiles { get; init; } = [];

    public Tolerance? Tolerance { get; init; }

    public IReadOnlyList<Requirement> Requirements { get; init; } = [];

    /// <summary>Each case is compared with the one that has these values instead of its own.</summary>
    public IReadOnlyList<Setting> Baseline { get; init; } = [];

    public IEnumerable<DataFile> Files =>
        Fixed.Concat(CaseRows.SelectMany(row => row)).Concat(Baseline).Concat(Show.SelectMany(table => table.Where))
            .Concat(Plots.SelectMany(plot => plot.Where))
            .Concat(Requirements.SelectMany(requirement => requirement.Where)).Select(setting => setting.Value)
            .Concat(Sweep.SelectMany(axis => axis.Values))
            .Concat(Dispersions.Select(dispersion => dispersion.Distribution).OfType<Choice>().SelectMany(choice => choice.Values))
            .Append(Samples?.File).OfType<DataFile>().SelectMany(file => file.Parts)
            .Concat((Study as IDefinedStudy)?.Files ?? []).DistinctBy(file => file.Name);

    /// <summary>The conditional statistics that requirements, tables and plots ask for, each once.</summary>
    public IEnumerable<(Field Metric, Selection Selection)> Conditionals
    {
        get
        {
            var wanted = Requirements.Select(one => (Metric: one.Metric == RareRule.Chance ? Rare!.Metric : one.Metric, one.Selection))
                .Concat(Show.SelectMany(table => table.Metrics, (table, metric) => (Metric: metric, table.Selection)))
                .Concat(Plots.SelectMany(plot => plot.Metrics, (plot, metric) => (Metric: metric, plot.Selection)));
            return wanted.Where(one => one.Selection is not null).Select(one => (one.Metric, one.Selection!)).Distinct();
        }
    }

    public bool IsDispersed(Parameter parameter) => Dispersions.Any(dispersion => dispersion.Parameter == parameter);

    private static bool IsGiven(Setting setting) => !Equals(setting.Value, setting.Parameter.Default);
}

internal sealed record Setting(Parameter Parameter, object? Value, Location At);

internal sealed record Axis(Parameter Parameter, IReadOnlyList<object?> Values, Location At)
{
    public string? Warning { get; init; }
}

internal sealed record Dispersion(Parameter Parameter, Distribution Distribution, Location At);

/// <summary>A table to print: the cases that match, with one parameter across and the others that vary down the side.</summary>
/// <param name="Reaches">If set, the table gives only the value of that parameter from which each mean is at least this.</param>
internal sealed record PivotTable(
    string Title, IReadOnlyList<Setting> Where, Parameter? Columns, IReadOnlyList<Field> Metrics, double? Reaches)
{
    /// <summary>Whether it is at most that, in place of at least.</summary>
    public bool ReachesDown { get; init; }

    /// <summary>The runs of each case that it describes; null for all.</summary>
    public Selection? Selection { get; init; }
}

/// <summary>What the command line changes in a campaign.</summary>
internal sealed record Overrides(IReadOnlyList<string> Assignments, string? Replicates = null, string? Seed = null)
{
    public static Overrides None { get; } = new([]);
}
