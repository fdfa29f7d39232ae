using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Numerics.Random;

namespace OrbitGrid.Campaigns.Planning;

/// <summary>Computes any run's parameters from its number. Nothing is kept per run or per case.</summary>
internal sealed class Plan
{
    private readonly int _gridSize;

    public Plan(Campaign campaign)
    {
        Campaign = campaign;
        _gridSize = campaign.Sweep.Aggregate(1, (product, axis) => product * axis.Values.Count);
        Design = new Design(campaign);
        CaseCount = campaign.CaseRows.Count * _gridSize * Design.Variants.Count;
        CaseParameters =
        [
            .. campaign.CaseRows.SelectMany(row => row).Select(setting => setting.Parameter).Distinct(),
            .. campaign.Sweep.Select(axis => axis.Parameter),
        ];
        VaryingParameters = [.. CaseParameters, .. campaign.Dispersions.Select(dispersion => dispersion.Parameter)];
    }

    public Campaign Campaign { get; }

    public Study Study => Campaign.Study;

    /// <summary>The outputs that have statistics: the study's, and then the campaign's formulas.</summary>
    public IReadOnlyList<Field> Metrics => field ??= [.. Study.Metrics, .. Campaign.Formulas];

    public Design Design { get; }

    /// <summary>The variants of a sensitivity design count as cases, and turn fastest.</summary>
    public int CaseCount { get; }

    public long RunCount => CaseCount * Campaign.Replicates;

    /// <summary>The parameters that tell cases apart.</summary>
    public IReadOnlyList<Parameter> CaseParameters { get; }

    /// <summary>Those, and the dispersed ones.</summary>
    public IReadOnlyList<Parameter> VaryingParameters { get; }

    /// <summary>The campaign as one case's statistics must see it.</summary>
    public Campaign CampaignOf(int @case) =>
        Campaign.IndependentRuns is not null && Study.HasOneSample(Nominal(@case)) ? Campaign with { IndependentRuns = 1 } : Campaign;

    public int Variant(int @case) => @case % Design.Variants.Count;

    /// <summary>Whether a case has these values. A value of a dispersed parameter selects runs, and rules out no case.</summary>
    public bool Matches(int @case, IReadOnlyList<Setting> where)
    {
        if (Variant(@case) != Design.A || where.Count == 0)
            return Variant(@case) == Design.A;
        var parameters = Nominal(@case);
        return where.All(setting => Equals(setting.Parameter.Get(parameters), setting.Value) || Campaign.IsDispersed(setting.Parameter));
    }

    /// <summary>The values that tell a case apart, as "name = value".</summary>
    public string Label(int @case, IEnumerable<Parameter>? which = null)
    {
        var parameters = Nominal(@case);
        return string.Join(", ", (which ?? CaseParameters).Select(p => $"{p.Name} = {p.Label(p.Get(parameters))}"));
    }

    /// <summary>Each case that has a baseline other than itself, with that baseline.</summary>
    public IEnumerable<(int Case, int Baseline)> Comparisons()
    {
        var others = CaseParameters.Except(Campaign.Baseline.Select(setting => setting.Parameter)).ToList();
        return from @case in Enumerable.Range(0, Campaign.Baseline.Count == 0 ? 0 : CaseCount)
               where Variant(@case) == Design.A
               group @case by Label(@case, others) into alike
               from baseline in alike.Where(@case => Matches(@case, Campaign.Baseline)).Take(1)
               from @case in alike
               where @case != baseline
               select (@case, baseline);
    }

    public RunId Id(long number) => new(number, (int)(number % CaseCount), number / CaseCount);

    public RunId Id(int @case, long replicate) => new(replicate * CaseCount + @case, @case, replicate);

    /// <summary>A case's settings; a later one overrides an earlier. The sweep's last axis turns fastest.</summary>
    public IEnumerable<Setting> Settings(int @case)
    {
        @case /= Design.Variants.Count;
        foreach (var setting in Campaign.Fixed.Concat(Campaign.CaseRows[@case / _gridSize]))
            yield return setting;
        var stride = _gridSize;
        foreach (var axis in Campaign.Sweep)
        {
            stride /= axis.Values.Count;
            yield return new Setting(axis.Parameter, axis.Values[@case / stride % axis.Values.Count], axis.At);
        }
    }

    /// <summary>A case's parameter record, with each dispersed parameter at its median.</summary>
    public object Nominal(int @case)
    {
        var parameters = Create(Settings(@case));
        foreach (var (parameter, distribution, at) in Campaign.Dispersions)
            parameter.Set(parameters, at.Read(() => distribution.Draw(parameter, 0.5)));
        return parameters;
    }

    /// <summary>The runs, ready to evaluate. One whose draw is out of range has already failed.</summary>
    public Run[] CreateRuns(IEnumerable<RunId> ids, IReadOnlyList<Steering>? steerings = null)
    {
        List<Run> runs = [];
        var (@case, settings, parameters) = (-1, Array.Empty<Setting>(), (object?)null);
        object? nominal = null;
        foreach (var id in ids)
        {
            if (id.Case != @case)
                (@case, settings, parameters, nominal) = (id.Case, [.. Settings(id.Case)], null, null);
            if (parameters is null || Campaign.Dispersions.Count > 0)
                parameters = Create(settings);
            runs.Add(Study.NewRun(id, Design.Seed(Variant(id.Case)), parameters));
            runs[^1].Steering = steerings?[runs.Count - 1];
            runs[^1].HistoryIntervalS = steerings is null ? Campaign.HistoryIntervalS : null;
            runs[^1].KeepsFirstRules = Campaign.KeepsFirstRules;
            runs[^1].BoxedNominal = nominal ??= Campaign.Dispersions.Count > 0 ? Nominal(id.Case) : parameters;
            Disperse(runs[^1]);
        }

        return [.. runs];
    }

    private object Create(IEnumerable<Setting> settings)
    {
        var parameters = Study.NewParameters();
        foreach (var setting in settings)
            setting.Parameter.Set(parameters, setting.Value);
        return parameters;
    }

    private void Disperse(Run run)
    {
        Span<double> uniforms = stackalloc double[Campaign.Dispersions.Count];
        if (run.Steering is null)
            Design.Fill(run.Id.Replicate, Variant(run.Id.Case), uniforms);
        else
            Design.Fill(run.Stream(Design.StreamName), uniforms);
        int? row = null;
        for (var i = 0; i < uniforms.Length; i++)
        {
            var (parameter, distribution, _) = Campaign.Dispersions[i];
            var uniform = uniforms[i];
            if (distribution is Tabulated column)
            {
                row ??= column.Table.RowOf(run.Steering is null ? run.Replicate : null, uniform);
                parameter.Set(run.BoxedParameters, column.Table.Values(parameter)[row.Value]);
                continue;
            }

            try
            {
                parameter.Set(run.BoxedParameters, distribution.Draw(parameter, uniform));
            }
            catch (FormatException)
            {
                // The row shows the draw; the reason leaves it out, so that these failures group together.
                parameter.Set(run.BoxedParameters, ((Continuous)distribution).Quantile(uniform));
                run.Fail($"The draw of {parameter.Name} is out of range ({parameter.Range}). A truncated_normal stays inside.");
            }
        }
    }
}
