using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;

namespace OrbitGrid.Campaigns.Planning;

/// <summary>Finds the parameters that the user set and that do not matter in the cases that they were set for.</summary>
internal static class IdleParameters
{
    private const int MostValuesNamed = 4;

    /// <summary>One warning for each group of parameters that share a cause and a cure.</summary>
    public static IEnumerable<string> Warnings(Campaign campaign)
    {
        var space = new CaseSpace(campaign);

        // A manifest writes every default out, and so does a campaign copied from one.
        var listsEveryParameter = space.Common.Count == campaign.Study.Parameters.Count;
        var unchosen = campaign.Fixed.Where(setting => listsEveryParameter && Equals(setting.Value, setting.Parameter.Default)).ToHashSet();

        List<(Setting Setting, string Scope, string Cause, string Cure)> idle = [];
        foreach (var parameter in campaign.Study.Parameters)
        {
            var condition = campaign.Study.Relevance.Of(parameter);
            var rows = campaign.CaseRows.Where(row => space.Find(parameter, row) is { Value: not null } given && !unchosen.Contains(given));
            if (condition.IsAlways)
                continue;
            var idleRows = rows.Where(row => !space.Matters(parameter, row)).ToList();
            var isIdleEverywhere = idleRows.Count == rows.Count();
            if ((isIdleEverywhere ? idleRows.FirstOrDefault() : Misleading(campaign, space, parameter, idleRows)) is not { } first)
                continue;

            var scope = isIdleEverywhere ? "" : " in some cases" + (first is [var own, ..] ? $", as at {own.At}" : "");
            var unmet = condition.Alternatives.Select(tests => space.Unmet(tests, first).ToList()).MinBy(Distance)!;
            var found = unmet.Select(test => test.Switch).Distinct().Select(@switch => Found(@switch, space.Values(@switch, first)));
            idle.Add((space.Find(parameter, first)!, scope, $"when {condition.Text}, and here {string.Join(" and ", found)}",
                string.Join(" and ", unmet.Select(Cure).Distinct())));

            // The nearest cure changes the fewest switches, and among equals the fewest that the user chose.
            (int, int) Distance(List<SwitchTest> tests) => (tests.Count, tests.Count(test => space.Find(test.Switch, first) is not null));
        }

        return idle.GroupBy(one => (one.Scope, one.Cause, one.Cure), one => one.Setting)
            .Select(alike => Warning([.. alike], alike.Key.Scope, alike.Key.Cause, alike.Key.Cure));
    }

    /// <summary>Of the rows that have no use for a parameter which others use, one whose author seems to expect an effect.</summary>
    private static IReadOnlyList<Setting>? Misleading(
        Campaign campaign, CaseSpace space, Parameter parameter, List<IReadOnlyList<Setting>> idleRows)
    {
        // The user did not switch it off there: the switch that it implies could not be set.
        if (campaign.Study.Relevance.ImpliedBy(parameter) is { } implied
            && idleRows.Find(row => space.Find(implied.Switch, row) is null && !implied.Accepts(implied.Switch.Default)) is { } unswitched)
            return unswitched;

        // A table must fill every cell, so one value means nothing. Two, under the same switches, are meant as a comparison.
        var switches = campaign.Study.Relevance.Of(parameter).Tests.Select(test => test.Switch).Distinct().ToList();
        return idleRows.GroupBy(row => string.Join('\n', switches.Select(@switch => @switch.Label(space.Values(@switch, row)[0]))))
            .SelectMany(alike => alike.DistinctBy(row => space.Find(parameter, row)!.Value).Skip(1)).FirstOrDefault();
    }

    private static string Warning(List<Setting> settings, string scope, string cause, string cure)
    {
        var names = string.Join(", ", settings.Select(setting => setting.Parameter.Name));
        return settings is [_]
            ? $"{settings[0].At}: {names} has no effect{scope}. It matters only {cause}. Either {cure}, or remove {names}."
            : $"{settings[0].At}: {names} have no effect{scope}. They matter only {cause}. Either {cure}, or remove them.";
    }

    private static string Found(Parameter @switch, IReadOnlyList<object?> values) =>
        $"{@switch.Name} is {string.Join(" or ", values.Take(MostValuesNamed).Select(@switch.Label))}"
        + (values.Count > MostValuesNamed ? " and so on" : "");

    private static string Cure(SwitchTest test)
    {
        var name = test.Switch.Name;
        var listed = test.Values.Select(test.Switch.Label).ToList();
        return test switch
        {
            { IsNegated: false, Values: [null] } => $"leave out {name}",
            { IsNegated: false } => $"set {name} to {string.Join(" or ", test.Values.OfType<object>().Select(test.Switch.Label))}",
            { Values: [null] } => $"give {name}",
            { Switch.Choices.Count: > 0 } => $"set {name} to {string.Join(" or ", test.Switch.Choices.Except(listed))}",
            _ => $"set {name} to other than {string.Join(" or ", listed)}",
        };
    }
}
