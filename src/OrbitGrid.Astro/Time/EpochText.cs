using System.Text.RegularExpressions;
using OrbitGrid.Astro.Frames;

namespace OrbitGrid.Astro.Time;

/// <summary>Reads and writes epochs as ISO 8601 followed by a time scale.</summary>
internal static partial class EpochText
{
    private const int MaxLength = 400;
    private const int DayNumberOfMjdZero = 678575;

    public static Epoch Parse(string text)
    {
        var match = Pattern().Match(text.Length > MaxLength ? "" : DateSpellings.ToIso(text.Trim(), Bad));
        if (!match.Success)
            throw Bad("is not an epoch. Write it as 2017-02-15T00:43:35 UTC");
        var mjd = Day() ?? throw Bad("names a day that is not in the calendar. Write year, month and day, in that order");
        var (hour, minute, second) = (Whole("hour"), Whole("minute"), Whole("second"));
        var fraction = double.Parse("0." + match.Groups["fraction"].Value + "0");
        if (minute > 59 || second > 60 || hour > 24 || (hour == 24 && minute + second + fraction > 0))
            throw Bad("names a time that is not on the clock. Use 00:00:00 to 23:59:59");

        var word = match.Groups["scale"].Value.ToUpperInvariant();
        var scale = word switch
        {
            "" or "UTC" or "GMT" => TimeScale.Utc,
            "TAI" or "UT1" => TimeScale.Tai,
            "TT" or "TDT" or "TCG" => TimeScale.Tt,
            "TDB" or "TCB" => TimeScale.Tdb,
            "GPS" or "GPST" => TimeScale.Gps,
            _ => throw Bad("has an unknown time scale. Use UTC, TAI, TT, TDB, TCB, TCG, GPS or UT1"),
        };
        if (match.Groups["zone"].Success && scale != TimeScale.Utc)
            throw Bad($"has both a UTC offset and the scale {word}. Keep one of them");
        if (Whole("zoneHour") > 23 || Whole("zoneMinute") > 59)
            throw Bad("has an impossible UTC offset. Write it as +09:00");

        var zoneMinutes = (Whole("zoneHour") * 60 + Whole("zoneMinute")) * (match.Groups["zone"].Value.StartsWith('-') ? -1 : 1);
        (mjd, var minuteOfDay) = Math.DivRem((mjd + DayNumberOfMjdZero + 1) * 1440 + hour * 60 + minute - zoneMinutes, 1440);
        mjd -= DayNumberOfMjdZero + 1;
        if (second == 60 && !(scale == TimeScale.Utc && minuteOfDay == 1439 && fraction < LeapSeconds.AtEndOf(mjd)))
            throw Bad("has second 60, but no leap second fell then. Use a second below 60");
        if (scale == TimeScale.Utc && mjd < LeapSeconds.FirstMjd)
            throw Bad("is before 1960, when UTC began. Give it in TT or TDB");
        if (word is "TCG" or "TCB")
        {
            // IERS Conventions (2010), eqs. 10.1 and 10.3: both run faster than TT and TDB, and agreed with them on 1977-01-01.
            var elapsed = (mjd - 43144) * 86400.0 + minuteOfDay * 60 + second + fraction - 32.184;
            return Epoch.FromMjd(mjd, (int)minuteOfDay * 60 + second,
                fraction - (word == "TCG" ? 6.969290134e-10 * elapsed : 1.550519768e-8 * elapsed + 6.55e-5), scale);
        }

        if (word != "UT1")
            return Epoch.FromMjd(mjd, (int)minuteOfDay * 60 + second, fraction, scale);
        var observed = EopTable.BuiltIn.FromUt1(mjd, (int)minuteOfDay * 60 + second, fraction);
        return EopTable.BuiltIn.Covers(observed)
            ? observed
            : throw Bad("is outside the built-in table of UT1, which runs from 1962 to "
                + $"{Date((long)EopTable.BuiltIn.Rows[^1].Mjd)}. Give it in UTC");

        int Whole(string group) => match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan) : 0;

        long? Day()
        {
            var (year, month, day) = (Whole("year"), Whole("month"), Whole("day"));
            if (year < 1 || day < 1)
                return null;
            if (!match.Groups["month"].Success)
                return day <= (DateTime.IsLeapYear(year) ? 366 : 365) ? Mjd(new DateOnly(year, 1, 1)) + day - 1 : null;
            return month is >= 1 and <= 12 && day <= DateTime.DaysInMonth(year, month) ? Mjd(new DateOnly(year, month, day)) : null;
        }

        FormatException Bad(string why) =>
            new($"'{string.Concat(text.Take(60).Select(c => char.IsControl(c) ? ' ' : c))}{(text.Length > 60 ? "..." : "")}' {why}.");
    }

    public static int Mjd(DateOnly date) => date.DayNumber - DayNumberOfMjdZero;

    public static string Date(long mjd) =>
        DateOnly.FromDayNumber((int)Math.Clamp(mjd + DayNumberOfMjdZero, 0, DateOnly.MaxValue.DayNumber)).ToString("yyyy-MM-dd");

    public static string Format(Epoch epoch, TimeScale scale, int decimals)
    {
        var (mjd, second, fraction) = epoch.Reading(scale);
        var digits = fraction.ToString($"F{decimals}");
        if (digits[0] == '1')
            (mjd, second, _) = (epoch + 0.5).Reading(scale);
        var minute = Math.Min(second / 60, 1439);
        var clock = $"{minute / 60:00}:{minute % 60:00}:{second - minute * 60:00}{digits[1..]}";
        return $"{Date(mjd)}T{clock} {scale.ToString().ToUpperInvariant()}";
    }

    public static string RoundTrip(Epoch epoch)
    {
        for (var decimals = 0; decimals <= 18; decimals++)
        {
            var text = Format(epoch, epoch.Scale, decimals);
            if (Epoch.TryParse(text, null, out var read) && read == epoch)
                return text;
        }

        // Converting to another scale rounds the fraction; in TAI it is written as it is held.
        var needed = Enumerable.Range(0, 350).First(n => double.Parse(epoch.Fraction.ToString($"F{n}")) == epoch.Fraction);
        return Format(epoch, TimeScale.Tai, needed);
    }

    [GeneratedRegex(
        """
        ^(?<year>[0-9]{4})-((?<day>[0-9]{3})|(?<month>[0-9]{1,2})-(?<day>[0-9]{1,2}))
        ((T|\s+)(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(:(?<second>[0-9]{2})([.,](?<fraction>[0-9]+))?)?
          \s*(?<zone>Z|[+-](?<zoneHour>[0-9]{2})(:?(?<zoneMinute>[0-9]{2}))?)?)?
        \s*(?<scale>[A-Z][A-Z0-9]+)?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase)]
    private static partial Regex Pattern();
}
