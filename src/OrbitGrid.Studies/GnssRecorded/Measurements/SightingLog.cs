using System.Text.RegularExpressions;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Gnss;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>Chooses a recording's systems, codes and epochs, and pairs each pseudorange with its satellite's orbit and clock.</summary>
internal sealed partial class SightingLog
{
    // No receiver within the Moon's orbit, with a clock good to a second, measures beyond these.
    private const double LeastPseudorangeM = -3e8, MostPseudorangeM = 8e8, MostRateMS = 1e5;

    // A worse clock moves all the pseudoranges of an epoch alike, and they differ by less than this.
    private const double MaxSpreadM = 1e8;

    private static readonly GnssSystem[] Known = [GnssSystem.Gps, GnssSystem.Galileo, GnssSystem.Beidou];

    private readonly RecordedParameters _p;
    private readonly ReceiverLog _log;

    public SightingLog(RecordedParameters p, ReceiverLog log, Transmitters sky)
    {
        _p = p;
        _log = log;
        Interval = IntervalOf(p, log);
        var epochs = EpochGrid.Of(log, Interval, Warnings);
        var all = epochs.SelectMany(epoch => epoch?.Satellites ?? []).ToList();
        Systems = SystemsOf(all, sky);
        var ignored = Ignored(all);
        var satellites = all.Where(record => Systems.Contains(record.System) && !ignored.Contains((record.System, record.Prn)))
            .GroupBy(record => (record.System, record.Prn)).ToDictionary(one => one.Key, one => one.ToList());
        var seconds = satellites.GroupBy(one => one.Key.System, one => one.Value)
            .ToDictionary(system => system.Key, system => Combination.SecondBand([.. system.SelectMany(records => records)]));
        Ionosphere = p.Ionosphere ?? (2 * Usable(isIonosphereFree: true) > Usable(isIonosphereFree: false)
            ? IonosphereTreatment.Free
            : IonosphereTreatment.Model);
        var codes = satellites.ToDictionary(one => one.Key, one => CodesOf(one.Value, Ionosphere == IonosphereTreatment.Free));
        Codes = [.. codes.Where(one => one.Value is not null)
            .Select(one => $"{(char)one.Key.System}: {one.Value}").Distinct().Order(StringComparer.Ordinal)];
        if (Codes is [])
        {
            throw new ParameterException(p.Ionosphere == IonosphereTreatment.Free ? nameof(p.Ionosphere) : nameof(p.ObservationFile),
                $"{log.Name} has no pseudorange on L1, E1 or "
                + $"B1I{(p.Ionosphere == IonosphereTreatment.Free ? " with one on a second band. Set ionosphere to model" : "")}. "
                + "'orbitgrid inspect' lists its codes.");
        }

        Tags = Array.ConvertAll(epochs, epoch => epoch?.Tag ?? Start);
        Occupations = Array.ConvertAll(epochs, epoch => epoch?.Occupation);
        Sightings = Sighted(epochs, codes, sky);

        Combination? CodesOf(List<SatelliteRecord> records, bool isIonosphereFree) =>
            Combination.Of(records, isIonosphereFree ? seconds[records[0].System] : null);

        int Usable(bool isIonosphereFree) => satellites.Values.Sum(records =>
            CodesOf(records, isIonosphereFree) is { } combination
                ? records.Count(record => !double.IsNaN(combination.Pseudorange(record)))
                : 0);
    }

    public double Interval { get; }

    /// <summary>The file's first epoch, which is that of the grid.</summary>
    public Epoch Start => _log.Epochs[0].Tag;

    public List<GnssSystem> Systems { get; }

    public IonosphereTreatment Ionosphere { get; }

    public string[] Codes { get; }

    /// <summary>For each epoch of the grid.</summary>
    public Epoch[] Tags { get; }

    /// <summary>For each epoch of the grid; null where the file has none.</summary>
    public Occupation?[] Occupations { get; }

    /// <summary>For each epoch of the grid, in order of satellite number.</summary>
    public Sighting[][] Sightings { get; }

    public List<string> Warnings { get; } = [];

    public Epoch TimeOf(int epoch) => Start + epoch * Interval;

    private static double IntervalOf(RecordedParameters p, ReceiverLog log)
    {
        if (log.Interval is not (>= 0.01 and <= 600))
        {
            throw new ParameterException(nameof(p.ObservationFile),
                $"{log.Name} has {(log.Epochs.Count == 1 ? "one epoch" : $"epochs {log.Interval} s apart")}. "
                + "The filter needs one every 0.01 to 600 s.");
        }

        var interval = p.ThinnedToS ?? log.Interval;
        if (Math.Abs(Math.IEEERemainder(interval, log.Interval)) > 1e-6 * interval || interval < log.Interval / 2)
            throw new ParameterException(nameof(p.IntervalS), $"{log.Name} has an epoch every {log.Interval} s. Give a multiple of that.");
        var count = (log.Epochs[^1].Tag - log.Epochs[0].Tag) / interval;
        return count < GnssParameters.MaxEpochs
            ? interval
            : throw new ParameterException(p.ThinnedToS is null ? nameof(p.ObservationFile) : nameof(p.IntervalS),
            $"{log.Name} spans {count:N0} epochs of {interval} s, and the limit is {GnssParameters.MaxEpochs:N0}. Raise interval_s, "
            + "or split the file.");
    }

    private static string Listed(IEnumerable<(GnssSystem System, int Prn)> satellites) =>
        satellites.Distinct().Order().Select(one => $"{(char)one.System}{one.Prn:00}").ToList() is { Count: > 8 } many
            ? $"{many.Count} satellites"
            : string.Join(", ", satellites.Distinct().Order().Select(one => $"{(char)one.System}{one.Prn:00}"));

