using System.Text.RegularExpressions;

namespace OrbitGrid.Campaigns.Input;

internal enum Statistic { Sum, Mean, Median, Min, Max, Count, Deviation }

/// <summary>A cell that names a spreadsheet's statistic.</summary>
/// <param name="Statistic">Which one.</param>
/// <param name="IsBare">Whether the word stands alone, unlike in "Total (2 stations)" or "Max Planck".</param>
internal sealed partial record SummaryLabel(Statistic Statistic, bool IsBare)
{
    public bool IsTotalOrMean => IsBare && Statistic is Statistic.Sum or Statistic.Mean;

    public static SummaryLabel? Of(string cell) => Word().Match(cell) is { Success: true } match
        ? new(Enum.GetValues<Statistic>().First(statistic => match.Groups[statistic.ToString()].Success),
            cell.TrimStart().TrimEnd(' ', '\t', '.', ':') == match.Value)
        : null;

    /// <summary>What a spreadsheet may give for these numbers.</summary>
    public double[] ValuesOf(List<double> numbers)
    {
        var (count, mean, sorted) = (numbers.Count, numbers.Average(), numbers.Order().ToList());
        var squares = numbers.Sum(number => (number - mean) * (number - mean));
        return Statistic switch
        {
            Statistic.Sum => [numbers.Sum()],
            Statistic.Mean => [mean],
            Statistic.Median => [(sorted[(count - 1) / 2] + sorted[count / 2]) / 2],
            Statistic.Min => [sorted[0]],
            Statistic.Max => [sorted[^1]],
            Statistic.Count => [count],
            _ => [Math.Sqrt(squares / count), Math.Sqrt(squares / Math.Max(1, count - 1))],
        };
    }

    [GeneratedRegex(
        """
        \b((?<Sum>(grand\s|sub[-\s]?)?totals?|sums?|summe|gesamt(summe|ergebnis)?|ergebnis|somme|suma|totale|totaal
        |합계|총계|合計|合计|итого)
        |(?<Mean>averages?|avg|mean|mittelwert|durchschnitt|moyenne|promedio|평균|平均)
        |(?<Median>median[ae]?|médiane|중앙값|中央値)
        |(?<Min>min(imum|imo)?|lowest|smallest|최소값?|最小[値值]?)
        |(?<Max>max(imum|imo)?|highest|largest|최대값?|最大[値值]?)
        |(?<Count>counta?|anzahl|nombre|개수|個数|计数)
        |(?<Deviation>stdev(\.?[ps])?|st(d|andard)?\.?\s?dev(iation)?|std|stabw|표준편차))\b
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Word();
}
