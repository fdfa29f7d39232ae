using OrbitGrid.Campaigns.Contract;
using OrbitGrid.CommandLine.Terminal;
using OrbitGrid.Grains;

namespace OrbitGrid.CommandLine.Commands;

/// <summary>Whether a cluster's silos have the memory for a campaign.</summary>
/// <param name="largest">The stage whose units need the most; null for a study that has no stages.</param>
internal sealed class ClusterFit(WorkerInfo[] silos, Stage? largest)
{
    public bool Fits => Roomy > 0;

    private int Roomy => silos.Count(silo => silo.Bytes >= (largest?.BytesPerUnit ?? 0));

    public override string ToString()
    {
        if (silos is [])
            return "Does not fit the cluster: it has no silo that takes work. Start one with 'orbitgrid silo'.";
        if (largest is null)
            return $"Fits the cluster: its runs declare no need of memory, and go to any of {Amounts.Count(silos.Length, "silo")}";
        var need = $"its largest unit of work ({largest.Name}) needs {Amounts.Size(largest.BytesPerUnit)}";
        return Fits
            ? $"Fits the cluster: {need}, and there is room for it on {Roomy} of {Amounts.Count(silos.Length, "silo")}"
            : $"Does not fit the cluster: {need}, and the largest silo may use {Amounts.Size(silos.Max(silo => silo.Bytes))}. "
                + "Add a silo with more memory, or make the problem smaller.";
    }
}
