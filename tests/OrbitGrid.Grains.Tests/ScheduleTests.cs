using System.Net;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Grains.Coordination;

namespace OrbitGrid.Grains.Tests;

public class ScheduleTests
{
    private static readonly WorkerInfo A = Worker(1), B = Worker(2);

    [Theory]
    [InlineData(1), InlineData(2), InlineData(3), InlineData(4)]
    public void Losses_and_late_results_commit_each_run_exactly_once(int seed)
    {
        var (schedule, random) = (New(5000), new Random(seed));
        List<Lease> outstanding = [], committed = [];
        while (!schedule.IsIdle)
        {
            if (schedule.Take(A) is { } taken)
                outstanding.Add(taken);
            var lease = outstanding[random.Next(outstanding.Count)];
            if (random.Next(3) == 0)
            {
                // It stays outstanding, to come back late.
                schedule.Release(lease, Setback.Returned);
            }
            else if (random.Next(2) == 0 && outstanding.Remove(lease) && schedule.BeginCommit(lease, A))
            {
                schedule.Complete(lease, lease.Count * random.NextDouble() / 30);
                committed.Add(lease);
            }
        }

        Assert.Equal(
            Enumerable.Range(0, 5000), committed.SelectMany(lease => Enumerable.Range((int)lease.First, (int)lease.Count)).Order());
    }

    [Theory]
    [InlineData(5.0, 1)]
    [InlineData(1e-3, 1024)]
    [InlineData(1e-7, 16384)]
    public void A_range_is_about_a_second_of_work(double secondsPerRun, long expected) =>
        Assert.Equal(expected, Drive(New(expected * 100), secondsPerRun, _ => null).Max(lease => lease.Count));

    // The longest range narrows through 512 and 16 runs to one, which then gets its own tries.
    [Theory]
    [InlineData(true, 2 + 2 + Suspects.MaxCrashes)]
    [InlineData(false, 1 + 2 + Suspects.MaxTimeouts)]
    public void A_bad_run_is_singled_out_in_a_bounded_number_of_tries(bool crashes, int maxTries)
    {
        var bad = new RunRange(300_007, 1);
        var leases = Drive(New(1_000_000), 1e-7,
            lease => lease.Range.Contains(bad) && lease.Verdict is null ? crashes ? Setback.Lost : Setback.TimedOut : null);
        Assert.Equal(bad, Assert.Single(leases, lease => lease.Verdict is not null).Range);
        Assert.InRange(leases.Count(lease => lease.Range.Contains(bad) && lease.Verdict is null), 2, maxTries);
    }

    [Fact]
    public void Only_a_silent_silo_is_blamed_for_a_lapsed_lease()
    {
        var schedule = New(10);
        var (kept, neverReceived, silent) = (schedule.Take(A), schedule.Take(A), schedule.Take(B));
        Dictionary<Lease, Setback> lapsed = [];
        for (var second = 0; second < 10; second++)
        {
            Assert.True(schedule.Renew(kept, A));
            foreach (var (lease, setback) in schedule.Tick(3, _ => false))
                lapsed.TryAdd(lease, setback);
        }

        Assert.Equal(new() { [neverReceived] = Setback.Returned, [silent] = Setback.Lost }, lapsed);
    }

    [Fact]
    public void A_unit_goes_only_to_a_silo_with_room_beside_its_other_units()
    {
        var (schedule, small, large) = (New(1, staged: true), A with { Bytes = 2 }, B with { Bytes = 6 });
        schedule.BytesAt = position => UnitPosition.Split(position).Index < 2 ? 4 : 1;
        Assert.Equal(2, UnitPosition.Split(schedule.Take(small).First).Index);
        Assert.Null(schedule.Take(small));
        Assert.Equal((4, 2), schedule.Shortage);
        var first = schedule.Take(large);
        Assert.Null(schedule.Take(large));
        Assert.Null(schedule.Shortage);
        schedule.Complete(first, 1);
        Assert.NotNull(schedule.Take(large));
    }

    private static List<Lease> Drive(Schedule schedule, double secondsPerRun, Func<Lease, Setback?> fate)
    {
        List<Lease> leases = [];
        while (schedule.Take(A) is { } lease)
        {
            leases.Add(lease);
            if (fate(lease) is { } setback)
                schedule.Release(lease, setback);
            else
                schedule.Complete(lease, lease.Count * secondsPerRun);
        }

        Assert.True(schedule.IsIdle);
        return leases;
    }

    private static Schedule New(long runs, bool staged = false)
    {
        var plan = new Plan(CampaignReader.ReadText($"{{study: probe, replicates: {runs}}}", "c.yaml", ProbeStudy.Catalog, Overrides.None));
        var schedule = new Schedule(new WorkOrder(plan, [runs]), 1, staged, () => $"{Guid.NewGuid():N}");
        schedule.Offer(staged ? UnitPosition.Of(new(0, runs), 0) with { Count = 3 } : new RunRange(0, runs));
        return schedule;
    }

    private static WorkerInfo Worker(int port) => new(SiloAddress.New(IPAddress.Loopback, port, 1), "build", 2);
}
