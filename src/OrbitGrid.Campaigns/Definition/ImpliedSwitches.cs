using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Campaigns.Definition;

/// <summary>
/// Sets a switch that the user left out but plainly meant, such as <c>trajectory: elements</c> beside orbital elements. The
/// intent is plain only if the switch brings a given value to life, silences no other, and leaves the case valid.
/// </summary>
internal static class ImpliedSwitches
{
    // An implied setting has no line of its own, so its place is that of its cause.
    private const string PlaceMark = ", by implication of ";

    public static Campaign Apply(Campaign campaign)
    {
        var space = new CaseSpace(campaign);
        var relevance = campaign.Study.Relevance;

        // A value for all rows that some row uses has its purpose already.
        var commonCauses = space.Common
            .Where(setting => IsCause(setting) && !campaign.CaseRows.Any(row => space.Matters(setting.Parameter, row))).ToList();
        var implied = campaign.CaseRows.Select(row => Implied(campaign, space, row, row.Where(IsCause).Concat(commonCauses))).ToList();
        if (implied.All(settings => settings is []))
            return campaign;

        var everywhere = implied[0].FindAll(setting => implied.All(settings => settings.Exists(other => IsSame(other, setting))));
        return campaign with
        {
            Fixed = [.. campaign.Fixed, .. everywhere],
            CaseRows =
            [
                .. campaign.CaseRows.Zip(implied, IReadOnlyList<Setting> (row, settings) =>
                    [.. row, .. settings.Where(setting => !everywhere.Exists(other => IsSame(other, setting)))]),
            ],
        };

        bool IsCause(Setting setting) => setting.Value is not null && relevance.ImpliedBy(setting.Parameter) is not null;

        static bool IsSame(Setting a, Setting b) => a.Parameter == b.Parameter && Equals(a.Value, b.Value);
    }

    /// <summary>Tells the user of each switch that <see cref="Apply"/> has set.</summary>
    public static IEnumerable<string> Notes(Campaign campaign)
    {
        return Describe(campaign.Fixed, "").Concat(Describe(campaign.CaseRows.SelectMany(row => row), " in the cases that need it"));

        static IEnumerable<string> Describe(IEnumerable<Setting> settings, string scope) =>
            from setting in settings.Where(setting => setting.At.Source.Contains(PlaceMark, StringComparison.Ordinal))
                .DistinctBy(setting => (setting.Parameter, setting.Value))
            let place = setting.At.Source.Split(PlaceMark)
            let name = setting.Parameter.Name
            select $"{place[0]}: {place[^1]} is given and {name} is not, so '{name}: {setting.Parameter.Format(setting.Value)}' "
                + $"is assumed{scope}. Set {name} to confirm or change that.";
    }

    private static List<Setting> Implied(Campaign campaign, CaseSpace space, IReadOnlyList<Setting> row, IEnumerable<Setting> causes)
    {
        List<Setting> implied = [];
        var wishes = causes.Select(cause => (Cause: cause, Test: campaign.Study.Relevance.ImpliedBy(cause.Parameter)!))
            .Where(wish => space.Find(wish.Test.Switch, row) is null && !space.Matters(wish.Cause.Parameter, row));
        foreach (var alike in wishes.GroupBy(wish => wish.Test.Switch))
        {
            if (alike.Select(wish => wish.Test.Values[0]).Distinct().ToList() is not [var value])
                continue;
            var cause = alike.First().Cause;
            var setting = new Setting(alike.Key, value, new Location($"{cause.At}{PlaceMark}{cause.Parameter.Name}"));
            List<Setting> before = [.. row, .. implied];
            List<Setting> after = [.. before, setting];
            var silencesAnother = space.Given(row).Any(given =>
                given.Value is not null && !space.Matters(given.Parameter, after) && space.Matters(given.Parameter, before));
            if (alike.Any(wish => space.Matters(wish.Cause.Parameter, after)) && !silencesAnother
                && (IsValid(campaign.Study, space.Given(after)) || !IsValid(campaign.Study, space.Given(before))))
                implied.Add(setting);
        }

        return implied;
    }

    private static bool IsValid(Study study, IEnumerable<Setting> settings)
    {
        var parameters = study.NewParameters();
        foreach (var setting in settings.Where(setting => setting.Value is not null || setting.Parameter.IsOptional))
            setting.Parameter.Set(parameters, setting.Value);
        try
        {
            study.ValidateBoxed(parameters);
            return true;
        }
        catch (ParameterException)
        {
            return false;
        }
    }
}
