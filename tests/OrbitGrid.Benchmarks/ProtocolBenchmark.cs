using OrbitGrid.Testing.Simulation;

namespace OrbitGrid.Benchmarks;

/// <summary>The commit protocol under many simulated schedules, and how soon those catch a fault that is put in.</summary>
internal sealed class ProtocolBenchmark : IBenchmark
{
    public string Name => "protocol";

    public IEnumerable<Figure> Measure()
    {
        var results = Simulate(int.Parse(Environment.GetEnvironmentVariable("ORBITGRID_SCHEDULES") ?? "100000"), PlantedFault.None);
        var faults = results.Where(result => result.Fault is not null).ToList();
        yield return new(
            $"{results.Count:N0} schedules, with {results.Sum(r => r.Crashes):N0} crashes, {results.Sum(r => r.Rivals):N0} rival "
            + $"coordinators, {results.Sum(r => r.LateWrites):N0} late writes and {results.Sum(r => r.Merges):N0} merges",
            $"{faults.Count} went wrong" + string.Concat(faults.Take(20).Select(result => $"; seed {result.Seed}: {result.Fault}")), "0");
        foreach (var planted in Enum.GetValues<PlantedFault>()[1..])
            yield return new($"1,000 schedules with the planted fault {planted}",
                $"{Simulate(1000, planted).Count(r => r.Fault is not null)} caught it", "1");
    }

    private static List<ScheduleResult> Simulate(int schedules, PlantedFault planted) =>
        [.. ParallelEnumerable.Range(0, schedules).AsOrdered().Select(seed => CommitSimulation.Run(seed, planted))];
}
