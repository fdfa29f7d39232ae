using System.Text;
using OrbitGrid.Astro.Atmosphere;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Gravity;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Inspection;

/// <summary>Recognises a data file by its content, and reads it with the same reader as a study would.</summary>
internal static class FileInspector
{
    private static readonly (string Start, string What)[] Unsupported =
    [
        ("PK\u0003\u0004", "a zip archive. Unpack it"),
        ("BZh", "a bzip2 archive. Unpack it"),
        ("DAFETF", "a NAIF transfer file. Convert it with tobin"),
        ("KSIZE=", "the header of a JPL ascii ephemeris, which has no coefficients. Use the binary file or an SPK kernel"),
        ("DE-0", "a JPL list of test positions, not an ephemeris. Use the binary file or an SPK kernel"),
        ("version https://git-lfs", "a Git LFS pointer, not the file itself. Fetch it with git lfs pull"),
    ];

    /// <param name="decode">Turns the content into text, if it is none of the binary formats.</param>
    /// <exception cref="InvalidDataException">The format is not supported, or the file is damaged.</exception>
    public static FileFacts Inspect(byte[] content, string name, Func<byte[], string> decode)
    {
        if (PckFile.TryRead(content, name) is { } orientation)
            return PckFacts.Of(orientation);
        if (SpkFile.TryRead(content, name) is { } kernel)
            return Of(kernel);
        if (JplBinaryFile.TryRead(content, name) is { } jpl)
        {
            return new("ephemeris", "JPL binary", jpl.Records, "records")
            {
                Span = FileFacts.SpanOf([jpl.First, jpl.Last]),
                Notes = jpl.Warning is null ? [] : [jpl.Warning],
            };
        }

        var start = Encoding.Latin1.GetString(content, 0, Math.Min(content.Length, 40));
        if (Array.Find(Unsupported, known => start.StartsWith(known.Start, StringComparison.Ordinal)).What is { } what)
            throw new InvalidDataException($"{name}: this is {what}.");
        return (decode(content) is var text && !text.Contains('\0') ? OfText(text, name) : null) ?? throw new InvalidDataException(
            $"{name}: this is {(string.IsNullOrWhiteSpace(text) ? "empty" : "in no known format")}. "
            + "Give a gravity field, an ephemeris, Earth orientation, "
            + "a leap-second list, an almanac, RINEX, SP3, a TLE, an OPM, an OMM, an OEM, a TDM or an antenna pattern.");
    }

    private static FileFacts? OfText(string text, string name)
    {
        if (ObservationFile.Recognises(text))
            return ReceiverFacts.Of(ObservationFile.Read(text, name));
        if (RinexFile.Recognises(text))
            return Of(RinexFile.Read(text, name));
        if (Sp3File.Recognises(text))
            return Of(Sp3File.Read(text, name));
        if (OrbitFacts.TryRead(text, name) is { } orbit)
            return orbit;
        if (CcsdsSegment.KindOf(text) is { } message)
            return CcsdsFacts.Of(message, text, name);
        if (CcsdsXml.IsXml(text))
            throw new InvalidDataException($"{name}: this is a web page, or XML that is no OEM or TDM. Download the file again, as text.");
        if (SpaceWeatherFile.Recognises(text))
            return SpaceWeatherFacts.Of(text, name);
        if (OceanTideFile.Recognises(text))
            return OceanTideFacts.Of(OceanTideFile.Read(text, name));
        if (GravityFile.TryRead(text, name) is { } field)
            return Of(field);
        if (LeapSecondFile.TryRead(text, name) is var (format, steps))
            return Of(format, steps);
        if (EopFile.TryRead(text, name) is { } eop)
            return EopFacts.Of(eop);
        if (Almanac.Recognises(text))
            return Of(Almanac.Read(text, name, Epoch.FromGps(0, 0)));
        return GainPattern.TryRead(text, name) is not { } pattern ? null
            : new("antenna", "gain against angle", pattern.AnglesDeg.Length, "angles")
            {
                Details = [("max_angle_deg", pattern.AnglesDeg[^1]), ("peak_gain_dbi", pattern.GainsDb.Max())],
                Notes = pattern.Warnings,
            };
    }

    private static FileFacts Of(GravityField field)
    {
        var days = field.VariableTerms.SelectMany(term => new[] { term.FromMjd, term.UntilMjd }).Where(double.IsFinite);
        return new("gravity", field.Format, field.Records, "coefficient lines")
        {
            Span = FileFacts.SpanOf(days.Select(mjd => Epoch.FromMjd((long)mjd, 0, 0, TimeScale.Tt))),
            Details =
            [
                ("max_degree", field.SourceDegree), ("radius_m", field.Radius), ("gm_m3_s2", field.Gm), ("c20", field.C20),
                ("time_variable_terms", field.VariableTerms.Count), ("tide_system", field.TideSystem.Spelling()),
            ],
            Notes =
            [
                field.Format == "NGA ascii" ? "The file has no header, so GM and the radius are those of EGM96 and EGM2008." : null,
                field.SourceDegree > GravityField.DegreeLimit ? $"Degrees above {GravityField.DegreeLimit} are not used." : null,
                field.FirstMissing is var (n, m)
                    ? $"Coefficients are missing, the first at degree {n} and order {m}. They count as zero."
                    : null,
                field.IsEarths || field.IsMoons ? null : "This is not a field of the Earth or the Moon, so no study takes it.",
                .. field.Warnings,
            ],
        };
    }

