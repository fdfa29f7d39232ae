using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Campaigns.Planning;

/// <summary>Lets the study object to a campaign before any run, and reports it at the line to blame.</summary>
internal static class PlanCheck
{
    private const int MaxCasesLookedInto = 256, DrawsLookedInto = 32, SampleRowsTried = 8;

    /// <summary>Warnings are left in the context.</summary>
    public static void Check(this Plan plan, StudyContext context)
    {
        // A requirement that applies to no case would pass without having been tested.
        if (plan.Campaign.Requirements.FirstOrDefault(r =>
            !Enumerable.Range(0, plan.CaseCount).Any(@case => plan.Matches(@case, r.Where))) is { } idle)
            throw idle.Where[0].At.Error(
                "No case has these values, so this requirement would test nothing. Correct its 'where', or remove it.");
        if (plan.Campaign.Baseline is [var first, ..] && !plan.Comparisons().Any())
            throw first.At.Error(
                "No case differs from another in just these values. Under 'compare', give one value of a swept parameter.");

        // These come before the study's own, which may be many.
        var warnings = plan.Campaign.Warnings
            .Concat(ImpliedSwitches.Notes(plan.Campaign))
            .Concat(IdleParameters.Warnings(plan.Campaign))
            .Concat(AnalysisWarnings.Of(plan));
        foreach (var warning in warnings)
            context.Warn(warning);

        try
        {
            CheckCases(plan, context);
        }
        catch (InputException refusal) when (plan.Campaign.Samples is { NominalRow: null, Parameters.Count: > 1 })
        {
            if (!TryNominalRows(plan, plan.Campaign.Samples, refusal, context))
                throw;
        }

        if (plan.Study is IDrawCheckingStudy study)
            study.CheckDraws(DrawGroups(plan), context);
    }

    /// <summary>
    /// The medians of valid rows need not be valid: those of positions around an orbit lie inside it.
    /// </summary>
    private static bool TryNominalRows(Plan plan, SampleTable samples, InputException refusal, StudyContext context)
    {
        foreach (var row in samples.RowsNearestMedians().Take(SampleRowsTried))
        {
            samples.NominalRow = row;
            try
            {
                CheckCases(plan, context);
            }
            catch (InputException)
            {
                continue;
            }

            context.Warn(
                $"The medians of the columns of {samples.File.Name} do not go together, so the nominal case takes "
                + $"row {row + 1}, which lies near them. Any error against the nominal case is measured from that row. "
                + $"Set nominal_row under 'samples' to choose one. With the medians: {refusal.Message}");
            return true;
        }

        samples.NominalRow = null;
        return false;
    }

    private static int Stride(Plan plan) =>
        plan.CaseCount <= MaxCasesLookedInto ? 1 : plan.CaseCount / MaxCasesLookedInto + 1;

    private static IEnumerable<IReadOnlyList<object>> DrawGroups(Plan plan)
    {
        var stride = Stride(plan);
        var cases = Enumerable.Range(0, plan.CaseCount).Where(@case => @case % stride == 0).ToList();
        var replicates = Enumerable.Range(0, (int)Math.Min(DrawsLookedInto, plan.Campaign.Replicates));
        foreach (var @case in cases)
        {
            var runs = plan.CreateRuns(replicates.Select(replicate => plan.Id(@case, replicate)));
            yield return [.. runs.Where(run => run.Error is null).Select(run => run.BoxedParameters)];
        }

        yield return cases.ConvertAll(plan.Nominal);
    }

    private static void CheckCases(Plan plan, StudyContext context)
    {
        var stride = Stride(plan);
        var fileParameters = plan.CaseParameters.Where(parameter => parameter.IsFile).ToList();
        HashSet<(Parameter, object?)> filesSeen = [];
        for (var @case = 0; @case < plan.CaseCount; @case++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var parameters = plan.Nominal(@case);
            var newFiles = fileParameters.Count(parameter => filesSeen.Add((parameter, parameter.Get(parameters))));
            Check(plan, @case, parameters, newFiles > 0 || @case % stride == 0 || @case == plan.CaseCount - 1 ? context : null);
        }

        if (plan.Campaign.Solve is { } solve)
        {
            foreach (var end in new[] { solve.From, solve.To })
                Check(solve.PlanAt(plan, end), 0, solve.PlanAt(plan, end).Nominal(0), context);
        }

        foreach (var dispersion in plan.Campaign.Dispersions.Where(dispersion => dispersion.Parameter.IsFile))
        {
            foreach (var file in ((Choice)dispersion.Distribution).Values)
            {
                var parameters = plan.Nominal(0);
                dispersion.Parameter.Set(parameters, file);
                Check(plan, 0, parameters, context);
            }
        }
    }

    private static HashSet<string> GivenNames(Plan plan, int @case)
    {
        var given = plan.Settings(@case).Select(setting => setting.Parameter.Name).ToHashSet();
        given.UnionWith(plan.Campaign.Dispersions.Select(dispersion => dispersion.Parameter.Name));
        if (plan.Campaign.Solve is { } solve)
            given.Add(solve.Parameter.Name);
        return given;
    }

    private static void Check(Plan plan, int @case, object parameters, StudyContext? context)
    {
        try
        {
            plan.Study.ValidateBoxed(parameters);
            if (plan.Campaign.HistoryIntervalS is { } interval
                && Series.TooLong(plan.Study.SeriesSpanS(parameters) ?? 0, interval) is { } why)
                throw new ParameterException("DurationS", why);
            if (context is null)
                return;
            if (plan.Study.PartialInputWarning(parameters, GivenNames(plan, @case)) is { } warning)
                context.Warn(warning);
            plan.Study.CheckBoxed(parameters, context);
        }
        catch (ParameterException error)
        {
            var at = plan.Campaign.Dispersions.FirstOrDefault(dispersion => dispersion.Parameter.Name == error.Parameter)?.At
                ?? plan.Settings(@case).LastOrDefault(setting => setting.Parameter.Name == error.Parameter)?.At
                ?? plan.Campaign.At;
            throw at.Error(plan.CaseParameters.Count == 0 ? error.Message : $"{error.Message} (Case {@case}: {plan.Label(@case)}.)");
        }
        catch (InvalidDataException error)
        {
            throw new InputException(error.Message);
        }
        catch (RunFailedException)
        {
            // A case without an answer is no bad input: its rows will say why.
        }
    }
}
