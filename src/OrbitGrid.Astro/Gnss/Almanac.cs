using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Gnss;

internal enum AlmanacFormat { Nominal, Yuma, Sem }

/// <summary>The coarse orbits and clocks of a GPS constellation, in order of PRN.</summary>
internal sealed record Almanac(string Name, AlmanacFormat Format, IReadOnlyList<BroadcastOrbit> Satellites)
{
    public const int MaxCharacters = 1 << 20;
    private const int FreshDays = 14;

    public static Almanac Nominal { get; } =
        new("the nominal GPS constellation", AlmanacFormat.Nominal, NominalConstellations.Of(GnssSystem.Gps));

    /// <summary>What was mended in reading it.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static bool Recognises(string text) =>
        text.Length <= MaxCharacters && Lines(text, "") is var lines && (YumaReader.Recognises(lines) || SemReader.Recognises(lines));

    /// <summary>Reads a YUMA or SEM almanac, whichever the text is.</summary>
    /// <param name="text">The decoded file.</param>
    /// <param name="name">What messages call the file.</param>
    /// <param name="near">A 10-bit week number is taken as the week nearest to this.</param>
    /// <exception cref="InvalidDataException">The text is neither, or is damaged.</exception>
    public static Almanac Read(string text, string name, Epoch near)
    {
        if (text.Length > MaxCharacters)
            throw new InvalidDataException(
                $"{name}:1: an almanac has at most {MaxCharacters} characters. Give a YUMA or SEM file of one day.");
        var warnings = new FileWarnings();
        var lines = Lines(text, name, warnings);
        var skipped = new SkippedRecords();
        var (format, records) = YumaReader.Recognises(lines) ? (AlmanacFormat.Yuma, YumaReader.Read(lines))
            : SemReader.Recognises(lines) ? (AlmanacFormat.Sem, SemReader.Read(lines, skipped))
            : throw new InvalidDataException(
                $"{name}:1: this is neither a YUMA nor a SEM almanac. A YUMA file has lines such as 'ID: 01'; "
                + "a SEM file starts with its number of satellites, then its week and time.");

        var satellites = new SortedList<int, BroadcastOrbit>();
        foreach (var record in records)
        {
            BroadcastOrbit? entry = null;
            skipped.Try(record.Start, "this satellite", () => entry = record.ToEntry(format, near));
            if (entry is not null && !satellites.TryAdd(entry.Prn, entry))
                throw record.Start.Error($"PRN {entry.Prn} appears a second time. Keep one almanac to a file");
        }

        if (satellites.Count == 0)
            throw skipped.FirstError!;
        return new(name, format, [.. satellites.Values]) { Warnings = warnings.Messages };
    }

    /// <summary>What to tell a user who applies it at this epoch; null if it is fresh enough.</summary>
    public string? StalenessWarning(Epoch epoch)
    {
        var farthest = Satellites.Select(satellite => satellite.Reference).MaxBy(reference => Math.Abs(epoch - reference));
        var days = Math.Abs(epoch - farthest) / Epoch.SecondsPerDay;
        return Format == AlmanacFormat.Nominal || days <= FreshDays
            ? null
            : $"{Name} is stale: its GPS week {farthest.GpsWeek} (or {farthest.GpsWeek % AlmanacRecord.WeeksPerRollover} in 10 bits) is "
                + $"{(days > 60 ? $"about {days / 30.44:F0} months" : $"more than {FreshDays} days")} from the epoch, so the satellites "
                + $"are not where they really were. Use a closer almanac, or an epoch near {farthest.ToString(TimeScale.Gps, 0)}.";
    }

    private static List<TextRecord> Lines(string text, string name, FileWarnings? warnings = null) =>
        [.. TextRecord.Of(text.ReplaceLineEndings("\n"), name, warnings).Select(line => line with { Text = line.Text.Trim() })
            .Where(line => line.Text[0] != '#')];
}