    private static FileFacts Of(SpkFile kernel) => new("ephemeris", "SPK", kernel.Segments.Count, "segments")
    {
        Span = FileFacts.SpanOf(CommonSpan(kernel).Select(SpkFile.EpochOf)),
        Details =
        [
            ("bodies", FileFacts.Tally(kernel.Segments.Select(segment => $"{segment.Target} from {segment.Centre}"))),
            ("types", FileFacts.Tally(kernel.Segments.Select(segment => $"{segment.Type}"))),
            ("sun_and_moon", SpkEphemeris.Of(kernel) is { } sky && FileFacts.SpanOf([sky.First, sky.Last]) is var (first, last)
                ? $"{first} to {last}"
                : "none"),
        ],
        Notes = [.. kernel.Segments.Select(segment => segment.Unsupported).OfType<string>().CountBy(why => why)
            .Select(why => $"Each of {why.Value} segments {why.Key}, and cannot be used."),
            .. kernel.Damaged.Select(segment => segment.Warning)],
    };

    // Excerpts keep some constant segments for millennia, so the span that matters is the one that all bodies have, if there is one.
    private static double[] CommonSpan(SpkFile kernel)
    {
        var spans = kernel.Segments.GroupBy(segment => segment.Target)
            .Select(body => (Start: body.Min(s => s.Start), End: body.Max(s => s.End))).ToList();
        var (start, end) = (spans.Max(span => span.Start), spans.Min(span => span.End));
        return start < end ? [start, end] : [spans.Min(span => span.Start), spans.Max(span => span.End)];
    }

    private static FileFacts Of(string format, List<(long Mjd, double Seconds)> steps) => new("leap-seconds", format, steps.Count, "steps")
    {
        Span = FileFacts.SpanOf(steps.Select(step => Epoch.FromMjd(step.Mjd, 0, 0, TimeScale.Utc))),
        Details = [("tai_minus_utc_s", steps[^1].Seconds)],
        Notes = [.. steps.Where(step => Math.Abs(step.Seconds - LeapSeconds.TaiMinusUtc(step.Mjd)) > 1e-6)
            .Select(step =>
            $"From {EpochText.Date(step.Mjd)} it gives {step.Seconds} s, and this version uses {LeapSeconds.TaiMinusUtc(step.Mjd)} s. "
            + "Write later epochs in TAI, TT or GPS time.").Concat(MissingLeapSeconds(steps)).Take(1)],
    };

    private static IEnumerable<string> MissingLeapSeconds(List<(long Mjd, double Seconds)> steps)
    {
        const int MjdOf1972 = 41317;
        var missing = Enumerable.Range(MjdOf1972, (int)Math.Max(0, steps[^1].Mjd - MjdOf1972))
            .Where(mjd =>
                mjd > steps[0].Mjd && LeapSeconds.AtEndOf(mjd - 1) != 0 && !steps.Exists(step => step.Mjd == mjd));
        return missing.Select(mjd => $"It has no readable row for the leap second before {EpochText.Date(mjd)}.");
    }

    private static FileFacts Of(Almanac almanac)
    {
        var reference = almanac.Satellites[0].Reference;
        var isFullWeek = reference.GpsWeek >= AlmanacRecord.WeeksPerRollover;
        var dates = Enumerable.Range(0, 3).Select(era =>
            (reference + (double)era * AlmanacRecord.WeeksPerRollover * Epoch.SecondsPerWeek).ToString(TimeScale.Gps, 0)[..10]);
        return new("almanac", almanac.Format.ToString().ToUpperInvariant(), almanac.Satellites.Count, "satellites")
        {
            Span = isFullWeek ? FileFacts.SpanOf(almanac.Satellites.Select(satellite => satellite.Reference)) : null,
            Details =
            [
                ("healthy", almanac.Satellites.Count(satellite => satellite.Health == 0)), ("week", reference.GpsWeek),
                ("time_of_week_s", reference.GpsSecondsOfWeek),
            ],
            Notes = [.. almanac.Warnings, isFullWeek ? null
                : $"Its 10-bit week is that of {string.Join(", ", dates)} or a later rollover; a run takes the nearest to its epoch."],
        };
    }

    private static FileFacts Of(Navigation navigation) =>
        new("navigation", $"RINEX {navigation.Version}", navigation.Records.Count, "records")
        {
            Span = FileFacts.SpanOf(navigation.Records.Select(record => record.Epoch)),
            Details =
            [
                ("holds", FileFacts.Tally(navigation.Records.Select(record => record.Kind).Order(StringComparer.Ordinal))),
                ("klobuchar", navigation.Klobuchar is not null),
            ],
            Notes =
            [
                .. navigation.Warnings,
                navigation.Records.All(record => record.Kind.Split(' ')[0] is "GPS" or "GALILEO" or "BEIDOU")
                    ? null
                    : "Studies use only GPS, Galileo and BeiDou.",
            ],
        };

    private static FileFacts Of(Sp3File orbits) =>
        new("sp3", $"SP3-{orbits.Version}".TrimEnd(' ', '-'), orbits.Satellites.Values.Sum(track => track.Positions), "positions")
        {
            Span = FileFacts.SpanOf(orbits.Epochs),
            Details =
            [
                ("epochs", orbits.Epochs.Count), ("satellites", orbits.Satellites.Count),
                ("systems", FileFacts.Tally(orbits.Satellites.Keys.Select(id => id[..1]))),
            ],
            Notes = orbits.Warnings,
        };
}
