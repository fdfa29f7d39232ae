using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Parts;

namespace OrbitGrid.Results.Provenance;

/// <summary>Which builds computed a folder's runs.</summary>
internal static class Mixture
{
    /// <summary>A row for each stretch of a case's replicates that one build computed.</summary>
    public static Column[] Columns(PartReader reader)
    {
        List<(int Case, long First, long Count, string Build)> rows = [];
        Dictionary<int, int> latest = [];
        foreach (var (range, build) in Part.Joined(reader.Parts.SelectMany(part => part.Pieces)))
        {
            foreach (var (_, first, count) in reader.Campaign.Order.Blocks(range))
            {
                if (latest.TryGetValue(first.Case, out var index) && rows[index] is var row
                    && row.Build == build && row.First + row.Count == first.Replicate)
                {
                    rows[index] = row with { Count = row.Count + count };
                    continue;
                }

                latest[first.Case] = rows.Count;
                rows.Add((first.Case, first.Replicate, count, build));
            }
        }

        return
        [
            Column.Integer("case", rows, row => row.Case),
            Column.Integer("first_replicate", rows, row => row.First),
            Column.Integer("replicates", rows, row => row.Count),
            Column.Text("build", rows, row => row.Build),
        ];
    }

    /// <summary>Null unless builds that disagree were mixed on request.</summary>
    public static string? Warning(PartReader reader)
    {
        var manifest = reader.Campaign.Manifest;
        var earlier = reader.RunsByBuild.Where(build => build.Key != manifest.Builds[^1]).Sum(build => build.Value);
        return manifest.MovedOutputs.Count == 0 || earlier == 0 ? null
            : $"This folder mixes builds that disagree in {string.Join(", ", manifest.MovedOutputs)}. {earlier:N0} of its {reader.Runs:N0} "
            + "runs are from before the latest; builds.parquet says which, and 'run --recompute' replaces them.";
    }
}
