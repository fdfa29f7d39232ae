using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Studies.Command;

/// <summary>
/// Finds a format that keeps too few digits, so that the program does not get the values of the plan.
/// </summary>
/// <remarks>
/// One value says little: a draw may lie near zero by chance. So a format is judged on a set of values, by how many of
/// them it changes, and by its rounding error against their spread.
/// </remarks>
internal static class TemplateRounding
{
    private const double LargestRelativeError = 0.01, LargestFractionChanged = 0.25, LargestErrorToSpread = 0.1;

    /// <summary>A warning if the format spoils these values; otherwise null.</summary>
    public static string? Check(Parameter input, NumberFormat format, IReadOnlyList<double> values)
    {
        if (values.Count == 0 || (format.Type is ' ' or 's' or 'd' or 'i' && !format.RoundsToWhole))
            return null;
        var errors =
            values.Select(value => Math.Abs(PrintedNumber.Parse(format.Digits(value))!.Value - value)).ToList();
        var changed = values.Where((value, index) => errors[index] > LargestRelativeError * Math.Abs(value)).ToList();

        // A format that asks for a whole number is at fault only if nothing is left.
        var isSpoilt = format.RoundsToWhole
            ? changed.Count > 0 && values.All(value => Math.Abs(value) <= 0.5)
            : changed.Count > LargestFractionChanged * values.Count || HidesSpread(values, errors);
        if (!isSpoilt)
            return null;
        var example = changed.Count > 0 ? changed[0] : values[errors.IndexOf(errors.Max())];
        return $"The format of {input.Name} in a template keeps too few digits: {example:G10} is written as "
            + $"{format.Digits(example)}, so the program does not get the values in the results. "
            + "Give it more decimals, or use the format E.";
    }

    private static bool HidesSpread(IReadOnlyList<double> values, List<double> errors)
    {
        var mean = values.Average();
        var spread = Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
        var error = Math.Sqrt(errors.Average(one => one * one));
        return values.Distinct().Count() > 1 && error > LargestErrorToSpread * spread;
    }
}
