namespace OrbitGrid.Astro.Gnss;

/// <summary>Leaves one ephemeris for each satellite, message and time, whatever the order of the file's records.</summary>
internal static class EphemerisMerge
{
    /// <summary>In order of time within each satellite's message. Where records differ on health, the satellite is unhealthy.</summary>
    public static List<BroadcastOrbit> Of(IEnumerable<EphemerisRecord> records)
    {
        List<BroadcastOrbit> merged = [];
        foreach (var message in records.GroupBy(record => (record.Orbit.System, record.Orbit.Prn, record.Orbit.IsCnav)).OrderBy(m => m.Key))
        {
            BroadcastOrbit? lastOnL1 = null;
            foreach (var copies in message.GroupBy(record => record.Orbit.Reference).OrderBy(copies => copies.Key))
            {
                var (orbit, line) = copies.MinBy(copy => Preference(copy.Orbit))!;
                var health = copies.Aggregate(0, (bits, copy) => bits | copy.Orbit.Health);

                // F/NAV tells only of E5a, so what I/NAV last said of E1 still stands.
                if (!orbit.IsFnav)
                    lastOnL1 = orbit with { Health = health };
                else if (lastOnL1 is not null && lastOnL1.HoldsAt(orbit.Reference))
                    health |= lastOnL1.Health;

                if (health != 0 && copies.Any(copy => copy.Orbit.Health == 0))
                    line.Warn($"records of {orbit.Satellite} for this time differ on its health, so it is taken as unhealthy");
                merged.Add(orbit with { Health = health });
            }
        }

        return merged;
    }

    // The message on L1, then the latest sent; the rest only breaks ties.
    private static (bool, double, double, double) Preference(BroadcastOrbit orbit) =>
        (orbit.IsFnav, -orbit.SentAfterReferenceS, orbit.ClockBias, orbit.MeanAnomaly);
}
