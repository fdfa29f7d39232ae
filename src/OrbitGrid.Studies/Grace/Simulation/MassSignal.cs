using System.Text.RegularExpressions;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Gravity;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics;
using OrbitGrid.Studies.Common;

namespace OrbitGrid.Studies.Grace.Simulation;

/// <summary>The change of the field that a mission is flown to see, from degree 2 to the truth's.</summary>
internal sealed partial class MassSignal(string name, Func<Epoch, Harmonics> at)
{
    private const double DaysPerYear = 365.25, LongestGapDays = 100;

    // Made up, in the places and of about the sizes at which GRACE sees a yearly cycle. The last is the day of the year of its peak.
    private static readonly (double LatitudeDeg, double LongitudeDeg, double RadiusKm, double PeakCm, double Day)[] Basins =
    [
        (-6, -60, 900, 35, 105), (6, -66, 450, 25, 240), (-13, 27, 750, 18, 80), (10, 5, 800, 15, 265), (25, 86, 600, 22, 245),
        (15, 103, 450, 22, 275), (-14, 133, 450, 14, 60), (58, 50, 900, 9, 90), (56, -128, 500, 16, 75), (68, -44, 500, 12, 120),
    ];

    public string Name => name;

    /// <summary>Null if there is none.</summary>
    public static MassSignal? Of(GraceParameters p, GravityField reference, StudyContext context) =>
        p.SignalFile is { } files
            ? OfMonths(p, [.. files.Parts.Select(file => Read(file, context)).OrderBy(month => month.Middle)], reference, context)
        : p.Signal == SignalKind.Synthetic ? new("a synthetic yearly cycle of water", epoch => Synthetic(epoch, p.TopDegree))
        : null;

    public static Harmonics Sum(int degree, params IEnumerable<(double Weight, Harmonics Field)> terms)
    {
        var sum = new Harmonics(degree);
        foreach (var (weight, field) in terms)
        {
            for (var n = 2; n <= Math.Min(degree, field.Degree); n++)
            {
                for (var m = 0; m <= n; m++)
                    sum[n, m] = (sum[n, m].C + weight * field[n, m].C, sum[n, m].S + weight * field[n, m].S);
            }
        }

        return sum;
    }

    public Harmonics At(Epoch epoch) => at(epoch);

    private static Harmonics Synthetic(Epoch epoch, int degree) => Sum(degree, Basins.Select(basin =>
    {
        var weights = Water.Gaussian(basin.RadiusKm, degree);
        var peak = Water.Gaussian(basin.RadiusKm, 250).Select((weight, n) => (2 * n + 1) * weight).Sum();
        var field = Water.At(basin.LatitudeDeg, basin.LongitudeDeg, degree);
        for (var n = 0; n <= degree; n++)
        {
            var factor = weights[n] / Water.Centimetres(n);
            for (var m = 0; m <= n; m++)
                field[n, m] = (field[n, m].C * factor, field[n, m].S * factor);
        }

        var day = epoch.TaiSeconds / (double)Epoch.SecondsPerDay;
        return (basin.PeakCm / peak * Elementary.Cos(Math.Tau * (day - basin.Day) / DaysPerYear), field);
    }));

    private static MassSignal OfMonths(GraceParameters p, List<Month> months, GravityField reference, StudyContext context)
    {
        var (first, last) = (months.Min(month => month.Start), months.Max(month => month.End));
        if (p.Epoch < first - Epoch.SecondsPerDay || p.Epoch + (p.Days - 1) * Epoch.SecondsPerDay > last)
        {
            throw new ParameterException(nameof(p.SignalFile), $"signal_file covers {Day(first)} to {Day(last)}, and the mission starts on "
                + $"{Day(p.Epoch)} and lasts {p.Days} days. Set epoch and days within that, or list more months.");
        }

        var areChanges = months.TrueForAll(month => Math.Abs(month.Field.Static[0, 0].C) < 0.5 && Math.Abs(month.Field.C20) < 1e-5);
        var degree = Math.Min(p.TopDegree, months.Min(month => month.Field.Static.Degree));
        if (!areChanges && months.Find(month => month.Field.FirstMissing is var (n, _) && n <= degree) is { Field: var cut })
        {
            throw new ParameterException(nameof(p.SignalFile), $"{cut.Name} lacks coefficients, the first at (degree, order) "
                + $"{cut.FirstMissing}, and each would become a huge signal. Fetch the file again, or leave it out.");
        }

        if (!areChanges && months.Find(month => Math.Abs(month.Field.C20) < 1e-5) is { } odd)
            throw new ParameterException(
                nameof(p.SignalFile), $"{odd.Field.Name} is a change of the field, and the others are whole. Use one kind.");
        if (months.Zip(months.Skip(1)).FirstOrDefault(pair => pair.First.Middle == pair.Second.Middle).First is { } twin)
            throw new ParameterException(nameof(p.SignalFile), $"{twin.Field.Name} and another file are of the same month. Keep one.");
        if (!areChanges && months.Count == 1)
            context.Warn($"With one month in signal_file, the signal is its difference from {reference.Name}, errors and all. "
                + "List a year of months.");
        if (months.DistinctBy(month => month.Field.TideSystem).Count() > 1 && !areChanges)
            context.Warn("The files of signal_file are of different tide systems, whose difference becomes a signal in degree 2.");
        if (degree < p.TopDegree)
            context.Warn($"The signal ends at degree {degree}, as {months.MinBy(month => month.Field.Static.Degree)!.Field.Name} does.");
        foreach (var (before, after) in months.Zip(months.Skip(1)))
        {
            var isFlown = p.Epoch < after.Middle && p.Epoch + p.Days * Epoch.SecondsPerDay > before.Middle;
            if (isFlown && after.Start - before.End > LongestGapDays * Epoch.SecondsPerDay)
                context.Warn($"signal_file has nothing from {Day(before.End)} to {Day(after.Start)}, so a straight line stands in.");
        }

        var fields = months.ConvertAll(month => Rescaled(month.Field, reference, degree));
        var mean = areChanges ? new(degree)
            : months.Count == 1 ? reference.Coefficients(degree = Math.Min(degree, reference.Static.Degree), p.Epoch)
            : Sum(degree, fields.Select(field => (1.0 / fields.Count, field)));
        return new($"the signal of {months[0].Field.Name}{(months.Count > 1 ? $" and {months.Count - 1} more" : "")}", epoch =>
        {
            var next = Math.Min(months.Count - 1, months.Count(month => month.Middle <= epoch));
            var before = Math.Max(0, next - 1);
            var share = next == before ? 0 : Math.Min(1, (epoch - months[before].Middle) / (months[next].Middle - months[before].Middle));
            return Sum(degree, (1 - share, fields[before]), (share, fields[next]), (-1, mean));
        });

        static string Day(Epoch epoch) => EpochText.Date(epoch.Reading(TimeScale.Utc).Mjd);
    }