    [GeneratedRegex(@"^([GEC]?) ?(\d{1,4})$", RegexOptions.IgnoreCase)]
    private static partial Regex SatelliteName();

    private List<GnssSystem> SystemsOf(List<SatelliteRecord> records, Transmitters sky)
    {
        bool?[] wanted = [_p.UsesGps, _p.UsesGalileo, _p.UsesBeidou];
        var observed = records.Select(record => record.System).ToHashSet();
        var at = Enumerable.Range(0, Known.Length).ToLookup(i => observed.Contains(Known[i]) && sky.Has(Known[i]));
        foreach (var i in at[false].Where(i => wanted[i] == true))
        {
            throw new ParameterException(Known[i].ToString(),
                $"{(observed.Contains(Known[i]) ? sky.Name : _log.Name)} has nothing of {Known[i]}. "
                + "'orbitgrid inspect' says what it holds.");
        }

        // GPS stays unless it is switched off, as in geo-fdi.
        var chosen = at[true].Where(i => wanted[i] ?? i == 0).ToList() is [_, ..] asked
            ? asked
            : [.. at[true].Where(i => wanted[i] is null).Take(1)];
        return chosen is not [] ? chosen.ConvertAll(i => Known[i]) : throw new ParameterException(nameof(_p.ObservationFile),
            $"{_log.Name} and {sky.Name} share none of GPS, Galileo and BeiDou. 'orbitgrid inspect' says what each holds.");
    }

    private HashSet<(GnssSystem, int)> Ignored(List<SatelliteRecord> records)
    {
        HashSet<(GnssSystem, int)> ignored = [];
        foreach (var word in (_p.IgnoreSatellites ?? "")
            .Split([',', ';'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            var name = SatelliteName().Match(word);
            var number = name.Success ? int.Parse(name.Groups[2].Value) : int.MaxValue;
            if (number >= (name.Groups[1].Length > 0 ? 100 : 3000))
                throw new ParameterException(nameof(_p.IgnoreSatellites), $"'{word}' is no satellite. Write as in 'G32, E14, C05'.");
            var satellite = (System: name.Groups[1].Value is [var letter]
                ? (GnssSystem)char.ToUpperInvariant(letter)
                : Known[number / 1000], Prn: number % 1000);
            ignored.Add(satellite);
            if (!Systems.Contains(satellite.System) || !records.Exists(record => (record.System, record.Prn) == satellite))
                Warnings.Add($"Ignoring {Listed([satellite])} has no effect, since it is not among the satellites used.");
        }

        return ignored;
    }

    private Sighting[][] Sighted(ReceiverEpoch?[] epochs, Dictionary<(GnssSystem, int), Combination?> codes, Transmitters sky)
    {
        List<(GnssSystem, int)> unhealthy = [], unknown = [], absurd = [], undelayed = [];
        var sightings = Array.ConvertAll(epochs, epoch => epoch is null ? [] : Of(epoch).OrderBy(one => one.Prn).ToArray());
        if (sightings.All(now => now is []))
        {
            throw new ParameterException(_p.Sp3File is null ? nameof(_p.NavigationFile) : nameof(_p.Sp3File),
                $"{sky.Name} has no orbit and clock for the time of {_log.Name}, {Start} to {_log.Epochs[^1].Tag}. "
                + "Give the files of that day.");
        }

        Report(unknown, $"{(sky.Precise is null ? "navigation_file" : "sp3_file")} gives no orbit or no clock for them");
        Report(unhealthy, "they are broadcast as unhealthy");
        Report(absurd, "no signal has such a range");
        if (undelayed is not [] && (Ionosphere == IonosphereTreatment.Free || sky.Navigation is not null))
        {
            Warnings.Add($"{undelayed.Count:N0} records, of {Listed(undelayed)}, are used without the group delay of "
                + "their signal, and so are biased. Give a navigation_file that covers them; for Galileo's E5b it "
                + "must hold I/NAV.");
        }

        if (codes.Where(one => one.Value is null).Select(one => one.Key).ToList() is [_, ..] lacking)
            Warnings.Add($"{Listed(lacking)}: left out, for lack of "
                + $"{(Ionosphere == IonosphereTreatment.Free ? "two frequencies" : "a pseudorange on the first band")}.");
        return sightings;

        IEnumerable<Sighting> Of(ReceiverEpoch epoch)
        {
            var usual = Robust.Median(epoch.Satellites
                .Select(record => codes.GetValueOrDefault((record.System, record.Prn))?.Pseudorange(record))
                .OfType<double>().Where(double.IsFinite));
            foreach (var record in epoch.Satellites)
            {
                var satellite = (record.System, record.Prn);
                if (codes.GetValueOrDefault(satellite) is not { } combination || combination.Pseudorange(record) is double.NaN)
                    continue;
                var pseudorange = combination.Pseudorange(record);
                if (pseudorange is < LeastPseudorangeM or > MostPseudorangeM
                    && Math.Abs(pseudorange - usual) > MaxSpreadM)
                {
                    absurd.Add(satellite);
                }
                else if (sky.IsUnhealthy(record, epoch.Tag))
                {
                    unhealthy.Add(satellite);
                }
                else if (sky.Sight(record, combination, epoch.Tag, Systems.IndexOf(record.System)) is { } sighting)
                {
                    if (sighting.LacksGroupDelay)
                        undelayed.Add(satellite);
                    yield return Math.Abs(sighting.RangeRate) > MostRateMS ? sighting with { RangeRate = double.NaN } : sighting;
                }
                else
                {
                    unknown.Add(satellite);
                }
            }
        }

        void Report(List<(GnssSystem, int)> records, string why)
        {
            if (records is not [])
                Warnings.Add($"{records.Count:N0} records, of {Listed(records)}, are left out: {why}.");
        }
    }
}
