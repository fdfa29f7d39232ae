using System.Diagnostics;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Results.Parts;

namespace OrbitGrid.Results.Provenance;

/// <summary>What to do with the stored runs of other builds.</summary>
internal enum OtherBuilds
{
    /// <summary>Keep them if they agree with this build, and refuse otherwise.</summary>
    Compare,

    Recompute,

    Mix,
}

/// <summary>Decides whether a build may go on with a folder that another has written, by computing some stored runs again.</summary>
/// <param name="Note">For the user; null if no other build is involved.</param>
internal sealed record BuildReview(Manifest Manifest, string? Note)
{
    private const int MostRuns = 64;

    private static readonly TimeSpan Budget = TimeSpan.FromSeconds(5);

    /// <param name="admitted">The manifest that <see cref="Admission"/> has reviewed, which still lists the stored builds.</param>
    /// <exception cref="InputException">They disagree, and the user has not chosen what to do.</exception>
    public static async Task<BuildReview> OfAsync(
        Manifest admitted, string build, OtherBuilds choice, Func<Task<StoredCampaign>> openStored, StudyContext context)
    {
        if (choice == OtherBuilds.Recompute && admitted.Builds.SequenceEqual([build]))
            return new(admitted, "All stored runs are of this build, so --recompute replaces none. To start afresh, choose another --out.");
        if (choice == OtherBuilds.Recompute || admitted.Builds.Count == 0)
            return new(admitted with { Builds = [build], MovedOutputs = [] }, null);
        if (admitted.Builds[^1] == build)
            return new(admitted, null);
        var stored = await openStored();
        var (comparison, others) = await PartReader.UseAsync(stored, async reader =>
            (await CompareAsync(reader, build, context), reader.RunsByBuild.Select(runs => runs.Key)
                .Where(other => other != build).ToList()));
        var manifest = admitted with
        {
            Builds = [.. admitted.Builds.Where(other => other != build), build],
            MovedOutputs = [.. admitted.MovedOutputs.Union(comparison.Moved.Select(moved => moved.Name))],
        };
        if (comparison.Runs == 0)
            return new(manifest, null);

        var whose = $"This folder holds runs of {string.Join(" and ", others.Select(Describe))}, and this is build {build}. "
            + $"{comparison.Runs} of them {(comparison.Runs == 1 ? "was" : "were")} computed again";
        var gained = comparison.Gained.Count == 0 ? ""
            : $" They lack {string.Join(", ", comparison.Gained.Take(8))}, which --recompute would give them.";
        if (comparison.Moved.Count == 0)
            return new(
                manifest, $"{whose}, with {(comparison.IsIdentical ? "the same results" : "results that agree to rounding")}.{gained}");
        if (choice == OtherBuilds.Mix && comparison.Retyped.Count == 0)
            return new(manifest, $"{whose}, and these moved: {List(comparison)}. They are kept, as --mix-builds asks.{gained}");
        throw new Location(stored.Store.Location).Error($"{whose}, and these moved: {List(comparison)}. Nothing was changed. "
            + "Give --recompute to replace the stored runs, "
            + (comparison.Retyped.Count == 0 ? "--mix-builds to keep them beside the new ones, " : "") + "or another --out.");
    }

    public static string Describe(string build) =>
        build == Part.UnrecordedBuild ? "a build that format 1 did not record" : $"build {build}";

    public static string List(RowComparison comparison) =>
        string.Join(", ", comparison.Moved.Take(12).Select(moved => $"{moved.Name} ({moved.How})"))
        + (comparison.Moved.Count > 12 ? $" and {comparison.Moved.Count - 12} more" : "");

    // From all over each other build's runs, and so over its cases, until the time is up.
    private static async Task<RowComparison> CompareAsync(PartReader reader, string build, StudyContext context)
    {
        const double GoldenRatio = 0.6180339887498949;
        var campaign = reader.Campaign;
        var comparison = new RowComparison(reader);
        var byBuild = Part.Joined(reader.Parts.SelectMany(part => part.Pieces)).Where(piece => piece.Build != build)
            .GroupBy(piece => piece.Build, piece => piece.Range).ToList();
        var positions =
            from i in Enumerable.Range(0, MostRuns)
            from ranges in byBuild
            let total = ranges.Sum(range => range.Count)
            select Nth(ranges, (long)(i * GoldenRatio % 1 * total));
        var clock = Stopwatch.StartNew();
        foreach (var position in positions.Distinct().TakeWhile(_ => comparison.Runs < byBuild.Count || clock.Elapsed < Budget))
        {
            try
            {
                await comparison.AddAsync(position, () =>
                {
                    var runs = campaign.Plan.CreateRuns([campaign.Order.At(position)]);
                    campaign.Plan.Study.Evaluate(runs, context);
                    return runs[0];
                });
            }
            catch (Columns.DamagedFileException)
            {
                // The audit will find this part too, and have it computed again.
            }
        }

        return comparison;
    }

    private static long Nth(IEnumerable<Campaigns.Planning.RunRange> ranges, long index)
    {
        foreach (var range in ranges)
        {
            if (index < range.Count)
                return range.First + index;
            index -= range.Count;
        }

        throw new ArgumentOutOfRangeException(nameof(index));
    }
}