    private static Harmonics Rescaled(GravityField field, GravityField reference, int degree)
    {
        var copy = field.Static.Truncate(degree);
        for (var n = 0; n <= degree; n++)
        {
            var factor = field.Gm / reference.Gm * Elementary.Pow(field.Radius / reference.Radius, n);
            for (var m = 0; m <= n; m++)
                copy[n, m] = (copy[n, m].C * factor, copy[n, m].S * factor);
        }

        return copy;
    }

    private static Month Read(DataFile file, StudyContext context)
    {
        var month = Parse(file, context);
        foreach (var warning in month.Field.Warnings)
            context.Warn(warning);
        return month;
    }

    private static Month Parse(DataFile file, StudyContext context) => context.Shared((file, file.Name), _ =>
    {
        var text = file.ReadText();
        var field = GravityFile.Read(text, file.Name);
        var names = $"{ModelName().Match(text).Value} {file.Name}";
        var (start, end) = !field.IsEarths ? throw new InvalidDataException($"{file.Name}: is not a field of the Earth.")
            : RecordDates().Match(text) is { Success: true } dates ? (Date(dates.Groups[1].Value), Date(dates.Groups[2].Value))
            : DaysOfYear().Match(names) is { Success: true, Groups: var days }
                ? (DayOfYear(days[1].Value), DayOfYear(days[2].Value) + Epoch.SecondsPerDay)
            : YearAndMonth().Match(names) is { Success: true, Groups: var month }
                && new DateOnly(int.Parse(month[1].Value), int.Parse(month[2].Value), 1) is var day
                ? (Date($"{day:yyyyMMdd}"), Date($"{day.AddMonths(1):yyyyMMdd}"))
            : throw new InvalidDataException(
                $"{file.Name}: does not say which month it is of. Put that in its name, as in field_2010-04.gfc.");
        return new Sized<Month>(new(field, start, end), 16L * Harmonics.Index(field.Static.Degree + 1, 0));

        Epoch Date(string digits) => Epoch.TryParse($"{digits[..4]}-{digits[4..6]}-{digits[6..]}", null, out var epoch) ? epoch
            : throw new InvalidDataException($"{file.Name}: {digits} is no date.");

        Epoch DayOfYear(string digits) => Date($"{digits[..4]}0101").AddDays(int.Parse(digits[4..]) - 1);
    }).Value;

    [GeneratedRegex(@"^GRCOF2(?:[ \t]+\S+){6}[ \t]+([0-9]{8})\S*[ \t]+([0-9]{8})", RegexOptions.Multiline)]
    private static partial Regex RecordDates();

    [GeneratedRegex(@"^modelname.*", RegexOptions.Multiline)]
    private static partial Regex ModelName();

    [GeneratedRegex(@"((?:19|20)[0-9]{2}[0-3][0-9]{2})-((?:19|20)[0-9]{2}[0-3][0-9]{2})")]
    private static partial Regex DaysOfYear();

    [GeneratedRegex(@"((?:19|20)[0-9]{2})[-_](0[1-9]|1[0-2])(?![0-9])", RegexOptions.RightToLeft)]
    private static partial Regex YearAndMonth();

    private sealed record Month(GravityField Field, Epoch Start, Epoch End)
    {
        public Epoch Middle => Start + (End - Start) / 2;
    }
}
