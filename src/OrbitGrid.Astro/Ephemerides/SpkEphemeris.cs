using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Ephemerides;

/// <summary>The Sun and the Moon from an SPK kernel, over the longest unbroken span in which it joins both to the Earth.</summary>
internal sealed class SpkEphemeris(SpkFile file, double first, double last)
    : Ephemeris(file.Name, SpkFile.EpochOf(first), SpkFile.EpochOf(last))
{
    public override bool HasPlanets { get; } = JoinsPlanets(file, first, last);

    /// <summary>Null if there is no such span.</summary>
    public static SpkEphemeris? Of(SpkFile file)
    {
        var edges = file.Segments.SelectMany(segment => new[] { segment.Start, segment.End }).Distinct().Order().ToList();
        var (start, longest) = (edges[0], (From: 0.0, To: 0.0));
        foreach (var (from, to) in edges.Zip(edges.Skip(1)))
        {
            if (file.State(SpkFile.Sun, SpkFile.Earth, (from + to) / 2) is null
                || file.State(SpkFile.Moon, SpkFile.Earth, (from + to) / 2) is null)
                start = to;
            else if (to - start > longest.To - longest.From)
                longest = (start, to);
        }

        // A sky table fits whole segments of its own.
        var (first, last) = (Math.Ceiling(longest.From / SmoothTable.SegmentSeconds), Math.Floor(longest.To / SmoothTable.SegmentSeconds));
        return first < last ? new(file, first * SmoothTable.SegmentSeconds, last * SmoothTable.SegmentSeconds) : null;
    }

    public override GcrfState Sun(Epoch epoch) => FromEarth(SpkFile.Sun, epoch);

    public override GcrfState Moon(Epoch epoch) => FromEarth(SpkFile.Moon, epoch);

    public override Vec3 Planet(Planet planet, Epoch epoch) =>
        HasPlanets ? FromEarth((int)planet, epoch).Position : base.Planet(planet, epoch);

    private static bool JoinsPlanets(SpkFile file, double first, double last)
    {
        var edges = file.Segments.SelectMany(segment => new[] { segment.Start, segment.End })
            .Select(edge => Math.Clamp(edge, first, last)).Distinct().Order().ToList();
        return edges.Zip(edges.Skip(1), (from, to) => (from + to) / 2)
            .All(time => Planets.All.All(planet => file.State((int)planet, SpkFile.Earth, time) is not null));
    }

    private GcrfState FromEarth(int body, Epoch epoch) => Covers(epoch)
        ? file.State(body, SpkFile.Earth, Math.Clamp(SpkFile.SecondsOf(epoch), first, last))!.Value
        : throw new ArgumentOutOfRangeException(nameof(epoch), $"{epoch} is outside {Name}, which runs from {First} to {Last}.");
}
