using OrbitGrid.Campaigns.Figures;

namespace OrbitGrid.Campaigns.Contract;

/// <summary>A model as the engine sees it. Derive from <see cref="Study{TParameters, TResult}"/>.</summary>
public abstract class Study
{
    private protected Study()
    {
    }

    /// <summary>What a campaign's <c>study:</c> calls it.</summary>
    public abstract string Name { get; }

    /// <summary>One line that says what it computes.</summary>
    public abstract string Description { get; }

    /// <summary>Its longer outputs.</summary>
    public virtual IReadOnlyList<Table> Tables => [];

    /// <summary>Its quantities over time, which each run gives through <see cref="Run.AddSeries"/>.</summary>
    public virtual IReadOnlyList<Series> TimeSeries => [];

    internal IReadOnlyList<Table> AllTables => TimeSeries.Count == 0 ? Tables : [.. Tables, Series.Points];

    internal virtual IReadOnlyList<Figure> Figures => [];

    /// <summary>How many runs cost little more than one, because they fill SIMD lanes or share their work. A power of two.</summary>
    internal virtual int BatchSize => 1;

    internal abstract IReadOnlyList<Parameter> Parameters { get; }

    internal abstract IReadOnlyList<Field> Outputs { get; }

    internal Relevance Relevance => field ??= new(Parameters, NewParameters().GetType());

    /// <summary>The outputs that have statistics: all but text.</summary>
    internal IReadOnlyList<Field> Metrics => field ??= [.. Outputs.Where(output => output.Kind != FieldKind.Text)];

    /// <summary>Whether it starts programs that a campaign names, which a silo allows only if its operator does.</summary>
    internal virtual bool StartsPrograms => false;

    /// <summary>Words for any random draws of its own that do not go through a run's streams, and so cannot be steered.</summary>
    internal virtual string? UnsteeredNoise => null;

    /// <summary>
    /// Whether all replicates of a case rest on one thing, where <see cref="StudyContext.IndependentRuns"/> counts such things.
    /// </summary>
    internal virtual bool HasOneSample(object parameters) => false;

    /// <summary>The defaults of format 1 that have since changed. Its folders keep them, where a campaign leaves the choice open.</summary>
    internal virtual IReadOnlyDictionary<string, object> FormerDefaults => new Dictionary<string, object>();

    internal virtual FileValues? FileValues => null;

    /// <summary>How long its series last, where that is known before a run.</summary>
    internal virtual double? SeriesSpanS(object parameters) => null;

    /// <summary>The share of an output's size by which a change of last digits may move it.</summary>
    internal virtual double RoundingShare(object parameters) => 1e-9;

    /// <summary>What a folder of format 1 must be told, if its runs follow a rule that has since been corrected.</summary>
    internal virtual string? FirstRulesWarning(object parameters) => null;

    /// <summary>The parameter without which no run has groundwork; null for a study that never has any.</summary>
    internal virtual string? GroundworkParameter => null;

    /// <summary>Work that a run shares with others, and that is best done once, before them.</summary>
    internal virtual Errand? GroundworkOf(Run run) => null;

    /// <summary>Every parameter's value as text, with each file's content by its hash.</summary>
    internal string Describe(object parameters) => string.Join('\n', Parameters.Select(parameter =>
        $"{parameter.Name}={(parameter.Get(parameters) is DataFile file ? file.Sha256 : parameter.Format(parameter.Get(parameters)))}"));

    /// <summary>Ends the programs that it keeps alive between runs.</summary>
    internal virtual void EndWorkers()
    {
    }

    /// <summary>A warning if a case gives only some of the parameters that belong together; else null.</summary>
    /// <param name="nominal">The case's parameters, without dispersions.</param>
    /// <param name="given">The names, as users type them, of those that the campaign sets or disperses.</param>
    internal virtual string? PartialInputWarning(object nominal, IReadOnlySet<string> given) => null;

    internal abstract object NewParameters();

    internal abstract Run NewRun(RunId id, long seed, object parameters);

    internal abstract void ValidateBoxed(object parameters);

    internal abstract void CheckBoxed(object parameters, StudyContext context);

    internal abstract void SimulateBoxed(IEnumerable<Run> runs, StudyContext context);
}

/// <summary>
/// A model that turns parameters into a result. A run must be a pure function of its parameters and its random streams:
/// the same bits whichever runs share its batch, and at any lane width. One instance serves all threads.
/// </summary>
/// <typeparam name="TParameters">A record whose properties carry <see cref="ParameterAttribute"/>.</typeparam>
/// <typeparam name="TResult">A record whose properties carry <see cref="OutputAttribute"/>.</typeparam>
public abstract class Study<TParameters, TResult> : Study where TParameters : class, new() where TResult : class
{
    internal sealed override IReadOnlyList<Parameter> Parameters => field ??= Parameter.Of(new TParameters());

    internal sealed override IReadOnlyList<Field> Outputs => field ??= Field.OutputsOf(typeof(TResult));

    /// <summary>
    /// Throws <see cref="ParameterException"/> for values that do not go together. Called for every run, so it must be cheap.
    /// </summary>
    protected virtual void Validate(TParameters parameters)
    {
    }

    /// <summary>
    /// Looks at a case before any run starts: reads its data files, warns, and throws <see cref="ParameterException"/> or,
    /// for a malformed file, <see cref="InvalidDataException"/>. A large campaign has a sample of its cases checked.
    /// </summary>
    protected virtual void Check(TParameters parameters, StudyContext context)
    {
    }

    /// <summary>
    /// Completes or fails each of the runs. They may belong to different cases; a case's replicates are adjacent. If this throws,
    /// the engine repeats the unfinished runs one at a time, and those that throw again become failed rows.
    /// </summary>
    protected abstract void Simulate(IReadOnlyList<Run<TParameters, TResult>> runs, StudyContext context);

    /// <summary>
    /// The parameters as <see cref="Check"/> and <see cref="Simulate"/> get them, with what their files supply filled in.
    /// </summary>
    internal virtual TParameters Completed(TParameters parameters, StudyContext context) => parameters;

    internal sealed override object NewParameters() => new TParameters();

    internal sealed override Run NewRun(RunId id, long seed, object parameters) =>
        new Run<TParameters, TResult>(id, seed, (TParameters)parameters);

    internal sealed override void ValidateBoxed(object parameters) => Validate((TParameters)parameters);

    internal sealed override void CheckBoxed(object parameters, StudyContext context) =>
        Check(Completed((TParameters)parameters, context), context);

    internal sealed override void SimulateBoxed(IEnumerable<Run> runs, StudyContext context)
    {
        List<Run<TParameters, TResult>> typed = [.. runs.Cast<Run<TParameters, TResult>>()];
        for (var i = 0; i < typed.Count; i++)
        {
            var given = typed[i].BoxedParameters;
            var isShared = i > 0 && ReferenceEquals(given, typed[i - 1].BoxedParameters);
            typed[i].Parameters = isShared ? typed[i - 1].Parameters : Completed((TParameters)given, context);
        }

        Simulate(typed, context);
    }
}
