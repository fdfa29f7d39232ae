using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;

namespace OrbitGrid.Campaigns.Planning;

/// <summary>Warnings about keys that name a dispersed parameter, or cases, in a way that cannot do what was meant.</summary>
internal static class SelectionWarnings
{
    public static IEnumerable<string> Of(Plan plan)
    {
        var campaign = plan.Campaign;
        var settings = campaign.Requirements.SelectMany(requirement => requirement.Where)
            .Concat(campaign.Show.SelectMany(table => table.Where))
            .Concat(campaign.Plots.SelectMany(plot => plot.Where));
        foreach (var setting in settings.Where(setting => IsNeverDrawn(campaign, setting)))
        {
            var name = setting.Parameter.Name;
            yield return $"{setting.At}: {name} is dispersed, so 'where' selects the runs that draw exactly "
                + $"{setting.Parameter.Label(setting.Value)}, and none will. Name a value that is drawn, "
                + $"or select a range with a formula, as in given: {name} > 1.";
        }

        foreach (var setting in campaign.Baseline.Where(setting => campaign.IsDispersed(setting.Parameter)))
            yield return $"{setting.At}: {setting.Parameter.Name} is dispersed, so it does not choose the baseline of "
                + "'compare'. Sweep it, or remove it here.";
        foreach (var table in campaign.Show)
        {
            if (table.Columns is { } columns && campaign.IsDispersed(columns))
                yield return $"{columns.Name} is dispersed, so it cannot be the columns of a table under 'show'. "
                    + "Sweep it, or make a table for each value with 'where' or 'given'.";
            if (MatchesNoCase(plan, table.Where))
                yield return $"{table.Where[0].At}: No case has these values, so this table is not shown. Correct its 'where'.";
        }
    }

    private static bool IsNeverDrawn(Campaign campaign, Setting setting)
    {
        var distribution = campaign.Dispersions.FirstOrDefault(one => one.Parameter == setting.Parameter)?.Distribution;
        return distribution switch
        {
            Choice choice => !choice.Values.Contains(setting.Value),
            Tabulated column => !column.Table.Values(setting.Parameter).Contains(setting.Value),
            Continuous or OverEpochs => setting.Parameter.Kind != FieldKind.Integer,
            _ => false,
        };
    }

    // A parameter that the command line has fixed is no longer swept, and then removes the table on purpose.
    private static bool MatchesNoCase(Plan plan, IReadOnlyList<Setting> where) =>
        where.Count > 0
        && where.All(setting => plan.VaryingParameters.Contains(setting.Parameter))
        && !Enumerable.Range(0, plan.CaseCount).Any(@case => plan.Matches(@case, where));
}
