using OrbitGrid.Astro.Formats;
using OrbitGrid.Numerics;

namespace OrbitGrid.Astro.Gnss;

/// <summary>A broadcast ephemeris, and the line on which its record starts.</summary>
internal sealed record EphemerisRecord(BroadcastOrbit Orbit, TextRecord Line);

/// <summary>Finds the records of a navigation file that are not of the satellite that they name.</summary>
/// <remarks>
/// Two records agree if they give nearly the same position halfway between their times. Each is compared with its satellite's
/// records of the next few times, and those that agree, directly or through others, make a track. A sound satellite has one track,
/// or one on each side of a manoeuvre. A track is left out if it lies on another satellite's, or if a longer one contradicts it in a
/// way that no manoeuvre explains.
/// </remarks>
internal static class EphemerisScreen
{
    private const int TimesCompared = 3;
    private const double FarthestComparedS = 86400, BeyondManoeuvreM = 1e6, HourS = 3600;

    public static List<EphemerisRecord> Sound(IEnumerable<EphemerisRecord> records)
    {
        var tracks = records.GroupBy(record => record.Orbit.Satellite).SelectMany(Tracks).ToList();
        var byHour = tracks.SelectMany(track => track.Records, (track, record) => (Track: track, record.Orbit))
            .ToLookup(entry => (entry.Orbit.System, Hour(entry.Orbit)));
        foreach (var track in tracks)
        {
            var orbit = track.First;
            track.Original = Enumerable.Range(-4, 9).SelectMany(hours => byHour[(orbit.System, Hour(orbit) + hours)])
                .Where(other => other.Orbit.Prn != orbit.Prn && other.Track.Times >= track.Times + (track.Rivals.Count > 0 ? 0 : 1))
                .FirstOrDefault(other => Agree(orbit, other.Orbit)).Orbit?.Satellite;
        }

        return [.. tracks.Where(IsKept).SelectMany(track => track.Records)];

        static int Hour(BroadcastOrbit orbit) => (int)(168 * orbit.Reference.GpsWeek + orbit.Reference.GpsSecondsOfWeek / HourS);
    }

    private static bool IsKept(Track track)
    {
        var name = track.First.Satellite;
        if (track.Original is { } original)
            return Warn($"this record of {name} gives the orbit of {original}, and is left out", keep: false);

        var rivals = track.Rivals.Where(rival => rival.Key.Original is null && !IsManoeuvre(track, rival.Key, rival.Value)).ToList();
        if (rivals.Exists(rival => rival.Key.Times > track.Times))
            return Warn($"this record of {name} is far from the orbit that its neighbours give, and is left out", keep: false);
        return !rivals.Exists(rival => rival.Key.Times == track.Times)
            || Warn($"records of {name} contradict each other, and nothing says which is right. All are used: remove the wrong ones", true);

        bool Warn(string text, bool keep)
        {
            track.Records.ForEach(record => record.Line.Warn(text));
            return keep;
        }
    }

    // A satellite is flagged unhealthy while it moves, and the flag must not be lost with the orbit.
    private static bool IsManoeuvre(Track track, Track rival, double distance)
    {
        var interleave = track.First.Reference <= rival.Last.Reference && rival.First.Reference <= track.Last.Reference;
        return distance < BeyondManoeuvreM
            && (track.Records.TrueForAll(record => record.Orbit.Health != 0) || (track.Times > 1 && !interleave));
    }

    private static List<Track> Tracks(IEnumerable<EphemerisRecord> satellite)
    {
        var times = satellite.GroupBy(record => record.Orbit.Reference).OrderBy(time => time.Key).Select(time => time.ToList()).ToList();
        var trackOf = times.SelectMany(time => time).ToDictionary(record => record.Line.Number, record => new Track(record));
        List<(EphemerisRecord A, EphemerisRecord B)> disagreements = [];
        foreach (var (place, time) in times.Index())
        {
            foreach (var (index, a) in time.Index())
            {
                var later = time.Skip(index + 1).Concat(times.Skip(place + 1).Take(TimesCompared).SelectMany(next => next));
                foreach (var b in later.Take(32).Where(b => b.Orbit.Reference - a.Orbit.Reference <= FarthestComparedS))
                {
                    if (Agree(a.Orbit, b.Orbit))
                        Join(trackOf[a.Line.Number], trackOf[b.Line.Number]);
                    else
                        disagreements.Add((a, b));
                }
            }
        }

        foreach (var (a, b) in disagreements)
        {
            var first = trackOf[a.Line.Number];
            var second = trackOf[b.Line.Number];
            if (first != second)
                first.Rivals[second] = second.Rivals[first] = Distance(a.Orbit, b.Orbit);
        }

        var tracks = trackOf.Values.Distinct().ToList();
        tracks.ForEach(track => track.Close());
        return tracks;

        void Join(Track one, Track other)
        {
            if (one == other)
                return;
            var (larger, smaller) = one.Records.Count >= other.Records.Count ? (one, other) : (other, one);
            larger.Records.AddRange(smaller.Records);
            smaller.Records.ForEach(record => trackOf[record.Line.Number] = larger);
        }
    }

    // Beyond its fit, a broadcast orbit's error grows about as the square of time.
    private static bool Agree(BroadcastOrbit a, BroadcastOrbit b) =>
        Distance(a, b) < 100 + 30 * Elementary.Pow((b.Reference - a.Reference) / HourS, 2);

    private static double Distance(BroadcastOrbit a, BroadcastOrbit b)
    {
        var halfway = a.Reference + (b.Reference - a.Reference) / 2;
        return (a.StateAt(halfway).Position - b.StateAt(halfway).Position).Norm;
    }

    private sealed class Track(EphemerisRecord first)
    {
        public List<EphemerisRecord> Records { get; private set; } = [first];

        /// <summary>The satellite's tracks that contradict it, and by how many metres.</summary>
        public Dictionary<Track, double> Rivals { get; } = [];

        /// <summary>The other satellite on whose track it lies.</summary>
        public string? Original { get; set; }

        /// <summary>Copies of one record count once.</summary>
        public int Times { get; private set; }

        public BroadcastOrbit First => Records[0].Orbit;

        public BroadcastOrbit Last => Records[^1].Orbit;

        public void Close()
        {
            Records = [.. Records.OrderBy(record => record.Orbit.Reference)];
            Times = Records.DistinctBy(record => record.Orbit.Reference).Count();
        }
    }
}
