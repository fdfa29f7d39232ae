using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Numerics.Random;

namespace OrbitGrid.Campaigns.Planning;

/// <summary>Computes any run's parameters from its number. Nothing is kept per run or per case.</summary>
internal sealed class Plan
{
    private readonly int _gridSize;
    private readonly ulong[] _streamNames;

    public Plan(Campaign campaign)
    {
        Campaign = campaign;
        _gridSize = campaign.Sweep.Aggregate(1, (product, axis) => product * axis.Values.Count);
        _streamNames = [.. campaign.Dispersions.Select(dispersion => new RandomStream(0, 0, "disperse/" + dispersion.Parameter.Name).NameHash)];
        CaseCount = campaign.CaseRows.Count * _gridSize;
        CaseParameters = [.. campaign.CaseRows.SelectMany(row => row).Select(setting => setting.Parameter).Distinct(), .. campaign.Sweep.Select(axis => axis.Parameter)];
        VaryingParameters = [.. CaseParameters, .. campaign.Dispersions.Select(dispersion => dispersion.Parameter)];
    }

    public Campaign Campaign { get; }

    public Study Study => Campaign.Study;

    public int CaseCount { get; }

    public long RunCount => CaseCount * Campaign.Replicates;

    /// <summary>The parameters that tell cases apart.</summary>
    public IReadOnlyList<Parameter> CaseParameters { get; }

    /// <summary>Those, and the dispersed ones.</summary>
    public IReadOnlyList<Parameter> VaryingParameters { get; }

    public RunId Id(long number) => new(number, (int)(number % CaseCount), number / CaseCount);

    public RunId Id(int @case, long replicate) => new(replicate * CaseCount + @case, @case, replicate);

    /// <summary>A case's settings; a later one overrides an earlier. The sweep's last axis turns fastest.</summary>
    public IEnumerable<Setting> Settings(int @case)
    {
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
    public Run[] CreateRuns(IEnumerable<RunId> ids)
    {
        List<Run> runs = [];
        var (@case, settings, parameters) = (-1, Array.Empty<Setting>(), (object?)null);
        foreach (var id in ids)
        {
            if (id.Case != @case)
                (@case, settings, parameters) = (id.Case, [.. Settings(id.Case)], null);
            if (parameters is null || _streamNames.Length > 0)
                parameters = Create(settings);
            runs.Add(Study.NewRun(id, Campaign.Seed, parameters));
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
        for (var i = 0; i < _streamNames.Length; i++)
        {
            var (parameter, distribution, _) = Campaign.Dispersions[i];
            var uniform = new RandomStream(Campaign.Seed, run.Id.Replicate, _streamNames[i]).Uniform();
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
