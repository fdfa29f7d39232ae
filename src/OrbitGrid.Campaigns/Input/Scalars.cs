using System.Globalization;

namespace OrbitGrid.Campaigns.Input;

/// <summary>Reads numbers and booleans as people type them.</summary>
internal static class Scalars
{
    /// <summary>Accepts Fortran's D exponent, a typographic minus sign and YAML's digit separators.</summary>
    public static bool TryNumber(string text, out double number) =>
        double.TryParse(text.Trim().Replace('D', 'e').Replace('d', 'e').Replace('\u2212', '-').Replace("_", ""),
            NumberStyles.Float, CultureInfo.InvariantCulture, out number) && double.IsFinite(number);

    public static double Number(string text, string name, string unit = "")
    {
        if (TryNumber(text, out var number))
            return number;
        var cure = text.Contains(',') ? "Write decimals with a point, no thousands separator, and a list as [1, 2]."
            : unit != "" ? $"Write the number alone; its unit is {unit}."
            : "Write it like 12, 0.5 or 1e3.";
        throw new FormatException($"{name} needs a number, not {Quote.Of(text)}. {cure}");
    }

    public static long Whole(string text, string name, long min, long max)
    {
        if (!long.TryParse(text.Trim(), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var whole))
        {
            // Past 2^53 a double drops digits, which would silently change a seed.
            var number = Number(text, name);
            if (number != Math.Floor(number) || Math.Abs(number) > 1L << 53)
                throw OutOfRange();
            whole = (long)number;
        }

        return whole >= min && whole <= max ? whole : throw OutOfRange();

        FormatException OutOfRange() => new($"{name} needs a whole number from {min:N0} to {max:N0}, not {Quote.Of(text)}.");
    }

    public static bool Boolean(string text, string name) => text.Trim().ToLowerInvariant() switch
    {
        "true" or "yes" or "on" or "1" => true,
        "false" or "no" or "off" or "0" => false,

        // NumPy and spreadsheets write a column of flags as real numbers.
        _ when TryNumber(text, out var number) && number is 0 or 1 => number == 1,
        "0,0" or "0,00" => false,
        "1,0" or "1,00" => true,
        _ => throw new FormatException($"{name} needs true or false, not {Quote.Of(text)}."),
    };
}
