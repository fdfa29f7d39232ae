using OrbitGrid.Astro.Data;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Frames;

/// <summary>Earth orientation parameters: polar motion and celestial pole offsets in radians, UT1 - TAI in seconds.</summary>
internal readonly record struct Eop(double PoleX, double PoleY, double Ut1MinusTai, double Dx, double Dy);

/// <summary>One row as the IERS publishes it: a UTC date, angles in arcseconds, UT1 - UTC in seconds.</summary>
internal readonly record struct EopRow(double Mjd, double PoleX, double PoleY, double Ut1MinusUtc, double Dx, double Dy)
{
    /// <summary>Whether the pole or UT1 is a prediction.</summary>
    public bool IsPredicted { get; init; }

    public Epoch Epoch => Epoch.FromMjd((long)Mjd, 0, Mjd % 1 * Epoch.SecondsPerDay, TimeScale.Utc);
}

/// <summary>
/// Earth orientation, interpolated by a cubic through four rows as the IERS recommends, without sub-daily tidal terms.
/// Outside the table, the nearest row holds.
/// </summary>
/// <param name="rows">At least one, in order of date.</param>
internal sealed class EopTable(string name, EopRow[] rows)
{
    private static readonly Lazy<EopTable> Embedded = new(ReadBuiltIn);

    public static EopTable BuiltIn => Embedded.Value;

    public string Name => name;

    public IReadOnlyList<EopRow> Rows => rows;

    public Epoch First { get; } = rows[0].Epoch;

    public Epoch Last { get; } = rows[^1].Epoch;

    /// <summary>What the user should know about the file, if anything.</summary>
    public string? Warning { get; init; }

    /// <summary>The first row that is a prediction; null if none is.</summary>
    public EopRow? FirstPredicted { get; } = rows.Where(row => row.IsPredicted).Cast<EopRow?>().FirstOrDefault();

    /// <summary>
    /// Where two series are joined, the rows of the first. Epochs within it use no row of the second.
    /// </summary>
    private int FirstSeriesRows { get; init; }

    /// <summary>Whether a span within the table reaches past the last observed row.</summary>
    public bool IsPredicted(Epoch from, Epoch to) =>
        FirstPredicted is { } row && from <= Last && to > row.Epoch - Epoch.SecondsPerDay;

    public bool Covers(Epoch epoch) => epoch >= First && epoch <= Last;

    public Eop At(Epoch epoch)
    {
        var (day, second, fraction) = epoch.Reading(TimeScale.Utc);
        if (!Covers(epoch))
            return InSi(epoch < First ? rows[0] : rows[^1], LeapSeconds.TaiMinusUtc(day, second + fraction));

        var count = Math.Min(4, rows.Length);
        var usable = FirstSeriesRows > 0 && epoch <= rows[FirstSeriesRows - 1].Epoch ? FirstSeriesRows : rows.Length;
        var passed = RowsUpTo(day + (double)second / Epoch.SecondsPerDay);
        var near = rows.AsSpan(Math.Clamp(passed - 2, 0, usable - count), count);
        Span<double> ahead = stackalloc double[count];
        for (var i = 0; i < count; i++)
            ahead[i] = near[i].Epoch - epoch;
        Eop sum = default;
        for (var i = 0; i < count; i++)
        {
            var w = 1.0;
            for (var j = 0; j < count; j++)
                w *= j == i ? 1 : ahead[j] / (ahead[j] - ahead[i]);

            // UT1 - TAI is interpolated because, unlike UT1 - UTC, it does not jump at leap seconds.
            var row = InSi(near[i], LeapSeconds.TaiMinusUtc((long)near[i].Mjd, near[i].Mjd % 1 * Epoch.SecondsPerDay));
            sum = new(
                sum.PoleX + w * row.PoleX, sum.PoleY + w * row.PoleY, sum.Ut1MinusTai + w * row.Ut1MinusTai,
                sum.Dx + w * row.Dx, sum.Dy + w * row.Dy);
        }

        return sum;
    }

    /// <summary>The instant at which UT1 reads this.</summary>
    public Epoch FromUt1(long mjd, int secondOfDay, double fraction)
    {
        var reading = Epoch.FromMjd(mjd, secondOfDay, fraction, TimeScale.Tai);
        return (reading - At(reading - At(reading).Ut1MinusTai).Ut1MinusTai) with { Scale = TimeScale.Utc };
    }

    private static Eop InSi(EopRow row, double taiMinusUtc)
    {
        const double Arcsecond = CelestialPole.Arcsecond;
        return new(row.PoleX * Arcsecond, row.PoleY * Arcsecond, row.Ut1MinusUtc - taiMinusUtc, row.Dx * Arcsecond, row.Dy * Arcsecond);
    }

    private static EopTable ReadBuiltIn()
    {
        const int FirstMjd = 37665, LastMjdOfEop14 = 59912, Columns = 6;
        var changes = BuiltInData.Read<int>("eop.gz");
        var rows = new EopRow[changes.Length / Columns];
        var sum = new int[Columns];
        for (var day = 0; day < rows.Length; day++)
        {
            for (var column = 0; column < Columns; column++)
                sum[column] += changes[column * rows.Length + day];
            rows[day] = new(FirstMjd + day, sum[0] / 1e6, sum[1] / 1e6, sum[2] / 1e7, sum[3] / 1e6, sum[4] / 1e6)
            {
                IsPredicted = sum[5] == 1,
            };
        }

        return new("the built-in IERS table", rows) { FirstSeriesRows = LastMjdOfEop14 - FirstMjd + 1 };
    }

    private int RowsUpTo(double mjd)
    {
        var found = Array.BinarySearch(rows, new EopRow { Mjd = mjd }, Comparer<EopRow>.Create((a, b) => a.Mjd.CompareTo(b.Mjd)));
        return found >= 0 ? found + 1 : ~found;
    }
}
