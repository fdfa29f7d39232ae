using System.Globalization;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Gnss;

internal enum AlmanacField
{
    Prn, Health, Eccentricity, TimeOfApplicability, Inclination, NodeRate, SqrtA, NodeLongitude, ArgumentOfPerigee,
    MeanAnomaly, Af0, Af1, Week,
}

/// <summary>One satellite's fields as a file writes them. Both formats become an entry here, under the same range checks.</summary>
internal sealed class AlmanacRecord(TextRecord start)
{
    public const int WeeksPerRollover = 1024;
    private const double SemReferenceInclination = 0.30;

    private readonly Dictionary<AlmanacField, (TextRecord Line, string Text)> _fields = [];

    public TextRecord Start { get; } = start;

    public bool Has(AlmanacField field) => _fields.ContainsKey(field);

    public void Set(AlmanacField field, TextRecord line, string text) => _fields[field] = (line, text);

    public BroadcastOrbit ToEntry(AlmanacFormat format, Epoch near)
    {
        var (radians, inclination) = format == AlmanacFormat.Sem ? (Math.PI, SemReferenceInclination) : (1, 0);
        var turn = 6.3 / radians;
        var seconds = SecondsOfWeek();

        // The node is given at the start of the week that the file names, and is kept at the start of the week of the time.
        var weeksCarried = Math.Floor(seconds / Epoch.SecondsPerWeek);
        var nodeShift = weeksCarried * Epoch.SecondsPerWeek * BroadcastOrbit.GpsEarthRate % Math.Tau;
        return new BroadcastOrbit
        {
            Prn = Whole(AlmanacField.Prn, 1, 999),
            Health = Whole(AlmanacField.Health, 0, 255),
            Eccentricity = Number(AlmanacField.Eccentricity, 0, 0.5),
            Inclination = (Number(AlmanacField.Inclination, -turn / 2, turn / 2) + inclination) * radians,
            NodeRate = Number(AlmanacField.NodeRate, -1e-6, 1e-6) * radians,
            SqrtSemiMajorAxis = Number(AlmanacField.SqrtA, 2530, 8192),
            NodeLongitude = Angle(AlmanacField.NodeLongitude, radians) - nodeShift,
            ArgumentOfPerigee = Angle(AlmanacField.ArgumentOfPerigee, radians),
            MeanAnomaly = Angle(AlmanacField.MeanAnomaly, radians),
            ClockBias = Number(AlmanacField.Af0, -0.1, 0.1),
            ClockDrift = Number(AlmanacField.Af1, -1e-7, 1e-7),
            Reference = Resolve(Whole(AlmanacField.Week, 0, 9999), seconds, near),
        };
    }

    // Some archives write the full week, which needs no guess.
    private static Epoch Resolve(int week, double secondsOfWeek, Epoch near)
    {
        var rollovers = week < WeeksPerRollover ? Math.Max(0, (int)Math.Round((near.GpsWeek - week) / (double)WeeksPerRollover)) : 0;
        return Epoch.FromGps(week + rollovers * WeeksPerRollover, secondsOfWeek);
    }

    private static string Describe(AlmanacField field) => field switch
    {
        AlmanacField.Prn => "PRN",
        AlmanacField.TimeOfApplicability => "time of applicability",
        AlmanacField.NodeRate => "rate of right ascension",
        AlmanacField.SqrtA => "square root of the semi-major axis",
        AlmanacField.NodeLongitude => "right ascension",
        AlmanacField.ArgumentOfPerigee => "argument of perigee",
        AlmanacField.MeanAnomaly => "mean anomaly",
        _ => field.ToString().ToLowerInvariant(),
    };

    /// <summary>In radians. Beyond a few turns it is more likely in degrees, and so refused.</summary>
    private double Angle(AlmanacField field, double radians)
    {
        const double MostRadians = 4 * Math.Tau, RoundedTurn = 6.3;
        var angle = Number(field, -MostRadians / radians, MostRadians / radians) * radians;
        if (Math.Abs(angle) <= RoundedTurn)
            return angle;
        _fields[field].Line.Warn($"the {Describe(field)} is more than a turn, and is wrapped");
        return angle % Math.Tau;
    }

    private double SecondsOfWeek()
    {
        var seconds = Number(AlmanacField.TimeOfApplicability, -Epoch.SecondsPerWeek, 2 * Epoch.SecondsPerWeek);
        if (seconds is < 0 or >= Epoch.SecondsPerWeek)
            _fields[AlmanacField.TimeOfApplicability].Line.Warn("the time of applicability is outside its week, and is carried over");
        return seconds;
    }

    private int Whole(AlmanacField field, int min, int max)
    {
        var value = Number(field, min, max);
        return double.IsInteger(value) ? (int)value : throw Invalid(field, "is not a whole number");
    }

    private double Number(AlmanacField field, double min, double max)
    {
        if (!_fields.TryGetValue(field, out var written))
            throw Start.Error(
                $"the satellite that starts here has no {Describe(field)}. The file is cut short or edited: download it again");
        if (!double.TryParse(written.Text.ToUpperInvariant().Replace('D', 'E'), NumberStyles.Float,
            CultureInfo.InvariantCulture, out var value))
            throw Invalid(field, written.Text.Contains(',') ? "has a comma for its decimal point" : "is not a number");
        return value >= min && value <= max ? value : throw Invalid(field, $"is outside {min:G6} to {max:G6}");
    }

    private InvalidDataException Invalid(AlmanacField field, string cause)
    {
        var (line, text) = _fields[field];
        var shown = string.Concat(text.Take(40).Select(c => char.IsControl(c) ? ' ' : c));
        return line.Error($"the {Describe(field)} '{shown}' {cause}. Correct it, or download the file again");
    }
}
