using OrbitGrid.Numerics.Dense;
using OrbitGrid.Studies.Grace.Estimation;

namespace OrbitGrid.Studies.Grace;

/// <summary>The most bytes that one unit of each stage of a <see cref="Recovery"/> holds at a time, counted from its arrays.</summary>
/// <param name="runs">How many replicates share the job, each as one more right-hand side.</param>
internal sealed class MemoryNeeds(GraceParameters p, Partition partition, int runs)
{
    // An arc's own parameters, and its right-hand side.
    private const int LocalColumns = 32;

    // A block of design rows, and the running sums behind it.
    private const int DesignDepth = Products.BestDepth + 192 + 28;

    // For each sample of an arc: both satellites' states and forces; and with them their transitions, ground points, row terms,
    // observations and local columns.
    private const int TrueSampleBytes = 2 * 9 * sizeof(double), FittedSampleBytes = 4000;

    public long Truth => (long)TrueSampleBytes * p.Arcs * p.ArcIntervals;

    public long Fit => (long)FittedSampleBytes * p.ArcIntervals;

    public long Accumulation => Fit + sizeof(double) * partition.Units.Max(unit =>
    {
        long rows = unit.Tile.Rows.Columns;
        long columns = unit.Tile.Columns.Columns;
        return rows * columns + DesignDepth * (rows + columns) + rows * LocalColumns * unit.Arcs.Length;
    });

    /// <summary>The right-hand sides stand three times as they are transposed, and their products twice.</summary>
    public long Refit => Fit + sizeof(double) * (DesignDepth * Unknowns + runs * (3L * p.ArcIntervals + 2 * Unknowns));

    /// <summary>The whole matrix; each arc's border as read, reduced and stacked; and the right-hand sides.</summary>
    public long Solution => sizeof(double) * Unknowns * (Unknowns + 3L * LocalColumns * p.Arcs + 4L * runs);

    public long Largest => new[] { Truth, Accumulation, Refit, Solution }.Max();

    private long Unknowns => partition.Unknowns.Count;
}
