using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>Checks the rows of an Earth-orientation file against their physical range and against each other.</summary>
internal static class EopScreen
{
    // About ten times the largest change in a day: 5 milliarcseconds for the pole, and 4 ms for UT1.
    private const double PoleJumpArcsec = 0.05, Ut1JumpS = 0.04;

    /// <summary>The rows that can be used. The others are noted as damaged.</summary>
    public static List<(EopRow Row, TextRecord Line)> Usable(List<(EopRow Row, TextRecord Line)> rows,
        DailyRows damaged)
    {
        foreach (var (_, line) in rows.Where(read => !IsPlausible(read.Row)))
            damaged.LeaveOut(line, "the date, the pole (arcseconds) or UT1-UTC (seconds) is not plausible");
        var plausible = rows.FindAll(read => IsPlausible(read.Row));
        var ordered = damaged.InOrder(plausible, read => (read.Row.Mjd, read.Line), DailyRows.LongestGapDays);

        List<(EopRow Row, TextRecord Line)> usable = [];
        for (var index = 0; index < ordered.Count; index++)
        {
            if (IsOutlier(ordered, index))
                damaged.LeaveOut(ordered[index].Line, "the pole or UT1-UTC jumps away from the rows beside it");
            else
                usable.Add(ordered[index]);
        }

        return usable;
    }

    /// <summary>Warns of missing rows.</summary>
    /// <exception cref="InvalidDataException">A gap is too long, or the rows show an unknown leap second.</exception>
    public static void CheckSteps(List<(EopRow Row, TextRecord Line)> rows)
    {
        for (var index = 1; index < rows.Count; index++)
        {
            var (row, line) = rows[index];
            var before = rows[index - 1].Row;
            if (Step(index) > DailyRows.LongestGapDays)
            {
                throw line.Error($"MJD {row.Mjd} follows {before.Mjd}. "
                    + $"Rows must be in order, at most {DailyRows.LongestGapDays} days apart");
            }

            if (Math.Abs(Ut1MinusTai(row) - Ut1MinusTai(before)) > 0.5)
            {
                throw line.Error(
                    "UT1-UTC disagrees here with the leap seconds that this version knows, the last at the "
                    + "end of 2016. Correct the line, or end the file before it");
            }

            if (rows.Count > 2 && Step(index) > 1.5 * Math.Max(Step(index - 1), Step(index + 1)))
                line.Warn("rows are missing before this one, and their days are interpolated");
        }

        double Step(int to) => to < 1 || to >= rows.Count ? 0 : rows[to].Row.Mjd - rows[to - 1].Row.Mjd;
    }

    private static bool IsPlausible(EopRow row) => row.Mjd is >= LeapSeconds.FirstMjd and <= 200_000
        && Math.Max(Math.Abs(row.PoleX), Math.Abs(row.PoleY)) <= 2 && Math.Abs(row.Ut1MinusUtc) <= 10;

    /// <summary>Whether a row disagrees with the two rows nearest to it, which agree with each other.</summary>
    private static bool IsOutlier(List<(EopRow Row, TextRecord Line)> rows, int index)
    {
        if (rows.Count < 3)
            return false;
        var first = Math.Clamp(index - 1, 0, rows.Count - 3);
        var one = rows[first == index ? first + 1 : first].Row;
        var other = rows[first + 2 == index ? first + 1 : first + 2].Row;
        return !Agree(rows[index].Row, one) && !Agree(rows[index].Row, other) && Agree(one, other);
    }

    private static bool Agree(EopRow a, EopRow b)
    {
        // The limits allow for two days, and grow with any longer span.
        var scale = Math.Max(1, Math.Abs(a.Mjd - b.Mjd) / 2);
        var pole = Math.Max(Math.Abs(a.PoleX - b.PoleX), Math.Abs(a.PoleY - b.PoleY));
        return pole < scale * PoleJumpArcsec && Math.Abs(Ut1MinusTai(a) - Ut1MinusTai(b)) < scale * Ut1JumpS;
    }

    private static double Ut1MinusTai(EopRow row) => row.Ut1MinusUtc - LeapSeconds.TaiMinusUtc((long)row.Mjd);
}
