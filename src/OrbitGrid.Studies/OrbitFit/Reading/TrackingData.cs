using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Measurements;
using OrbitGrid.Astro.Tracking;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Studies.Common;
using OrbitGrid.Studies.Tracking;

namespace OrbitGrid.Studies.OrbitFit;

/// <summary>All that an observations file holds of one spacecraft.</summary>
internal sealed record TrackingData(string Spacecraft, IReadOnlyList<Observation> Observations, IReadOnlyList<string> Warnings) : ISized
{
    public const int MaxObservations = 1_000_000;

    /// <summary>The orbit that a file of states describes.</summary>
    public OrbitSource? States { get; init; }

    public IReadOnlyDictionary<Station, WeatherLog> Weather { get; init; } = new Dictionary<Station, WeatherLog>();

    /// <summary>The comment of a message that <c>tracking</c> wrote; null for any other file.</summary>
    public string? Simulation { get; init; }

    /// <summary>The observables whose values in the file may be half those of the round trip, or the whole.</summary>
    public IReadOnlySet<Observable> Ambiguous { get; init; } = new HashSet<Observable>();

    public long Bytes => 100L * Observations.Count;

    /// <summary>Recognises the file by its content. Cases that read it alike share it.</summary>
    public static TrackingData Of(OrbitFitParameters p, StudyContext context)
    {
        var key = new OrbitFitParameters
        {
            ObservationsFile = p.ObservationsFile,
            StationsFile = p.StationsFile,
            Stations = p.Stations,
            Which = p.Which,
            EopFile = p.EopFile,
            EphemerisFile = p.EphemerisFile,
            CentralBody = p.CentralBody,
            Media = new() { FrequencyHz = p.Media.FrequencyHz },
            DownlinkBand = p.DownlinkBand,
            TdmRange = p.TdmRange,
            TdmDoppler = p.TdmDoppler,
            CountTimeS = p.CountTimeS,
        };
        return context.Shared(key, key => Read(key, new EarthEnvironment(key, context).Sky(), context));
    }

    /// <summary>One satellite's orbit. A name that picks it from another of the files does not disturb a file that has only one.</summary>
    public static OrbitSource Orbit(DataFile file, OrbitFitParameters p, StudyContext context) =>
        context.Shared((File: file, p.Which, p.EopFile, p.EphemerisFile, Lenient: true), key =>
        {
            var content = file.ReadBytes();
            var sky = new EarthEnvironment(p, context).Sky();
            var source = Picked(p.Which, which => OrbitFile.Read(content, file.ReadText, file.Name, sky, which));
            return new Sized<OrbitSource>(source, content.Length);
        }).Value;

    public static T Picked<T>(string? which, Func<string?, T> read)
    {
        try
        {
            return read(which);
        }
        catch (InvalidDataException named) when (which is not null)
        {
            try
            {
                return read(null);
            }
            catch (InvalidDataException)
            {
                throw named;
            }
        }
    }

    private static TrackingData Read(OrbitFitParameters p, SkyTable sky, StudyContext context)
    {
        var file = p.ObservationsFile!;
        var text = file.ReadText();
        var stations = new StationChoice(p);
        var recording = CcsdsSegment.KindOf(text) switch
        {
            "TDM" => new TdmReader(p, stations, sky).Read(text, file.Name),
            "OEM" => OfStates(Orbit(file, p, context), sky),
            null when Sp3File.Recognises(text) => OfStates(Orbit(file, p, context), sky),
            null when !CcsdsXml.IsXml(text) && !text.Contains("META_START", StringComparison.Ordinal) && !text.Contains('\0') =>
                new TableReader(p, stations, sky).Read(text, file.Name),
            _ => throw new InvalidDataException($"{file.Name}:1: this file holds no observations in a known format. "
                + "Give a TDM, which starts with CCSDS_TDM_VERS, a CSV table, an OEM or SP3."),
        };
        if (recording.Observations.Count > MaxObservations)
            throw new Location(file.Name).Error($"It has more than the limit of {MaxObservations:N0} observations. Split it.");
        return recording;
    }

    private static TrackingData OfStates(OrbitSource source, SkyTable sky)
    {
        var positions =
            from time in source.Times
            let geocentric = new CentredState(source.Centre, source.PositionAt(time), default).ToGcrf(sky.Ephemeris, time)
            from observation in PositionComponent.Of(time with { Scale = source.Epoch.Scale }, geocentric.Position)
            select observation;
        return new("SPACECRAFT", [.. positions], source.Warnings) { States = source };
    }
}
