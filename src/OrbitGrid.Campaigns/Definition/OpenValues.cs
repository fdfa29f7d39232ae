using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Campaigns.Definition;

/// <summary>
/// Writes down which values a campaign leaves to a file. A stored campaign lists every parameter, so only its text can tell a
/// default from the same value given on purpose.
/// </summary>
internal static class OpenValues
{
    public static Campaign Apply(Campaign campaign)
    {
        if (campaign.Study.FileValues is not { } rule)
            return campaign;
        var space = new CaseSpace(campaign);
        var byName = campaign.Study.Parameters.ToDictionary(parameter => parameter.Name);
        var lists = campaign.CaseRows.Select(ListOf).ToList();
        if (lists.All(list => list is null))
            return campaign;
        return lists.All(list => Equals(list?.Value, lists[0]?.Value))
            ? campaign with { Fixed = [.. campaign.Fixed, lists[0]!] }
            : campaign with
            {
                CaseRows = [.. campaign.CaseRows.Zip(lists, (row, list) => list is null ? row : [.. row, list])],
            };

        Setting? ListOf(IReadOnlyList<Setting> row)
        {
            if (space.Find(byName[rule.File], row) is not { } file || space.Find(byName[rule.List], row) is not null
                || !space.Matters(byName[rule.List], row))
                return null;
            var open = rule.Values.Where(name => space.Find(byName[name], row) is null).DefaultIfEmpty(FileValues.None);
            return new(byName[rule.List], string.Join(", ", open), file.At);
        }
    }
}
